package shopio

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
)

// figures are the quantities of a row, or their sums. An empty cell is NaN.
type figures [4]float64

func (f *figures) add(row figures, times float64) {
	for c := range f {
		f[c] += times * row[c]
	}
}

// agrees reports whether every cell of a row that is not empty equals its sum.
func (f figures) agrees(sums figures) bool {
	for c, value := range f {
		if !math.IsNaN(value) && math.Abs(value-sums[c]) > 1e-9*sums[c] {
			return false
		}
	}
	return true
}

// tally sums up the jobs above a row, in all and since the last row of totals.
type tally struct {
	all, group    figures
	jobs, inGroup int
}

func (t *tally) add(job figures) {
	t.all.add(job, 1)
	t.group.add(job, 1)
	t.jobs, t.inGroup = t.jobs+1, t.inGroup+1
}

// explains reports whether a row is the sum of at least least jobs above it, or
// their average right after a row of totals.
func (t *tally) explains(row figures, least int) bool {
	var mean figures
	mean.add(t.all, 1/float64(max(1, t.jobs)))
	return t.jobs >= least && (row.agrees(t.all) || t.inGroup == 0 && row.agrees(mean)) || t.inGroup >= least && row.agrees(t.group)
}

// suspects reports whether a row adds up by more than chance, under a name that could mean it.
func (t *tally) suspects(name string, row figures) bool {
	return !input.IsSerial(name) && row != (figures{}) && !slices.ContainsFunc(row[:], math.IsNaN) && t.explains(row, 2)
}

func figuresOf(table *input.Table, row int) (f figures) {
	for c := range f {
		switch value, err := table.Number(row, c+1); {
		case table.Cell(row, c+1) == "":
			f[c] = math.NaN()
		case err == nil:
			f[c] = approximate(value)
		default:
			f[c] = -1 // which is no sum
		}
	}
	return f
}

func approximate(d input.Decimal) float64 { return float64(d.Units) / math.Pow10(int(d.Places)) }

// jobName returns the name of the job in a row, or false if the row must not be
// taken for one. It is passed over in silence only if its name and its numbers
// agree that it is a total. Where they disagree, that is a problem of the file.
func (t *tally) jobName(table *input.Table, row int) (string, bool) {
	id, label, values := table.Cell(row, 0), table.Label(row), figuresOf(table, row)
	name, line := cmp.Or(id, label), table.Line(row)
	hint := "delete the row, or put an apostrophe before its name if it is a job"
	switch called := input.IsSummary(name); {
	case (called || input.IsSummary(label)) && t.explains(values, 1), called && t.jobs == 0 && values.agrees(sumBelow(table, row)):
	case table.Has(0) && id == "" && t.explains(values, 2) && slices.ContainsFunc(values[:], func(v float64) bool { return v > 0 }):
	case called:
		table.Add(line, input.Quote(name)+" looks like a summary, but is not the sum of the other rows; "+hint)
	case !slices.ContainsFunc(values[:], func(v float64) bool { return !math.IsNaN(v) }):
		table.Add(line, "the row "+input.Quote(name)+" has no numbers; delete it if it is a note, or fill it in")
	case !table.Has(0) && name == "":
		if row < table.Len()-1 || !t.suspects(name, values) {
			return "", true
		}
		table.Add(line, "the last row is the sum of the others; delete it if it is a total, or add a column of ids")
	case !t.suspects(name, values):
		return table.Name(row, 0), true
	case strings.HasPrefix(name, "'"):
		return strings.TrimPrefix(id, "'"), true
	default:
		table.Add(line, input.Quote(name)+" is the sum of the rows above; "+hint)
	}
	t.group, t.inGroup = figures{}, 0
	return "", false
}

// sumBelow sums the jobs under a row of totals that stands at the top.
func sumBelow(table *input.Table, top int) (sums figures) {
	if top > 2 {
		return figures{-1} // far enough down that summing again and again would be slow
	}
	for row := top + 1; row < table.Len(); row++ {
		if !input.IsSummary(cmp.Or(table.Cell(row, 0), table.Label(row))) {
			sums.add(figuresOf(table, row), 1)
		}
	}
	return sums
}
