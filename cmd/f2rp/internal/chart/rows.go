package chart

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

const (
	// Up to maxJobRows jobs, each has a row of its own to show its constraints in.
	maxJobRows = 60
	// More arrows for `after` would be a tangle, so they are left to the tips and the table.
	maxArrows = 60
)

var arrowHead = symbol{"head", "M0 0l-3.5-6h7z"}

func (g *gantt) rowPitch() float64 {
	if len(g.order) > 24 {
		return 16
	}
	return 24
}

// rowY returns the middle of a row.
func (g *gantt) rowY(place int) float64 { return g.rowsTop + g.rowPitch()*(float64(place)+0.5) }

func (g *gantt) barHeight() float64 { return g.rowPitch()/2 + 2 }

// drawRows draws a row for each job, in order of start: a pale bar on M1, a full one on M2, and its window.
func (g *gantt) drawRows() {
	g.drawArrows()
	for place, j := range g.order {
		y := g.rowY(place)
		g.side("side", plain.Fit(g.name(j), labelWidth), y)
		g.jobGroup("row", j, func() {
			g.rect("spot", g.x.low, g.x.high, y-g.rowPitch()/2, g.rowPitch())
			g.drawOldPlace(j, y)
			g.drawBars(j, y)
			g.drawWindow(j, y, y)
			for _, m := range constraint.Machines {
				g.drawFixed(j, m, y+g.barHeight()/2)
			}
		})
	}
}

func (g *gantt) drawBars(j int, y float64) {
	timing, top := g.schedule[j], y-g.barHeight()/2
	g.across("thread", timing.M1[0].End, timing.M2[len(timing.M2)-1].Start, y)
	for _, m := range constraint.Machines {
		class := [2]string{"bar pale", "bar"}[m]
		g.explain(key{`<rect class="c0 ` + class + `" y="1" width="16" height="10"/>`, g.machine(m)})
		for _, piece := range *m.Pieces(&timing) {
			if piece.Start == piece.End {
				g.upright("stem", piece.Start, top, top+g.barHeight())
			} else {
				g.rect(class, min(piece.Start, piece.End), max(piece.Start, piece.End), top, g.barHeight())
			}
		}
	}
}

// recall notes where the jobs that moved were before. The moves may be nil.
func (g *gantt) recall(moves *shop.Moves) {
	if moves == nil {
		return
	}
	g.before = map[int]shop.Piece{}
	for _, move := range moves.Moved {
		timing := g.schedule[move.Job]
		g.before[move.Job] = shop.Piece{Start: timing.Start() - move.M1Start, End: timing.End() - move.End}
	}
}

// drawOldPlace draws a shadow in a row, where its job was in the old plan.
func (g *gantt) drawOldPlace(j int, y float64) {
	old, moved := g.before[j]
	if !moved {
		return
	}
	g.group("", g.name(j)+"\nwas planned for "+g.span(old), func() {
		g.rect("old", g.x.clamp(old.Start), g.x.clamp(old.End), y-g.barHeight()/2-2, g.barHeight()+4)
		g.markIfLater(old.End, y)
	})
	g.explain(key{`<rect class="old" width="16" height="12"/>`, "a job's place in the old plan"})
}

// drawArrows draws an arrow from the end of a job to the start of each that comes after it.
func (g *gantt) drawArrows() {
	places, arrows := map[int]int{}, 0
	for place, j := range g.order {
		places[j] = place
		arrows += len(g.in.Constraints.Of(j).After)
	}
	if arrows > maxArrows {
		return
	}
	for place, j := range g.order {
		for _, other := range g.in.Constraints.Of(j).After {
			if otherPlace, shown := places[other]; shown {
				g.drawArrow(otherPlace, place)
			}
		}
	}
}

// drawArrow leaves one row along its lower edge, clear of that job's deadline, and turns into the other.
func (g *gantt) drawArrow(from, to int) {
	end, start := g.schedule[g.order[from]].End(), g.schedule[g.order[to]].Start()
	class, head, tip := "arrow", arrowHead, g.rowY(to)-g.barHeight()/2
	if to < from {
		head.path, tip = "M0 0l-3.5 6h7z", g.rowY(to)+g.barHeight()/2
	}
	g.explain(key{`<path class="arrow" d="M0 1h12v6"/>` + arrowHead.markup("12", "12"), "after"})
	switch {
	case start > end: // fainter, since it does not hold the job up
		class = "arrow loose"
	case start < end:
		class, head = "arrow broken", head.with("broken")
		g.explain(brokenKey)
	}
	edge := g.rowY(from) + g.barHeight()/2
	g.across(class, end, start, edge)
	g.upright(class, start, edge, tip)
	g.symbol(head, start, tip)
}
