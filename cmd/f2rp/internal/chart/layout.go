package chart

import (
	"fmt"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/plain"
)

// Heights in pixels.
const (
	laneHeight, laneGap     = 36.0, 12.0  // of a machine with one crew, and between the machines
	crewPitch, mostForCrews = 28.0, 336.0 // for each of several crews, and for all of a machine's
	stripHeight             = 18.0        // a line of small marks above or below the lanes
	poolHeight              = 100.0
	rulerHeight             = 40.0
)

// layout says where the parts of a Gantt chart are, in pixels from its top. A
// part that the chart lacks is at zero. From the top down they are:
type layout struct {
	nowY                float64 // the word "now"
	flagY               float64 // the flags of faults
	top                 float64 // of the grid
	releaseY            float64 // a strip of all releases, if the jobs have no rows
	laneTop             float64 // a lane for each machine
	crews               [2]int  // and in it a row for each crew that has work
	deadlineY           float64 // a strip of all deadlines, likewise
	poolTop, poolBottom float64
	rowsTop             float64 // a row for each job
	bottom              float64 // of the last grid
}

// laneY returns the top of a machine's lane.
func (l layout) laneY(m constraint.Machine) float64 {
	return l.laneTop + (l.laneHeight(constraint.M1)+laneGap)*float64(m)
}

func (l layout) laneHeight(m constraint.Machine) float64 {
	return max(laneHeight, min(crewPitch*float64(l.crews[m]), mostForCrews))
}

func (l layout) laneBottom(m constraint.Machine) float64 { return l.laneY(m) + l.laneHeight(m) }

// crewRow returns the top and the height of a crew's row. One that the machine lacks gets the nearest.
func (l layout) crewRow(m constraint.Machine, crew int) (y, height float64) {
	if l.crews[m] <= 1 {
		return l.laneY(m), laneHeight
	}
	pitch := l.laneHeight(m) / float64(l.crews[m])
	return l.laneY(m) + pitch*float64(min(max(crew, 1), l.crews[m])-1), pitch * 0.9
}

// reach lengthens the axis, by up to a factor, to take in times that lie past the
// schedule. Later ones would squeeze the jobs, so they are marked at the edge.
func (g *gantt) reach(factor float64) {
	limit := float64(g.x.high) * factor
	take := func(time int64) {
		if float64(time) <= limit {
			g.x.high = max(g.x.high, time)
		}
	}
	constraint.EachTime(g.in, ^constraint.Downtime, take)
	for _, old := range g.before {
		take(old.End)
	}
	g.dates = graduations(g.in.Calendar, g.x)
}

// arrange lays out the chart of a schedule.
func (g *gantt) arrange(flagged, mayHaveRows bool) {
	kinds := constraint.Of(g.in)
	releases, deadlines := kinds&constraint.Release != 0, kinds&constraint.Deadline != 0
	rows := releases || deadlines || kinds&constraint.After != 0 || len(g.before) > 0
	rows = rows && mayHaveRows && len(g.order) <= maxJobRows && g.pieces() <= maxPieces

	g.gutterWidth = 4*letter + 6
	g.fitLabels(g.in.Labels.M1, g.in.Labels.M2, g.in.Labels.Resource)
	y := g.arrangeTop(flagged)
	if releases && !rows {
		g.releaseY, y = y+stripHeight/2-2, y+stripHeight
		g.fitLabels(releaseName)
	}
	g.arrangeCrews()
	g.laneTop = y + 6
	y = g.laneBottom(constraint.M2)
	if deadlines && !rows {
		g.deadlineY, y = y+stripHeight/2+6, y+stripHeight
		g.fitLabels("deadline")
	}
	g.poolTop, g.poolBottom = y+44, y+44+poolHeight
	g.bottom = g.poolBottom
	if rows {
		g.arrangeRows(g.poolBottom + rulerHeight + 8)
	}
	g.height = int(g.bottom + rulerHeight)
}

func (g *gantt) arrangeCrews() {
	for _, m := range constraint.Machines {
		count := g.in.Constraints.Crews.On(m.Number())
		if g.crews[m] = min(count, int(mostForCrews/crewPitch)); count == 1 {
			continue
		}
		for _, j := range g.order {
			g.crews[m] = min(max(g.crews[m], *m.Crew(&g.schedule[j])), count)
		}
		g.fitLabels(fmt.Sprint(g.machine(m), " ", g.crews[m]))
	}
}

// arrangeTop leaves room for the flags of faults and the word "now", and returns the top of the grid.
func (g *gantt) arrangeTop(flagged bool) float64 {
	g.flagY, g.top = 9, 16
	if g.in.Constraints.Now > 0 {
		g.nowY = 12
		if flagged {
			g.flagY, g.top = g.flagY+stripHeight, g.top+stripHeight
		}
	}
	return g.top
}

func (g *gantt) arrangeRows(top float64) {
	g.rowsTop, g.bottom = top, top+g.rowPitch()*float64(len(g.order))
	for _, j := range g.order {
		g.gutterWidth = max(g.gutterWidth, (letter+1)*min(plain.Width(g.name(j)), labelWidth)+6)
	}
}

// fitLabels widens the gutter for names in bold.
func (c *canvas) fitLabels(labels ...string) {
	for _, label := range labels {
		c.gutterWidth = max(c.gutterWidth, (letter+2)*plain.Width(plain.Fit(label, labelWidth))+4)
	}
}
