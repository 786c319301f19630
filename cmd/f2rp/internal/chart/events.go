package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

// This file draws the constraints that belong to no job: now, downtime and deliveries.

var (
	deliverySymbol = symbol{"delivery", "M0 5l-5.5-10h11z"}
	// laterSymbol stands at the end of the axis for something that lies past it.
	laterSymbol = symbol{"later", "M3-4l4 4-4 4M8-4l4 4-4 4"}
	laterKey    = key{laterSymbol.markup("0", "6"), "later than the chart shows"}
)

func (g *gantt) drawPast() {
	if g.nowY == 0 {
		return
	}
	g.rect("past", g.x.low, g.x.clamp(g.in.Constraints.Now), g.top, g.bottom-g.top)
	g.explain(key{`<rect class="past" width="16" height="12"/><path class="now" d="M16 0v12"/>`, "the past"})
}

func (g *gantt) drawNow() {
	if g.nowY == 0 {
		return
	}
	now := g.in.Constraints.Now
	at, text, class := g.x.clamp(now), "now, "+g.clock.StartText(now), "today"
	if g.x.share(at) > 0.6 {
		class += " side"
	}
	g.group("", text, func() {
		if g.poolBottom > 0 && g.rowsTop > 0 { // the line leaves out the ruler between the two
			g.upright("now", at, g.nowY+4, g.poolBottom)
			g.upright("now", at, g.rowsTop, g.bottom)
		} else {
			g.upright("now", at, g.nowY+4, g.bottom)
		}
		g.text(class, text, at, g.nowY)
		g.markIfLater(now, g.nowY-4)
	})
}

func (g *gantt) markIfLater(time int64, y float64) {
	if time > g.x.high {
		g.symbol(laterSymbol, g.x.high, y)
		g.explain(laterKey)
	}
}

// drawDowntime draws each stop a little taller than its lane, so that it shows behind a job that breaks it.
func (g *gantt) drawDowntime() {
	const overlap = 5
	for _, m := range constraint.Machines {
		stops := stopsUntil(g.in, m, g.x.high)
		y, height := g.laneY(m)-overlap, g.laneHeight(m)+2*overlap
		if len(stops) > bucketCount {
			g.drawDowntimeInBuckets(m, stops)
			continue
		}
		for _, stop := range stops {
			g.group("", g.machine(m)+" is down\n"+g.span(stop.Piece), func() {
				g.rect("down", stop.Start, g.x.clamp(stop.End), y, height)
				if g.pixel(stop.End)-g.pixel(stop.Start) < 3 { // too thin to see
					g.upright("down", stop.Start, y, y+height)
				}
			})
			g.explain(key{`<rect class="down" width="16" height="12"/>`, "downtime"})
		}
	}
}

// stopsUntil returns the downtime of a machine that starts before a time.
func stopsUntil(in shop.Instance, m constraint.Machine, time int64) constraint.Downtimes {
	return slices.DeleteFunc(constraint.DowntimesOf(in, m), func(stop constraint.Stop) bool { return stop.Start >= time })
}

// drawDowntimeInBuckets draws a ribbon below a lane, which is darker where more of the time is lost.
func (g *gantt) drawDowntimeInBuckets(m constraint.Machine, stops constraint.Downtimes) {
	all := g.emptyBuckets()
	for _, stop := range stops {
		g.spread(all, int(m), shop.Piece{Start: stop.Start, End: g.x.clamp(stop.End)})
		all[g.x.bucketOf(stop.Start)].starts++
	}
	for _, b := range all {
		if b.starts == 0 && b.busy[m] == 0 {
			continue
		}
		share := float64(b.busy[m]) / float64(max(1, b.End-b.Start))
		tip := fmt.Sprintf("%s is down for %s\n%s", g.machine(m), plain.Percent(share), g.span(b.Piece))
		g.group("", tip, func() {
			fmt.Fprintf(&g.plot, `<g fill-opacity="%.2f">`, 0.25+0.75*share)
			g.rect("down", b.Start, b.End, g.laneBottom(m)+1, 6)
			g.plot.WriteString("</g>")
		})
	}
	g.explain(key{`<rect class="down" y="3" width="16" height="6"/>`, "many stops; darker is more downtime"})
}

// arrival is one delivery, or several that one mark stands for.
type arrival struct {
	first, last int64
	count       int
	amount      int64
}

// arrivals joins the deliveries that have the same place, and returns them in order of time.
func arrivals(deliveries []shop.Delivery, place func(time int64) int64) []arrival {
	byTime := func(a, b shop.Delivery) int { return cmp.Compare(a.Time, b.Time) }
	var all []arrival
	for _, d := range slices.SortedFunc(slices.Values(deliveries), byTime) {
		if len(all) == 0 || place(all[len(all)-1].last) != place(d.Time) {
			all = append(all, arrival{first: d.Time})
		}
		a := &all[len(all)-1]
		a.last, a.count, a.amount = d.Time, a.count+1, a.amount+d.Amount
	}
	return all
}

func (g *gantt) drawDeliveries() {
	const maxMarks, maxGuides = 80, 24
	deliveries := g.in.Constraints.Deliveries
	width := int64(1)
	if len(deliveries) > maxMarks {
		width = g.x.high/maxMarks + 1
	}
	all := arrivals(deliveries, func(time int64) int64 {
		if time > g.x.high {
			return -1
		}
		return time / width
	})
	y, free := g.poolTop-8, math.Inf(-1)
	for _, a := range all {
		at, amount := g.x.clamp(a.first), "+"+g.in.ResourceScale.Format(a.amount)
		g.group("", g.arrivalTip(a), func() {
			if len(all) <= maxGuides && at == a.first {
				g.upright("guide", at, y, g.poolBottom)
			}
			g.symbol(deliverySymbol, at, y)
			g.markIfLater(a.first, y)
			// A page's script shows and hides the amounts as it zooms.
			half, visibility := float64(letter*(len(amount)+1))/2, "hidden"
			if g.pixel(at)-half >= free {
				free, visibility = g.pixel(at)+half, "visible"
			}
			fmt.Fprintf(&g.plot, `<text class="amount" x="%s" dx="%.0f" y="%s" visibility="%s">%s</text>`,
				g.at(at), max(0, half-g.pixel(at)-letter), short(y-9), visibility, amount)
		})
		g.explain(deliverySymbol.key("delivery"))
	}
}

func (g *gantt) arrivalTip(a arrival) string {
	what, when := "delivery", g.clock.StartText(a.first)
	if a.count > 1 {
		what = fmt.Sprintf("%d deliveries", a.count)
	}
	if a.last > a.first {
		when += " to " + g.clock.StartText(a.last)
	}
	return fmt.Sprintf("%s: +%s\n%s", what, g.amount(a.amount), when)
}
