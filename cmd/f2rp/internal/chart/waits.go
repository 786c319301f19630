package chart

import (
	"fmt"
	"sort"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// wait is time for which a crew of M1 stands idle because the pool lacks its next job's alpha.
type wait struct {
	shop.Piece
	job int
}

// waits returns them in the order of their jobs. A job of length zero on M1 may start at
// the very moment that its units come back, so the level just before counts.
// The pool is not blamed while M1 is down, or a constraint holds the job back.
func waits(in shop.Instance, schedule shop.Schedule, order []int, levels []shop.Level) []wait {
	var found []wait
	freeFrom, downtime := map[int]int64{}, constraint.DowntimesOf(in, constraint.M1) // by crew
	for _, j := range order {
		start, free, stops := schedule[j].Start(), freeFrom[schedule[j].M1Crew], downtime
		for free = max(free, min(start, allowedFrom(in, schedule, j))); free < start; {
			at, until := sort.Search(len(levels)-1, func(i int) bool { return levels[i+1].Time > free }), start
			if at+1 < len(levels) {
				until = min(until, levels[at+1].Time)
			}
			if stops = stops.From(free); len(stops) > 0 {
				if stops[0].Start <= free {
					free = min(start, stops[0].End)
					continue
				}
				until = min(until, stops[0].Start)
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
		freeFrom[schedule[j].M1Crew] = max(free, schedule[j].M1[len(schedule[j].M1)-1].End)
	}
	return found
}

// allowedFrom returns the first time at which the constraints on job j let it start.
func allowedFrom(in shop.Instance, schedule shop.Schedule, j int) int64 {
	job := in.Constraints.Of(j)
	from := max(job.Release, constraint.FixedOrNow(in, j, constraint.M1))
	for _, other := range job.After {
		if other < len(schedule) && len(schedule[other].M2) > 0 {
			from = max(from, schedule[other].End())
		}
	}
	return from
}

func (g *gantt) waitKey() key {
	return key{`<rect class="wait" width="16" height="12"/>`, g.machine(constraint.M1) + " waits for " + g.thePool()}
}

func (g *gantt) drawWaits() {
	found := waits(g.in, g.schedule, g.order, g.levels)
	if len(found) > maxPieces { // which takes many stops
		found = joinByJob(found)
	}
	for _, w := range found {
		tip := fmt.Sprintf("%s waits %s\n%s needs %s",
			g.machine(constraint.M1), g.span(w.Piece), g.name(w.job), g.amount(g.in.Jobs[w.job].Alpha))
		y, height := g.crewRow(constraint.M1, g.schedule[w.job].M1Crew)
		g.group("", tip, func() { g.rect("wait", w.Start, w.End, y+height/6, height*2/3) })
		g.explain(g.waitKey())
	}
}

// joinByJob makes one wait of all that a job has, from the first to the last.
func joinByJob(all []wait) []wait {
	var joined []wait
	for _, w := range all {
		if last := len(joined) - 1; last >= 0 && joined[last].job == w.job {
			joined[last].End = w.End
		} else {
			joined = append(joined, w)
		}
	}
	return joined
}
