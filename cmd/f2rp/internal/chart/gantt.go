package chart

import (
	"fmt"
	"slices"
	"strings"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/text/page"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

const (
	colours = 8
	// A schedule of more pieces is drawn in buckets of time.
	maxPieces = 5000
	maxFaults = 50
)

// gantt draws both machines, and the pool below them on the same time axis. The
// schedule need not be valid.
type gantt struct {
	*canvas
	layout
	words
	schedule shop.Schedule
	order    []int
	levels   []shop.Level // up to the end of the axis
	pool     band
	causes   *sim.Waits         // or nil
	before   map[int]shop.Piece // from start to end, where each job that moved was in the old plan
}

// drawGantt draws a schedule with its faults. One that has none gets its chain, and what each job waited for.
func drawGantt(in shop.Instance, schedule shop.Schedule, faults []shop.Fault, moves *shop.Moves) *canvas {
	return drawGanttUntil(in, schedule, faults, moves, 0)
}

// drawGanttUntil draws the same if until is 0, and otherwise one of two charts to compare: its axis ends
// at until, and the jobs have no rows, so that both fit on a screen.
func drawGanttUntil(in shop.Instance, schedule shop.Schedule, faults []shop.Fault, moves *shop.Moves, until int64) *canvas {
	g := newGantt(in, schedule, "Gantt chart of both stages, above the level of the pool")
	g.x.high = max(g.x.high, until)
	if len(g.order) == len(schedule) {
		if !slices.ContainsFunc(schedule, func(t shop.Timing) bool { return t.M1Crew+t.M2Crew != 0 }) {
			g.schedule = sim.WithCrews(in, schedule, nil)
		}
		if len(faults) == 0 && len(schedule) > 0 && g.pieces() <= maxPieces {
			g.causes = sim.WaitsOf(in, g.schedule)
		}
	}
	g.recall(moves)
	g.constrained = g.constrained || moves != nil
	if until > 0 {
		g.reach(1) // so that two charts have the same axis
	} else {
		g.reach(1.15)
	}
	g.arrange(len(faults) > 0, until == 0)
	g.measurePool()
	g.drawPast()
	g.ruler(g.top, g.poolBottom, "time")
	g.grid(g.pool)
	g.nameLanes()
	g.side("name side", poolName(in.Labels), g.poolTop-20)
	g.drawDowntime()
	if g.pieces() > maxPieces {
		g.buckets()
		g.drawWindowsInBuckets()
	} else {
		g.drawWaits()
		g.drawJobs()
		g.drawChain()
		g.drawPool()
	}
	if g.pool.low < 0 {
		g.level("fault", g.pool.y(0))
	}
	g.drawDeliveries()
	if g.rowsTop > 0 {
		g.ruler(g.rowsTop, g.bottom, "time")
		g.drawRows()
	}
	g.drawNow()
	g.drawFaults(faults)
	return g.canvas
}

// newGantt returns a chart with nothing drawn yet, whose axis holds the schedule.
func newGantt(in shop.Instance, schedule shop.Schedule, label string) *gantt {
	g := &gantt{words: wordsFor(in), schedule: schedule, order: schedule.ByStart()}
	g.canvas = &canvas{x: axis{high: 1, scale: in.TimeScale}, label: label, constrained: in.Constrained()}
	for _, j := range g.order {
		for _, piece := range slices.Concat(schedule[j].M1, schedule[j].M2) {
			g.x.low, g.x.high = min(g.x.low, piece.Start, piece.End), max(g.x.high, piece.Start, piece.End)
		}
	}
	return g
}

func (g *gantt) pieces() int {
	count := 0
	for _, j := range g.order {
		count += len(g.schedule[j].M1) + len(g.schedule[j].M2)
	}
	return count
}

func (g *gantt) measurePool() {
	g.levels = slices.DeleteFunc(g.schedule.Levels(g.in), func(level shop.Level) bool { return level.Time > g.x.high })
	g.pool = band{axis{high: max(1, g.in.InitialResource), scale: g.in.ResourceScale}, g.poolTop, g.poolBottom}
	for _, level := range g.levels {
		g.pool.low, g.pool.high = min(g.pool.low, level.Units), max(g.pool.high, level.Units)
	}
	g.gutterWidth = max(g.gutterWidth, g.pool.widest()+6)
}

func (g *gantt) nameLanes() {
	for _, m := range constraint.Machines {
		if _, height := g.crewRow(m, 1); g.crews[m] <= 1 || height < 12 || g.pieces() > maxPieces {
			g.side("name side", g.machine(m), g.laneY(m)+g.laneHeight(m)/2)
			continue
		}
		for crew := 1; crew <= g.crews[m]; crew++ {
			y, height := g.crewRow(m, crew)
			g.side("name side", fmt.Sprint(g.machine(m), " ", crew), y+height/2)
		}
	}
	if g.releaseY > 0 {
		g.side("tick side", releaseName, g.releaseY)
	}
	if g.deadlineY > 0 {
		g.side("tick side", "deadline", g.deadlineY)
	}
}

// drawJobs draws operations of length zero last, so that no bar covers them.
func (g *gantt) drawJobs() {
	hasInstant := func(j int) bool {
		return slices.ContainsFunc(slices.Concat(g.schedule[j].M1, g.schedule[j].M2), func(p shop.Piece) bool { return p.Start == p.End })
	}
	if g.plotWidth() < 4*len(g.order) {
		g.plot.WriteString(`<g class="jobs dense">`)
	} else {
		g.plot.WriteString(`<g class="jobs">`)
	}
	for _, instants := range []bool{false, true} {
		for _, j := range g.order {
			if hasInstant(j) == instants {
				g.drawJob(j)
			}
		}
	}
	g.plot.WriteString("</g>")
	g.drawFixedStarts()
	if slices.ContainsFunc(g.order, hasInstant) {
		g.legend = append(g.legend, key{`<circle class="pin c0" cx="8" cy="6" r="5"/>`, "work that takes no time"})
	}
}

func (g *gantt) drawJob(j int) {
	timing := g.schedule[j]
	g.jobGroup("job", j, func() {
		for _, m := range constraint.Machines {
			y, height := g.crewRow(m, *m.Crew(&timing))
			for _, piece := range *m.Pieces(&timing) {
				g.drawPiece(g.name(j), min(piece.Start, piece.End), max(piece.Start, piece.End), y, height)
			}
		}
		g.drawWindowInStrips(j)
	})
}

// jobGroup draws marks that have a job's colour and tip. Its last class tells a page's script which job it is.
func (g *gantt) jobGroup(class string, j int, draw func()) {
	tip := g.jobTip(j, g.schedule[j])
	if g.causes != nil {
		tip += "\n" + strings.Join(g.waitedFor(g.causes, j), "\n")
	}
	g.group(fmt.Sprintf("%s c%d j%d", class, g.colour(j), j), tip, draw)
}

func (g *gantt) drawPiece(name string, from, to int64, y, height float64) {
	if from == to {
		g.upright("stem", from, y-4, y+height)
		fmt.Fprintf(&g.plot, `<circle class="pin" cx="%s" cy="%s" r="5"/>`, g.at(from), short(y-4))
		return
	}
	g.rect("", from, to, y, height)
	// A page's script adds and removes labels as it zooms.
	room := int((g.x.share(to)-g.x.share(from))*float64(g.plotWidth())-4) / letter
	if name = fitLabel(name, room); name != "" && height >= 12 {
		fmt.Fprintf(&g.plot, `<text x="%s%%" y="%s">%s</text>`, short(50*(g.x.share(from)+g.x.share(to))), short(y+height/2+4), page.Escape(name))
	}
}

// drawChain underlines the operations that hold up the end.
func (g *gantt) drawChain() {
	if g.causes == nil {
		return
	}
	for _, link := range g.causes.Chain() {
		m := constraint.Numbered(link.Machine)
		y, height := g.crewRow(m, *m.Crew(&g.schedule[link.Job]))
		g.across("chain", link.Start, link.End, y+height-1.5)
		g.explain(key{`<path class="chain" d="M0 6h16"/>`, "holds up the end"})
	}
}

// fitLabel cuts a name to room letters, or gives "" if what is left would
// say nothing or, being part of a number, the wrong thing.
func fitLabel(name string, room int) string {
	if plain.Width(name) > room && (room < 3 || strings.ContainsAny(name, "0123456789")) {
		return ""
	}
	return plain.Fit(name, room)
}

func (g *gantt) drawPool() {
	if len(g.levels) > 2*maxPieces { // which takes many deliveries
		all := g.emptyBuckets()
		g.measureRange(all)
		g.drawPoolRange(all)
		return
	}
	steps := []step{{g.x.low, g.in.InitialResource}}
	for _, level := range g.levels {
		steps = append(steps, step{level.Time, level.Units})
	}
	line := g.stairs(g.pool, steps)
	baseline := g.stairs(g.pool, []step{{g.x.low, 0}})
	g.shape("polygon", "area", append(slices.Clip(line), baseline[1], baseline[0]))
	g.shape("polyline", "line", line)
	for i, s := range steps[1:] {
		if i+2 < len(steps) {
			g.group("", g.resource()+" "+g.in.ResourceScale.Format(s.value)+"\nfrom "+g.clock.StartText(s.at), func() {
				g.rect("spot", s.at, steps[i+2].at, g.poolTop, g.poolBottom-g.poolTop)
			})
		}
	}
}

// drawFaults numbers the faults as the list beside the chart does. One slip tends
// to break several constraints at one time, so their flags then stand side by side.
func (g *gantt) drawFaults(faults []shop.Fault) {
	const flagWidth, mostAside = 18, 3
	flagsAt := map[int64]int{}
	for i, fault := range faults[:min(len(faults), maxFaults)] {
		if fault.Machine == 0 || fault.Rule == shop.RuleListed {
			continue
		}
		at, bottom := g.x.clamp(fault.Time), g.laneBottom(constraint.Numbered(fault.Machine))+4
		if fault.Rule == shop.RulePool {
			bottom = g.poolBottom
		}
		flag := fmt.Sprintf(`<circle class="flag" cx="%s" cy="%g" r="9"/><text class="number" x="%[1]s" y="%[3]g">%d</text>`,
			g.at(at), g.flagY, g.flagY+4, i+1)
		top := g.flagY - 1
		if aside := flagWidth * min(flagsAt[at], mostAside); aside > 0 && g.constrained {
			if g.x.share(at) > 0.1 {
				aside = -aside
			}
			flag = fmt.Sprintf(`<g transform="translate(%d)">%s</g>`, aside, flag)
			top = g.flagY + flagWidth/2 // below the flag that is there already
		}
		flagsAt[at]++
		g.group("", plain.Fit(fault.Message, 200), func() {
			g.upright("fault", at, top, bottom)
			g.plot.WriteString(flag)
		})
		g.explain(key{`<circle class="flag" cx="8" cy="6" r="6"/>`, "fault"})
	}
}
