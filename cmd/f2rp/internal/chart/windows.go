package chart

import (
	"fmt"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

// This file draws the times that belong to a job: its fixed starts, and its
// window, which runs from its release to its deadline.

var (
	releaseSymbol  = symbol{"limit", "M0-6v12l7-6z"}
	deadlineSymbol = symbol{"limit", "M0-6v12l-7-6z"}
	fixedSymbol    = symbol{"fixed", "M0-5l5 5-5 5-5-5z"}

	releaseKey  = key{releaseSymbol.with("c7").markup("5", "6"), "release"}
	deadlineKey = key{deadlineSymbol.with("c7").markup("11", "6"), "deadline"}
	brokenKey   = key{`<path class="tether broken" d="M0 6h16"/>`, "broken constraint"}
)

// releaseOf returns a job's release, or nil if it may start at time zero.
func releaseOf(job shop.JobConstraints) *int64 {
	if job.Release == 0 {
		return nil
	}
	return &job.Release
}

// drawLimit draws a release or a deadline, tethered to the time at which its job starts or ends.
func (g *gantt) drawLimit(s symbol, limit, actual int64, broken bool, y float64) {
	tether := "tether"
	if broken {
		s, tether = s.with("broken"), "tether broken"
		g.explain(brokenKey)
	}
	g.across(tether, g.x.clamp(limit), actual, y)
	g.symbol(s, g.x.clamp(limit), y)
	g.markIfLater(limit, y)
}

func (g *gantt) drawWindow(j int, releaseY, deadlineY float64) {
	job, timing := g.in.Constraints.Of(j), g.schedule[j]
	if job.Release > 0 {
		g.explain(releaseKey)
		g.drawLimit(releaseSymbol, job.Release, timing.Start(), timing.Start() < job.Release, releaseY)
	}
	if job.Deadline != nil {
		g.explain(deadlineKey)
		g.drawLimit(deadlineSymbol, *job.Deadline, timing.End(), timing.End() > *job.Deadline, deadlineY)
	}
}

// drawWindowInStrips draws a job's window above and below the lanes, unless the job has a row for it.
func (g *gantt) drawWindowInStrips(j int) {
	if g.rowsTop == 0 {
		g.drawWindow(j, g.releaseY, g.deadlineY)
	}
}

// drawFixed marks the start of job j in a lane, 0 or 1, if it is fixed.
func (g *gantt) drawFixed(j, lane int, y float64) {
	fixed := constraint.Fixed(g.in, j, constraint.Numbered(lane+1))
	if fixed == nil {
		return
	}
	s, actual := fixedSymbol, operations(g.schedule[j])[lane][0].Start
	g.explain(s.key("fixed start"))
	if actual != *fixed {
		s = s.with("broken")
		g.across("tether broken", g.x.clamp(*fixed), actual, y)
		g.explain(brokenKey)
	}
	g.symbol(s, g.x.clamp(*fixed), y)
	g.markIfLater(*fixed, y)
}

// operations returns the pieces of a job in lanes 0 and 1.
func operations(timing shop.Timing) [2][]shop.Piece { return [2][]shop.Piece{timing.M1, timing.M2} }

// drawFixedStarts marks them in the lanes. All that began in the past has one, so
// with many jobs those are left to the shading of the past.
func (g *gantt) drawFixedStarts() {
	for _, j := range g.order {
		for lane := range 2 {
			fixed := constraint.Fixed(g.in, j, constraint.Numbered(lane+1))
			if fixed != nil && (*fixed >= g.in.Constraints.Now || len(g.order) <= maxJobRows) {
				tip := fmt.Sprintf("%s\nfixed at %s", g.name(j), g.clock.StartText(*fixed))
				g.group("", tip, func() { g.drawFixed(j, lane, g.laneY(lane)+laneHeight) })
			}
		}
	}
}

// drawWindowsInBuckets marks the buckets that hold releases, deadlines or fixed starts, and counts them.
func (g *gantt) drawWindowsInBuckets() {
	g.drawCounts(releaseSymbol.with("c7"), "release", g.releaseY, releaseOf)
	g.drawCounts(deadlineSymbol.with("c7"), "deadline", g.deadlineY, func(job shop.JobConstraints) *int64 {
		return job.Deadline
	})
	for lane := range 2 {
		g.drawCounts(fixedSymbol, "fixed start", g.laneY(lane)+laneHeight, func(job shop.JobConstraints) *int64 {
			if fixed := [2]*int64{job.M1Start, job.M2Start}[lane]; fixed != nil && *fixed >= g.in.Constraints.Now {
				return fixed
			}
			return nil
		})
	}
}

func (g *gantt) drawCounts(s symbol, noun string, y float64, timeOf func(shop.JobConstraints) *int64) {
	all, later := g.emptyBuckets(), 0
	counts := make([]int, len(all))
	for _, job := range g.in.Constraints.Jobs {
		switch time := timeOf(job); {
		case time == nil:
		case *time > g.x.high:
			later++
		default:
			counts[g.x.bucketOf(*time)]++
		}
	}
	for i, b := range all {
		if counts[i] > 0 {
			g.group("", plain.Count(counts[i], noun)+"\n"+g.span(b.Piece), func() { g.symbol(s, b.Start, y) })
			g.explain(s.key(noun))
		}
	}
	if later > 0 {
		g.group("", plain.Count(later, noun)+" later", func() { g.markIfLater(g.x.high+1, y) })
	}
}
