package chart

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// drawConflict sketches the constraints of a conflict: each job that they name is
// drawn as early as they let it run, as if it had the machines and the pool to
// itself. It returns nil if they name no job, or too many for a row each.
func drawConflict(in shop.Instance, mode shop.Mode, conflict *shop.Conflict) *canvas {
	if conflict == nil {
		return nil
	}
	in, jobs := narrow(in, conflict.Constraints)
	if len(jobs) == 0 || len(jobs) > maxJobRows {
		return nil
	}
	s := sketcher{in: in, pauses: mode == shop.Preemptive, stops: constraint.DowntimesOfBoth(in), schedule: make(shop.Schedule, len(in.Jobs))}
	for _, j := range jobs {
		s.place(j)
	}
	g := newGantt(in, s.schedule, "The constraints that cannot hold together")
	g.reach(3)
	y := g.arrangeTop(false)
	if len(in.Constraints.Downtime) > 0 {
		g.laneTop, y = y+6, y+6+2*(laneHeight+laneGap)
		g.fitLabels(g.machine(constraint.M1), g.machine(constraint.M2))
	}
	if len(in.Constraints.Deliveries) > 0 {
		y += 2 * stripHeight
		g.poolTop, g.poolBottom = y, y
		g.fitLabels(g.resource())
	}
	g.arrangeRows(y)
	g.height = int(g.bottom + rulerHeight)

	g.drawPast()
	g.ruler(g.top, g.bottom, "time")
	if g.laneTop > 0 {
		g.nameLanes()
		g.drawDowntime()
	}
	if g.poolTop > 0 {
		g.side("name side", poolName(in.Labels), g.poolTop-10)
		g.drawDeliveries()
	}
	g.drawRows()
	g.drawNow()
	return g.canvas
}

const sketchCaption = "Each job is drawn as early as these constraints allow, " +
	"as if it had both machines and the pool to itself."

// narrow returns the instance with only the listed constraints, and the jobs that they name.
func narrow(in shop.Instance, list []shop.Constraint) (shop.Instance, []int) {
	var jobs []int
	for _, c := range list {
		switch kind := constraint.KindOf(c.Key); {
		case kind.HasOther:
			jobs = append(jobs, c.Job, c.Other)
		case kind.OfJob:
			jobs = append(jobs, c.Job)
		}
	}
	in.Constraints = constraint.Keep(in, list).Constraints
	slices.Sort(jobs)
	return in, slices.Compact(jobs)
}

type sketcher struct {
	in       shop.Instance
	pauses   bool
	stops    [2]constraint.Downtimes
	schedule shop.Schedule
}

// place times job j, and first the jobs that it comes after.
func (s sketcher) place(j int) {
	if s.schedule[j].M1 != nil {
		return
	}
	for _, other := range s.in.Constraints.Of(j).After {
		s.place(other)
	}
	first := s.operation(j, constraint.M1, allowedFrom(s.in, s.schedule, j))
	second := s.operation(j, constraint.M2, first.End)
	s.schedule[j] = shop.Timing{M1: []shop.Piece{first}, M2: []shop.Piece{second}}
}

// operation returns the earliest time for an operation. If it may pause, that includes the pauses.
func (s sketcher) operation(j int, m constraint.Machine, from int64) shop.Piece {
	from, stops, work := max(from, constraint.FixedOrNow(s.in, j, m)), s.stops[m], m.Length(s.in.Jobs[j])
	if s.pauses {
		return shop.Piece{Start: stops.Fit(from, 0), End: stops.Finish(from, work)}
	}
	start := stops.Fit(from, work)
	return shop.Piece{Start: start, End: start + work}
}
