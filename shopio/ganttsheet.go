package shopio

import (
	"slices"
	"time"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// This file draws a Gantt chart in the cells of a sheet, which prints from any spreadsheet, over as many pages as it needs.

const (
	mostGanttJobs    = 2000
	mostGanttColumns = 120
	ganttWidth       = 130.0 // of all those columns, in digits
	deadlineMark     = "|"
)

// stageColours differ in grey too.
var stageColours = [2]string{"F6CB8C", "5B94C9"}

// gantt is the axis of a chart: each column stands for step ticks.
type gantt struct {
	dates
	step    int64
	columns int
}

func ganttOf(in shop.Instance, makespan int64) gantt {
	g := gantt{dates: datesOf(in), step: (makespan + mostGanttColumns - 1) / mostGanttColumns}
	if !g.Dated() { // so that the labels are round numbers
		round := int64(1)
		for i := 0; round < g.step; i++ {
			round = round * [...]int64{4, 5, 4}[i%3] / 2 // 1, 2, 5, 10, 20, ...
		}
		g.step = round
	}
	g.columns = int((makespan + g.step - 1) / g.step)
	return g
}

// column returns the boundary between columns that is nearest to a time.
func (g gantt) column(tick int64) int { return int((tick + g.step/2) / g.step) }

// labels has a text for each column in which a period begins, if there is room for it.
func (g gantt) labels() []string {
	labels, width := make([]string, g.columns), ganttWidth/float64(g.columns)
	first, _ := g.Begins(0)
	last, isDated := g.Begins(int64(g.columns) * g.step)
	layout := "2 Jan 15:04"
	for _, period := range []struct {
		days   time.Duration
		layout string
	}{{3, "2 Jan 2006"}, {150, "Jan 2006"}, {1500, "2006"}} {
		if last.Sub(first) > period.days*24*time.Hour {
			layout = period.layout
		}
	}
	free, previous := 0, "" // the first column that no label runs into, and the last column's period
	for c := range labels {
		text, isRound := g.scale.Format(int64(c)*g.step), c%5 == 0 || g.columns <= 25
		if isDated {
			moment, _ := g.Begins(int64(c) * g.step)
			text = moment.Format(layout)
			isRound, previous = text != previous, text
		}
		room := int(float64(len(text)+1)/width) + 1
		if isRound && c >= free && c+room <= g.columns+1 {
			labels[c], free = text, c+room
		}
	}
	return labels
}

// ganttSheet has a row for each job. The makespan must be above 0.
func ganttSheet(in shop.Instance, r shop.Result) sheet {
	g := ganttOf(in, r.Makespan)
	labels := g.labels()
	first, second := stageNames(in)
	legend := []cell{
		{text: first, isProse: true, look: look{fill: stageColours[0]}},
		{text: second, isProse: true, look: look{fill: stageColours[1]}},
	}
	if summary.HasDeadlines(in) {
		legend = append(legend, prose(deadlineMark+" deadline"))
	}
	s := sheet{name: "Chart", above: titleRows(in, r), header: slices.Concat([]string{"Job", "Start", "End"}, labels), forPeople: true}
	s.above[2] = legend
	s.rows = func(yield func([]cell) bool) {
		for _, j := range r.Schedule.ByStart() {
			timing := r.Schedule[j]
			start, end := g.inPlace(timing.Start(), g.StartDate), g.inPlace(timing.End(), g.EndDate)
			end.look.isBold = constraint.Tardiness(in, r.Schedule, j) > 0
			if !yield(append([]cell{word(in.JobID(j)), start, end}, g.bars(timing, in.Constraints.Of(j).Deadline, labels)...)) {
				return
			}
		}
	}
	const leastForLegend = 12
	for _, width := range s.fittingWidths(len(s.header) - g.columns) {
		s.widths = append(s.widths, max(width, leastForLegend))
	}
	s.widths = append(s.widths, slices.Repeat([]float64{ganttWidth / float64(g.columns)}, g.columns)...)
	return s
}

// bars fills at least one cell for each piece that has a length.
func (g gantt) bars(timing shop.Timing, deadline *int64, labels []string) []cell {
	cells := make([]cell, g.columns)
	for c, label := range labels {
		cells[c].look.isRuled = label != ""
	}
	free := 0 // the first column after stage 1
	for machine, pieces := range [2][]shop.Piece{timing.M1, timing.M2} {
		earliest := free
		for _, piece := range pieces {
			from := min(max(g.column(piece.Start), earliest), g.columns-1)
			for c := from; piece.End > piece.Start && c < g.columns && (c == from || c < g.column(piece.End)); c++ {
				cells[c].look, free = look{fill: stageColours[machine]}, c+1
			}
		}
	}
	if deadline != nil && g.column(*deadline) <= g.columns {
		at := g.column(*deadline)
		if timing.End() <= *deadline {
			at = max(at, free)
		}
		mark := &cells[min(at, g.columns-1)]
		mark.text, mark.look.isBold = deadlineMark, true
	}
	return cells
}
