package shopio

import (
	"encoding/csv"
	"io"
	"iter"
	"slices"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular"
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
	isProse  bool // a sentence, which no reader takes for a name
	isDate   bool // the text is a date, as package calendar writes it, or empty if a time has none
}

// written returns the text, with the apostrophe that keeps a name a name.
func (c cell) written(format input.Format) string {
	if c.isNumber || c.isDate || c.isProse && format == input.XLSX {
		return c.text
	}
	if text := tabular.Guard(c.text, format); text != c.text || !c.guarded {
		return text
	}
	return "'" + c.text
}

func word(text string) cell                     { return cell{text: text} }
func prose(text string) cell                    { return cell{text: text, isProse: true} }
func date(text string) cell                     { return cell{text: text, isDate: true} }
func decimal(text string) cell                  { return cell{text: text, isNumber: true} }
func number(scale shop.Scale, value int64) cell { return decimal(scale.Format(value)) }

func jobsSheet(in shop.Instance) sheet {
	header, withConstraints := constraintCells(in)
	return sheet{"Jobs", slices.Concat(jobKeys, header), func(yield func([]cell) bool) {
		time, units := in.TimeScale, in.ResourceScale
		var above tally
		for j, job := range in.Jobs {
			name, values := word(in.JobID(j)), figures{float64(job.P), float64(job.Q), float64(job.Alpha), float64(job.Beta)}
			name.guarded = above.needsGuard(name.text, values)
			above.add(values)
			p, q := number(time, job.P), number(time, job.Q)
			if !yield(withConstraints([]cell{name, p, q, number(units, job.Alpha), number(units, job.Beta)}, j)) {
				return
			}
		}
	}}
}

func writeCSV(w io.Writer, s sheet) error {
	out := csv.NewWriter(w)
	if err := out.Write(s.header); err != nil {
		return err
	}
	record := make([]string, len(s.header))
	for row := range s.rows {
		for i, c := range row {
			record[i] = c.written(input.CSV)
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
