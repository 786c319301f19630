package shopio

import (
	"iter"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/text/calendar"
)

// Cell says how one cell of a table of jobs was read.
type Cell struct {
	Job   int      // its index in the instance
	Row   int      // or the line of a text
	Field string   // what its column became, such as "deadline"
	Text  string   // what it holds; a workbook's date is in ISO 8601
	Value string   // what the instance has for it, as a date if there is a calendar; empty for no constraint
	Notes []string // what was moved, rounded or assumed
}

// Cells yields each filled cell that was read for a job, row by row. There are none without
// [ReadOptions.Keep], or if the jobs were not in a table. The instance must still have the same jobs.
func (c Config) Cells() iter.Seq[Cell] {
	return func(yield func(Cell) bool) {
		if c.kept == nil || c.kept.table == nil {
			return
		}
		table, clock := c.kept.table, calendar.Of(c.Instance)
		for j, row := range c.kept.jobRows {
			line := table.Line(int(row))
			_, number := table.Row(line)
			for column, value := range c.values(j, clock)[:table.Columns()] {
				field, text := allJobKeys[column], table.Cell(int(row), column)
				notes := table.RemarksAt[input.Spot{Line: line, What: field}]
				if table.Has(column) && text != "" && !yield(Cell{j, number, field, text, value, notes}) {
					return
				}
			}
		}
	}
}

// values has one for each of allJobKeys.
func (c Config) values(j int, clock calendar.Clock) []string {
	in := c.Instance
	time, units, job, constraints := in.TimeScale.Format, in.ResourceScale.Format, in.Jobs[j], in.Constraints.Of(j)
	values := []string{in.JobID(j), time(job.P), time(job.Q), units(job.Alpha), units(job.Beta)}
	for i, key := range jobTimeKeys {
		switch ticks := jobTimeKinds[i].Time(&constraints); {
		case ticks == nil:
			values = append(values, "")
		case key == deadlineKey:
			values = append(values, clock.EndText(*ticks))
		default:
			values = append(values, clock.StartText(*ticks))
		}
	}
	if values = append(values, afterCell(in, j, false).text, ""); constraints.LateCost != 0 {
		values[lateCostColumn] = in.Constraints.CostScale.Format(constraints.LateCost)
	}
	return values
}
