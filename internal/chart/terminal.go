package chart

import (
	"fmt"
	"math"
	"strings"

	"example.com/f2rp/internal/plain"
	"example.com/f2rp/shop"
)

// ansiColours are the nearest of the 256 terminal colours to those of the SVG.
var ansiColours = [colours]int{110, 209, 222, 72, 217, 117, 142, 253}

// Terminal returns a Gantt chart of a valid schedule in at most width columns,
// or "" if the jobs are too many for that. A bar opens with '[', and '·' is time
// for which M1 waits on the pool. An operation too short for a column is '|'.
func Terminal(in shop.Instance, schedule shop.Schedule, width int, coloured bool) string {
	const gutter, columnsPerJob, widest = len("pool "), 4, 120
	columns, makespan := min(width, widest)-gutter-2, schedule.Makespan()
	if makespan == 0 || columnsPerJob*len(schedule) > columns {
		return ""
	}
	if makespan <= int64(columns) {
		columns -= columns % int(makespan) // a whole number of columns for each unit of time
	}
	column := func(time int64) int { return int(math.Round(float64(time) / float64(makespan) * float64(columns))) }
	order, levels := schedule.ByStart(), schedule.Levels(in)
	var lanes [2][]string
	for machine := range lanes {
		lanes[machine] = strings.Split(strings.Repeat(" ", columns+1), "")
	}
	for _, w := range waits(in, schedule, order, levels) {
		copy(lanes[0][column(w.Start):], strings.Split(strings.Repeat("·", column(w.End)-column(w.Start)), ""))
	}
	for _, slivers := range []bool{false, true} {
		for place, j := range order {
			for machine, pieces := range [2][]shop.Piece{schedule[j].M1, schedule[j].M2} {
				for _, piece := range pieces {
					if from, to := column(piece.Start), column(piece.End); (from == to) == slivers {
						copy(lanes[machine][from:], bar(in.JobID(j), to-from, ansiColours[place%colours], coloured))
					}
				}
			}
		}
	}
	end := in.TimeScale.Format(makespan)
	return fmt.Sprintf("M1   %s\nM2   %s\npool %s\n     0%*s\n", strings.TrimRight(strings.Join(lanes[0], ""), " "), strings.TrimRight(strings.Join(lanes[1], ""), " "),
		sparkline(levels, columns, makespan), columns-1, end)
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
