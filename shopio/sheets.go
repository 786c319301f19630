package shopio

import (
	"iter"
	"slices"
	"strconv"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/shop"
)

// sheet is a table on its way to CSV or xlsx.
type sheet struct {
	name   string
	header []string
	rows   iter.Seq[[]cell]
}

// cell is text, or a number in plain decimal form. The zero value is empty.
type cell struct {
	text     string
	isNumber bool
	guarded  bool // a name that needs an apostrophe whatever it says
	isProse  bool // a sentence in a workbook, which no reader takes for a name
}

// written returns the text, with the apostrophe that keeps a name a name.
func (c cell) written(format input.Format) string {
	if c.isNumber || c.isProse {
		return c.text
	}
	if text := input.Guard(c.text, format); text != c.text || !c.guarded {
		return text
	}
	return "'" + c.text
}

func word(text string) cell                     { return cell{text: text} }
func decimal(text string) cell                  { return cell{text: text, isNumber: true} }
func number(scale shop.Scale, value int64) cell { return decimal(scale.Format(value)) }

func jobsSheet(in shop.Instance) sheet {
	return sheet{"Jobs", jobKeys, func(yield func([]cell) bool) {
		time, units := in.TimeScale, in.ResourceScale
		var above tally
		for j, job := range in.Jobs {
			name, values := word(in.JobID(j)), figures{float64(job.P), float64(job.Q), float64(job.Alpha), float64(job.Beta)}
			name.guarded = above.needsGuard(name.text, values)
			above.add(values)
			p, q := number(time, job.P), number(time, job.Q)
			if !yield([]cell{name, p, q, number(units, job.Alpha), number(units, job.Beta)}) {
				return
			}
		}
	}}
}

// scheduleSheet has a row for each job, and further rows for further pieces.
func scheduleSheet(in shop.Instance, schedule shop.Schedule) sheet {
	return sheet{"Schedule", []string{"id", "m1_start", "m1_end", "m2_start", "m2_end"}, func(yield func([]cell) bool) {
		for _, j := range schedule.ByStart() {
			timing := schedule[j]
			for i := range max(len(timing.M1), len(timing.M2)) {
				row := []cell{word(in.JobID(j)), {}, {}, {}, {}}
				for machine, pieces := range [2][]shop.Piece{timing.M1, timing.M2} {
					if i < len(pieces) {
						row[1+2*machine] = number(in.TimeScale, pieces[i].Start)
						row[2+2*machine] = number(in.TimeScale, pieces[i].End)
					}
				}
				if !yield(row) {
					return
				}
			}
		}
	}}
}

func poolSheet(in shop.Instance, r shop.Result) sheet {
	in.InitialResource = r.InitialResource
	return sheet{"Pool", []string{"time", "level"}, func(yield func([]cell) bool) {
		for _, level := range r.Schedule.Levels(in) {
			if !yield([]cell{number(in.TimeScale, level.Time), number(in.ResourceScale, level.Units)}) {
				return
			}
		}
	}}
}

func summarySheet(in shop.Instance, r shop.Result) sheet {
	rows := openingRows(in, r.Mode, r.Engine, r.Status)
	if r.Status != shop.Infeasible {
		rows = append(rows,
			[]cell{word("makespan"), number(in.TimeScale, r.Makespan)},
			[]cell{word("lower_bound"), number(in.TimeScale, r.LowerBound)},
			[]cell{word("gap"), decimal(strconv.FormatFloat(r.Gap(), 'f', 6, 64))})
	}
	rows = append(rows,
		[]cell{word("stopped_by"), word(string(r.StoppedBy))},
		[]cell{word("initial_resource"), number(in.ResourceScale, r.InitialResource)},
		[]cell{word("minimum_resource"), number(in.ResourceScale, r.MinimumResource)},
		[]cell{word("seconds"), decimal(seconds(r.Elapsed))})
	if d := r.Deadline; d != nil {
		rows = append(rows,
			[]cell{word("resource_status"), word(string(r.ResourceStatus()))},
			[]cell{word("deadline"), number(in.TimeScale, d.Time)},
			[]cell{word("shortest_makespan"), number(in.TimeScale, d.Shortest)})
		if r.Status != shop.Infeasible {
			rows = append(rows, []cell{word("resource_lower_bound"), number(in.ResourceScale, d.ResourceLowerBound)})
		}
	}
	return keyValueSheet(rows, r.Notes)
}

func openingRows(in shop.Instance, mode shop.Mode, engine shop.Engine, status shop.Status) [][]cell {
	return [][]cell{
		{word("instance"), word(in.Name)},
		{word("jobs"), number(0, int64(len(in.Jobs)))},
		{word("mode"), word(mode.String())},
		{word("engine"), word(engine.String())},
		{word("status"), word(string(status))},
	}
}

func keyValueSheet(rows [][]cell, notes []string) sheet {
	for _, note := range notes {
		rows = append(rows, []cell{word("note"), {text: note, isProse: true}})
	}
	return sheet{"Summary", []string{"key", "value"}, slices.Values(rows)}
}
