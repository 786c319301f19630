package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

// ansiColours are the nearest of the 256 terminal colours to those of the SVG.
var ansiColours = [colours]int{110, 209, 222, 72, 217, 117, 142, 253}

// Terminal returns a Gantt chart of a valid schedule in at most width columns,
// or "" if the jobs are too many for that. A bar opens with '[', '·' is time for
// which M1 waits on the pool, and '#' is downtime. An operation too short for a
// column is '|'. Each other kind of constraint that is present has a line of marks.
func Terminal(in shop.Instance, schedule shop.Schedule, width int, coloured bool) string {
	const columnsPerJob, widest, widestLabel = 4, 120, 12
	for _, label := range []*string{&in.Labels.M1, &in.Labels.M2, &in.Labels.Resource} {
		*label = plain.Fit(*label, widestLabel)
	}
	t := textChart{words: wordsFor(in), makespan: schedule.Makespan()}
	if t.makespan == 0 || columnsPerJob*len(schedule) > widest {
		return ""
	}
	above, below := t.marks()
	gutter := max(plain.Width(t.machine(constraint.M1)), plain.Width(t.machine(constraint.M2)), plain.Width(t.resource())) + 1
	var crews [2]int
	for _, m := range constraint.Machines {
		if crews[m] = constraint.CrewsOn(in, m); crews[m] > 1 {
			gutter = max(gutter, plain.Width(fmt.Sprint(t.machine(m), " ", crews[m]))+1)
		}
	}
	for _, line := range slices.Concat(above, below) {
		gutter = max(gutter, len(line.name)+1)
	}
	t.columns = min(width, widest) - gutter - 2
	if columnsPerJob*len(schedule) > t.columns {
		return ""
	}
	if t.makespan <= int64(t.columns) {
		t.columns -= t.columns % int(t.makespan) // a whole number of columns for each unit of time
	}
	var out strings.Builder
	writeLine := func(name, text string) {
		out.WriteString(name + strings.Repeat(" ", gutter-plain.Width(name)) + strings.TrimRight(text, " ") + "\n")
	}
	for _, line := range above {
		writeLine(line.name, t.markLine(line.marks))
	}
	levels := slices.DeleteFunc(schedule.Levels(in), func(level shop.Level) bool { return level.Time > t.makespan })
	for m, rows := range t.lanes(sim.WithCrews(in, schedule, schedule), crews, levels, coloured) {
		for crew, cells := range rows {
			name := t.machine(constraint.Machine(m))
			if len(rows) > 1 {
				name = fmt.Sprint(name, " ", crew+1)
			}
			writeLine(name, strings.Join(cells, ""))
		}
	}
	for _, line := range below {
		writeLine(line.name, t.markLine(line.marks))
	}
	writeLine(t.resource(), sparkline(levels, t.columns, t.makespan))
	writeLine("", t.ends())
	const downtimeKey = "# is downtime"
	down := len(stopsUntil(in, constraint.M1, t.makespan)) + len(stopsUntil(in, constraint.M2, t.makespan))
	if down > 0 && len(downtimeKey) <= t.columns {
		writeLine("", downtimeKey)
	}
	return out.String()
}

// textChart spreads the time up to the makespan over its columns.
type textChart struct {
	words
	makespan int64
	columns  int
}

// column returns that of a time, or the last one for a time past the makespan.
func (t textChart) column(time int64) int {
	return int(math.Round(float64(min(time, t.makespan)) / float64(t.makespan) * float64(t.columns)))
}

func (t textChart) blankLine() []string { return slices.Repeat([]string{" "}, t.columns+1) }

// lanes returns a string for each column of each crew of each machine.
func (t textChart) lanes(schedule shop.Schedule, crews [2]int, levels []shop.Level, coloured bool) (lanes [2][][]string) {
	fill := func(row []string, piece shop.Piece, cell string, least int) {
		from := t.column(piece.Start)
		copy(row[from:], slices.Repeat([]string{cell}, max(least, t.column(piece.End)-from)))
	}
	rowOf := func(j int, m constraint.Machine) []string {
		return lanes[m][min(max(*m.Crew(&schedule[j]), 1), crews[m])-1]
	}
	for m, count := range crews {
		for range count {
			lanes[m] = append(lanes[m], t.blankLine())
		}
	}
	order := schedule.ByStart()
	for _, w := range waits(t.in, schedule, order, levels) {
		fill(rowOf(w.job, constraint.M1), w.Piece, "·", 0)
	}
	for _, m := range constraint.Machines {
		for _, stop := range stopsUntil(t.in, m, t.makespan) {
			for _, row := range lanes[m] {
				fill(row, stop.Piece, "#", 1)
			}
		}
	}
	for _, slivers := range []bool{false, true} {
		for _, j := range order {
			for _, m := range constraint.Machines {
				for _, piece := range *m.Pieces(&schedule[j]) {
					if from, to := t.column(piece.Start), t.column(piece.End); (from == to) == slivers {
						copy(rowOf(j, m)[from:], bar(t.in.JobID(j), to-from, ansiColours[t.colour(j)], coloured))
					}
				}
			}
		}
	}
	return lanes
}

// ends writes the first and the last time: as dates if there is room, or else as numbers.
func (t textChart) ends() string {
	start, end := t.clock.StartText(0), t.clock.EndText(t.makespan)
	if len(start)+len(end) >= t.columns {
		start, end = "0", t.in.TimeScale.Format(t.makespan)
	}
	return fmt.Sprintf("%s%*s", start, t.columns-len(start), end)
}

// bar returns a string for each column of a piece. A wide letter leaves the next one empty.
func bar(name string, width, colour int, coloured bool) []string {
	text := "|"
	if width > 1 {
		name = fitLabel(plain.Text(name), width-1)
		fill := "="
		if coloured {
			fill = " "
		}
		text = "[" + name + strings.Repeat(fill, width-1-plain.Width(name))
	}
	var cells []string
	for _, r := range text {
		cell := string(r)
		switch plain.Width(cell) {
		case 0:
			continue
		case 2:
			cells = append(cells, "")
		}
		if coloured {
			cell = fmt.Sprintf("\x1b[38;5;16;48;5;%dm%s\x1b[0m", colour, cell)
		}
		cells = append(cells, cell)
	}
	return cells
}

// sparkline shows the level of the pool in the middle of each column.
func sparkline(levels []shop.Level, columns int, makespan int64) string {
	heights := []rune(" ▁▂▃▄▅▆▇█")
	var most int64 = 1
	for _, level := range levels {
		most = max(most, level.Units)
	}
	line, at := make([]rune, columns), 0
	for c := range line {
		for at+1 < len(levels) && float64(levels[at+1].Time) <= (float64(c)+0.5)*float64(makespan)/float64(columns) {
			at++
		}
		line[c] = heights[int(math.Ceil(float64(levels[at].Units)/float64(most)*float64(len(heights)-1)))]
	}
	return strings.TrimRight(string(line), " ")
}
