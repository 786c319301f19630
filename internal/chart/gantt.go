package chart

import (
	"fmt"
	"slices"
	"strings"

	"example.com/f2rp/internal/page"
	"example.com/f2rp/internal/plain"
	"example.com/f2rp/internal/summary"
	"example.com/f2rp/shop"
)

// The rows of a Gantt chart, in pixels from its top.
const (
	laneTop, laneHeight, lanePitch = 22.0, 36.0, 48.0
	poolTop, poolBottom            = 150.0, 250.0
	ganttHeight                    = 290
)

const (
	colours = 8
	// A schedule of more pieces is drawn in buckets of time.
	maxPieces = 5000
	maxFaults = 50
	nameWidth = 32
)

func laneY(machine int) float64 { return laneTop + lanePitch*float64(machine) }

// gantt draws both machines, and the pool below them on the same time axis. The
// schedule need not be valid.
type gantt struct {
	*canvas
	in       shop.Instance
	schedule shop.Schedule
	order    []int
	levels   []shop.Level
	pool     band
}

func drawGantt(in shop.Instance, schedule shop.Schedule, faults []shop.Fault) *canvas {
	g := gantt{in: in, schedule: schedule, order: schedule.ByStart(), levels: schedule.Levels(in)}
	g.canvas = &canvas{x: axis{high: 1, scale: in.TimeScale}, height: ganttHeight, label: "Gantt chart of both machines, above the level of the pool"}
	pieces := 0
	for _, j := range g.order {
		for _, piece := range slices.Concat(schedule[j].M1, schedule[j].M2) {
			g.x.low, g.x.high, pieces = min(g.x.low, piece.Start, piece.End), max(g.x.high, piece.Start, piece.End), pieces+1
		}
	}
	g.pool = band{axis{high: max(1, in.InitialResource), scale: in.ResourceScale}, poolTop, poolBottom}
	for _, level := range g.levels {
		g.pool.low, g.pool.high = min(g.pool.low, level.Units), max(g.pool.high, level.Units)
	}
	g.gutterWidth = max(4*letter, g.pool.widest()) + 6
	g.ruler(laneTop-6, poolBottom, "time")
	g.grid(g.pool)
	g.side("name side", "M1", laneY(0)+laneHeight/2)
	g.side("name side", "M2", laneY(1)+laneHeight/2)
	g.side("name side", "Pool", poolTop-20)
	if pieces > maxPieces {
		g.buckets()
	} else {
		g.drawWaits()
		g.drawJobs()
		g.drawPool()
	}
	if g.pool.low < 0 {
		g.level("fault", g.pool.y(0))
	}
	g.drawFaults(faults)
	return g.canvas
}

// wait is time for which M1 stands idle because the pool lacks its next job's alpha.
type wait struct {
	shop.Piece
	job int
}

// waits returns them in order of time. A job of length zero on M1 may start at
// the very moment that its units come back, so the level just before counts.
func waits(in shop.Instance, schedule shop.Schedule, order []int, levels []shop.Level) []wait {
	var found []wait
	var free int64
	at := 0
	for _, j := range order {
		for start := schedule[j].Start(); free < start; {
			for at+1 < len(levels) && levels[at+1].Time <= free {
				at++
			}
			until := start
			if at+1 < len(levels) {
				until = min(until, levels[at+1].Time)
			}
			switch last := len(found) - 1; {
			case levels[at].Units >= in.Jobs[j].Alpha:
			case last >= 0 && found[last].job == j && found[last].End == free:
				found[last].End = until
			default:
				found = append(found, wait{shop.Piece{Start: free, End: until}, j})
			}
			free = until
		}
		free = max(free, schedule[j].M1[len(schedule[j].M1)-1].End)
	}
	return found
}

var waitKey = key{`<rect class="wait" width="16" height="12"/>`, "M1 waits for the pool"}

func (g gantt) drawWaits() {
	found := waits(g.in, g.schedule, g.order, g.levels)
	for _, w := range found {
		tip := fmt.Sprintf("M1 waits %s\n%s needs %s", summary.Pieces([]shop.Piece{w.Piece}, g.in.TimeScale), g.name(w.job), g.in.ResourceScale.Format(g.in.Jobs[w.job].Alpha))
		g.group("", tip, func() { g.rect("wait", w.Start, w.End, laneY(0)+6, laneHeight-12) })
	}
	if len(found) > 0 {
		g.legend = append(g.legend, waitKey)
	}
}

func (g gantt) name(j int) string { return plain.Fit(g.in.JobID(j), nameWidth) }

