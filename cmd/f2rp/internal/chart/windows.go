package chart

import (
	"fmt"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// This file draws the times that belong to a job: its fixed starts, and its
// window, which runs from its release to its deadline.

var (
	releaseSymbol  = symbol{"limit", "M0-6v12l7-6z"}
	deadlineSymbol = symbol{"limit", "M0-6v12l-7-6z"}
	fixedSymbol    = symbol{"fixed", "M0-5l5 5-5 5-5-5z"}

	releaseKey  = key{releaseSymbol.with("c7").markup("5", "6"), releaseName}
	deadlineKey = key{deadlineSymbol.with("c7").markup("11", "6"), "deadline"}
	brokenKey   = key{`<path class="tether broken" d="M0 6h16"/>`, "not met"}
)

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
		late := timing.End() - *job.Deadline
		g.drawLimit(deadlineSymbol, *job.Deadline, timing.End(), late > 0 && job.LateCost == 0, deadlineY)
		if late > 0 && job.LateCost > 0 {
			g.drawLateness(*job.Deadline, timing, deadlineY)
		}
	}
}

// drawLateness marks how far a job that may be late is, and in a row of its own says so.
func (g *gantt) drawLateness(deadline int64, timing shop.Timing, y float64) {
	end := timing.End()
	g.across("late", deadline, end, y)
	g.explain(key{`<path class="late" d="M0 6h16"/>`, "late"})
	if g.rowsTop == 0 {
		return
	}
	class, at, text := "overdue", end, "\u00a0"+summary.Span(g.in, end-deadline)+" late"
	if g.x.share(end) > 0.8 {
		class, at, text = "overdue side", min(deadline, timing.Start()), text+"\u00a0\u00a0\u00a0"
	}
	g.text(class, text, at, y+4)
}

// drawWindowInStrips draws a job's window above and below the lanes, unless the job has a row for it.
func (g *gantt) drawWindowInStrips(j int) {
	if g.rowsTop == 0 {
		g.drawWindow(j, g.releaseY, g.deadlineY)
	}
}

// drawFixed marks the start of job j on a machine, if it is fixed.
func (g *gantt) drawFixed(j int, m constraint.Machine, y float64) {
	fixed := constraint.Fixed(g.in, j, m)
	if fixed == nil {
		return
	}
	s, actual := fixedSymbol, (*m.Pieces(&g.schedule[j]))[0].Start
	g.explain(s.key("fixed start"))
	if actual != *fixed {
		s = s.with("broken")
		g.across("tether broken", g.x.clamp(*fixed), actual, y)
		g.explain(brokenKey)
	}
	g.symbol(s, g.x.clamp(*fixed), y)
	g.markIfLater(*fixed, y)
}

// drawFixedStarts marks them in the lanes. All that began in the past has one, so
// with many jobs those are left to the shading of the past.
func (g *gantt) drawFixedStarts() {
	for _, j := range g.order {
		for _, m := range constraint.Machines {
			fixed := constraint.Fixed(g.in, j, m)
			if fixed != nil && (*fixed >= g.in.Constraints.Now || len(g.order) <= maxJobRows) {
				tip := fmt.Sprintf("%s\nfixed at %s", g.name(j), g.clock.StartText(*fixed))
				y, height := g.crewRow(m, *m.Crew(&g.schedule[j]))
				g.group("", tip, func() { g.drawFixed(j, m, y+height) })
			}
		}
	}
}

// drawWindowsInBuckets marks the buckets that hold releases, deadlines or fixed starts, and counts them.
func (g *gantt) drawWindowsInBuckets() {
	g.drawCounts(releaseSymbol.with("c7"), releaseName, g.releaseY, shop.RuleRelease, 0)
	g.drawCounts(deadlineSymbol.with("c7"), "deadline", g.deadlineY, shop.RuleDeadline, 0)
	for _, m := range constraint.Machines {
		g.drawCounts(fixedSymbol, "fixed start", g.laneBottom(m), m.StartKey(), g.in.Constraints.Now)
	}
}

// drawCounts counts the jobs' times of one kind, from a time on.
func (g *gantt) drawCounts(s symbol, noun string, y float64, key shop.Rule, from int64) {
	jobs, timeOf := g.in.Constraints.Jobs, constraint.KindOf(key).Time
	all, later := g.emptyBuckets(), 0
	counts := make([]int, len(all))
	for j := range jobs {
		switch time := timeOf(&jobs[j]); {
		case time == nil || *time < from:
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
