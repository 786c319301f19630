package chart

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// dot is a point of a step line that has a tip.
type dot struct {
	step
	tip  string
	open bool // not proved
}

// drawGap draws the makespan above its bound, with the band between them in
// which the optimum lies. With a calendar, the makespan is shown as a date.
func drawGap(x axis, xTitle string, in shop.Instance, makespans []dot, bounds []step, height int) *canvas {
	c := &canvas{x: x, height: height, label: "How long the work takes, against " + xTitle}
	y := band{axis{low: makespans[0].value, scale: in.TimeScale}, 28, float64(height - 40)}
	steps := make([]step, len(makespans))
	for i, d := range makespans {
		steps[i] = d.step
	}
	for _, s := range slices.Concat(steps, bounds) {
		y.low, y.high = min(y.low, s.value), max(y.high, s.value)
	}
	margin := max(1, (y.high-y.low)/20)
	y.low, y.high = max(0, y.low-margin), y.high+margin
	c.gutterWidth = max(y.widest(), len("Duration")*(letter+1)) + 6
	if dates := graduations(in.Calendar, y.axis); dates != nil {
		c.dateGrid(y, dates, "Last job ends")
		c.ruler(y.top, y.bottom, xTitle)
	} else {
		c.side("name side", "Duration", 8)
		c.ruler(y.top, y.bottom, xTitle)
		c.grid(y)
	}
	upper, lower := c.stairs(y, steps), c.stairs(y, bounds)
	c.shape("polyline", "line bound", lower)
	slices.Reverse(lower)
	c.shape("polygon", "gap", slices.Concat(upper, lower))
	c.shape("polyline", "line", upper)
	radius := 4.0
	if len(makespans) > 60 {
		radius = 2.5
	}
	for _, d := range makespans {
		class := "dot"
		if d.open {
			class = "dot open"
		}
		c.group("", d.tip, func() {
			fmt.Fprintf(&c.plot, `<circle class="%s" cx="%s" cy="%s" r="%g"/>`, class, c.at(d.at), short(y.y(d.value)), radius)
		})
	}
	c.legend = []key{
		{`<path class="line" d="M0 6h16"/>`, "shortest plan found"},
		{`<path class="line bound" d="M0 6h16"/>`, "no plan is shorter"},
		{`<rect class="gap" width="16" height="12"/>`, "the best plan lies here"},
	}
	return c
}

func drawCurve(in shop.Instance, curve shop.Curve) *canvas {
	first, last := curve.Points[0].InitialResource, curve.Points[len(curve.Points)-1].InitialResource
	today := in.InitialResource
	if today-last <= 3*(last-first) || first == last { // further out it would squeeze the curve, and gets an arrow
		last = max(last, today)
	}
	x := axis{low: first, high: last + max(1, (last-first)/20), scale: in.ResourceScale}
	var dots []dot
	for _, p := range curve.Points {
		tip := fmt.Sprintf("%s at the start\nthe work takes %s\nno plan takes less than %s",
			summary.Amount(in, p.InitialResource), summary.Makespan(in, p.Makespan), summary.Span(in, p.LowerBound))
		dots = append(dots, dot{step{p.InitialResource, p.Makespan}, tip, p.Status != shop.Optimal})
	}
	var bounds []step
	for _, b := range curve.Bounds {
		if b.InitialResource <= first {
			bounds = nil // with constraints, bounds may begin left of the axis
		}
		bounds = append(bounds, step{x.clamp(b.InitialResource), b.LowerBound})
	}
	title := "pool at the start"
	if in.Labels.Resource != "" {
		title = wordsFor(in).resource() + " at the start"
	}
	c := drawGap(x, title, in, dots, bounds, 380)
	if today > 0 {
		text, class := "today, "+wordsFor(in).amount(today), "today"
		if c.constrained = true; x.share(today) > 0.6 {
			class += " side"
		}
		if at := x.clamp(today); at == today {
			c.upright("now", at, 24, float64(c.height-40))
		}
		c.text(class, text+[]string{" ←", "", " →"}[1+cmp.Compare(today, x.clamp(today))], x.clamp(today), 20)
	}
	c.legend = append(c.legend, key{`<circle class="dot" cx="8" cy="6" r="4"/>`, "proved"}, key{`<circle class="dot open" cx="8" cy="6" r="4"/>`, "not proved"})
	return c
}

// drawHistory draws a search's progress. Its time axis counts microseconds.
func drawHistory(in shop.Instance, r shop.Result) *canvas {
	var dots []dot
	var bounds []step
	x := axis{high: r.Elapsed.Microseconds() + 1, scale: 6}
	for _, p := range r.History {
		if p.LateCost != r.History[len(r.History)-1].LateCost {
			continue // a makespan at another cost is not comparable
		}
		at := p.Elapsed.Microseconds()
		tip := fmt.Sprintf("%s: %s\nmakespan %s\nlower bound %s", summary.Duration(p.Elapsed), p.Source, in.TimeScale.Format(p.Makespan), in.TimeScale.Format(p.LowerBound))
		dots, bounds, x.high = append(dots, dot{step: step{at, p.Makespan}, tip: tip}), append(bounds, step{at, p.LowerBound}), max(x.high, at)
	}
	in.Calendar = nil // a search's progress is judged in numbers
	return drawGap(x, "seconds", in, dots, bounds, 240)
}