// drawJobs draws operations of length zero last, so that no bar covers them.
func (g gantt) drawJobs() {
	hasInstant := func(j int) bool {
		return slices.ContainsFunc(slices.Concat(g.schedule[j].M1, g.schedule[j].M2), func(p shop.Piece) bool { return p.Start == p.End })
	}
	if g.plotWidth() < 4*len(g.order) {
		g.plot.WriteString(`<g class="jobs dense">`)
	} else {
		g.plot.WriteString(`<g class="jobs">`)
	}
	for _, instants := range []bool{false, true} {
		for place, j := range g.order {
			if hasInstant(j) == instants {
				g.drawJob(j, place%colours)
			}
		}
	}
	g.plot.WriteString("</g>")
	if slices.ContainsFunc(g.order, hasInstant) {
		g.legend = append(g.legend, key{`<circle class="pin c0" cx="8" cy="6" r="5"/>`, "operation of length zero"})
	}
}

func (g gantt) drawJob(j, colour int) {
	job, timing, time, units := g.in.Jobs[j], g.schedule[j], g.in.TimeScale, g.in.ResourceScale.Format
	tip := fmt.Sprintf("%s\nM1 %s\nM2 %s\ntakes %s, returns %s", g.name(j), summary.Pieces(timing.M1, time), summary.Pieces(timing.M2, time), units(job.Alpha), units(job.Beta))
	g.group(fmt.Sprintf("job c%d", colour), tip, func() {
		for machine, pieces := range [2][]shop.Piece{timing.M1, timing.M2} {
			for _, piece := range pieces {
				g.drawPiece(g.name(j), machine, min(piece.Start, piece.End), max(piece.Start, piece.End))
			}
		}
	})
}

func (g gantt) drawPiece(name string, machine int, from, to int64) {
	y := laneY(machine)
	if from == to {
		g.upright("stem", from, y-4, y+laneHeight)
		fmt.Fprintf(&g.plot, `<circle class="pin" cx="%s" cy="%s" r="5"/>`, g.at(from), short(y-4))
		return
	}
	g.rect("", from, to, y, laneHeight)
	// A page's script adds and removes labels as it zooms.
	room := int((g.x.share(to)-g.x.share(from))*float64(g.plotWidth())-4) / letter
	if name = fitLabel(name, room); name != "" {
		fmt.Fprintf(&g.plot, `<text x="%s%%" y="%s">%s</text>`, short(50*(g.x.share(from)+g.x.share(to))), short(y+laneHeight/2+4), page.Escape(name))
	}
}

// fitLabel cuts a name to so many letters, or gives "" if what is left would
// say nothing or, being part of a number, the wrong thing.
func fitLabel(name string, room int) string {
	if plain.Width(name) > room && (room < 3 || strings.ContainsAny(name, "0123456789")) {
		return ""
	}
	return plain.Fit(name, room)
}

func (g gantt) drawPool() {
	steps := []step{{g.x.low, g.in.InitialResource}}
	for _, level := range g.levels {
		steps = append(steps, step{level.Time, level.Units})
	}
	line := g.stairs(g.pool, steps)
	floor := g.stairs(g.pool, []step{{g.x.low, 0}})
	g.shape("polygon", "area", append(slices.Clip(line), floor[1], floor[0]))
	g.shape("polyline", "line", line)
	for i, s := range steps[1:] {
		if i+2 < len(steps) {
			g.group("", "pool "+g.in.ResourceScale.Format(s.value)+"\nfrom "+g.in.TimeScale.Format(s.at), func() {
				g.rect("spot", s.at, steps[i+2].at, poolTop, poolBottom-poolTop)
			})
		}
	}
}

// drawFaults numbers the faults as the list beside the chart does.
func (g gantt) drawFaults(faults []shop.Fault) {
	drawn := false
	for i, fault := range faults[:min(len(faults), maxFaults)] {
		if fault.Machine == 0 || fault.Rule == shop.RuleListed {
			continue
		}
		at, bottom := min(max(fault.Time, g.x.low), g.x.high), laneY(fault.Machine-1)+laneHeight+4
		if fault.Rule == shop.RulePool {
			bottom = poolBottom
		}
		g.group("", plain.Fit(fault.Message, 200), func() {
			g.upright("fault", at, 8, bottom)
			fmt.Fprintf(&g.plot, `<circle class="flag" cx="%s" cy="9" r="9"/><text class="number" x="%[1]s" y="13">%d</text>`, g.at(at), i+1)
		})
		drawn = true
	}
	if drawn {
		g.legend = append(g.legend, key{`<circle class="flag" cx="8" cy="6" r="6"/>`, "fault"})
	}
}
