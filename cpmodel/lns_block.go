package cpmodel

import (
	"context"
	"errors"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// block is the neighbourhood for crews and late costs: some jobs that start in a row, with those that
// are under way at the first start, as an instance of their own. Its answer only changes the orders
// of the whole schedule, which is then timed again, and kept unless it is worse.
type block struct {
	problem
	jobs   []int // the job of each task
	origin int64 // the time of the whole schedule at which its own begins
}

// cutBlock frees the jobs at the positions from <= i < to of the order of starts.
func cutBlock(in shop.Instance, mode shop.Mode, schedule shop.Schedule, order []int, from, to int) block {
	begin := schedule[order[from]].Start()
	b, part := block{origin: begin}, shop.Instance{InitialResource: in.InitialResource, Constraints: in.Constraints}
	for i, j := range order[:to] {
		if i < from && schedule[j].End() <= begin {
			part.InitialResource += in.Jobs[j].Beta - in.Jobs[j].Alpha
		} else {
			b.jobs, b.origin = append(b.jobs, j), min(b.origin, schedule[j].Start())
		}
	}
	part.Constraints.Jobs, part.Constraints.Now = nil, max(begin, in.Constraints.Now)
	var hint shop.Schedule
	for _, j := range b.jobs {
		job, limits := in.Jobs[j], in.Constraints.Of(j)
		limits.After = positionsOf(slices.Sorted(slices.Values(limits.After)), b.jobs)
		for _, machine := range constraint.Machines {
			if start := (*machine.Pieces(&schedule[j]))[0].Start; start < begin {
				*machine.FixedStart(&limits) = &start
			}
		}
		if schedule[j].Start() < begin { // it has taken its alpha, perhaps from a job that is left out
			part.InitialResource, job.Alpha = part.InitialResource-job.Alpha, 0
		}
		part.Jobs, part.Constraints.Jobs = append(part.Jobs, job), append(part.Constraints.Jobs, limits)
		hint = append(hint, shifted(schedule[j], -b.origin))
	}
	part.InitialResource += constraint.SupplyOf(in).At(begin) - in.InitialResource
	part.Constraints.Deliveries = slices.DeleteFunc(slices.Clone(in.Constraints.Deliveries), func(d shop.Delivery) bool { return d.Time <= begin })
	local := func(time int64) int64 { return max(0, time-b.origin) }
	part.Constraints = constraint.Scaled(part.Constraints, local, func(units int64) int64 { return units })
	b.problem = fullProblem(part, mode).until(hint.Makespan())
	b.hint, b.costLimit = hint, hint.LateCost(part)
	return b
}

func shifted(timing shop.Timing, by int64) shop.Timing {
	shift := func(pieces []shop.Piece) []shop.Piece {
		return []shop.Piece{{Start: pieces[0].Start + by, End: pieces[len(pieces)-1].End + by}}
	}
	return shop.Timing{M1: shift(timing.M1), M2: shift(timing.M2)}
}

// solveBlocks is an iteration that gives each solver a block. Its schedules have no interruptions.
func (l *lns) solveBlocks(ctx context.Context, schedule shop.Schedule) (shop.Schedule, error) {
	order, size, mode := schedule.ByStart(), int(l.windowSize), l.problem.mode
	if mode == shop.Preemptive {
		mode = shop.NonPermutation
	}
	blocks, problems := make([]block, len(l.solvers)), make([]problem, len(l.solvers))
	for i := range blocks {
		from := max(0, l.random.IntN(len(order)+size/2)-size/2)
		blocks[i] = cutBlock(l.in, mode, schedule, order, from, min(from+size, len(order)))
		if problems[i] = blocks[i].problem; problems[i].costLimit > 0 && l.random.IntN(2) == 0 {
			problems[i].objective = leastLateCost
		}
		if !l.options.PlainModel {
			problems[i].implied, problems[i].hint = true, nil // as in window.strengthen
		}
	}
	answers, errs := l.solveEach(ctx, problems)
	for i, found := range answers {
		if l.adapt(found); found.schedule == nil {
			continue
		}
		guide := slices.Clone(schedule)
		for task, j := range blocks[i].jobs {
			guide[j] = shifted(found.schedule[task], blocks[i].origin)
		}
		orders := sim.OrdersOf(l.in, guide)
		if mode == shop.Permutation {
			orders.Second = orders.First
		}
		timed, err := sim.Earliest(l.in, orders)
		if err == nil && !sim.Beats(l.in, schedule, timed) && sim.Check(l.in, mode, timed) == nil {
			schedule = timed
		}
	}
	l.best.Try(schedule, windowSource)
	// A block has no solution if the schedule needs an interruption there, or a gain from a job that starts with its last.
	return schedule, errors.Join(slices.DeleteFunc(errs, func(err error) bool { return errors.Is(err, errInfeasible) })...)
}
