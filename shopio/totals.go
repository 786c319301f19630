package shopio

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular"
)

// figures are the quantities of a row, or their sums. An empty cell is NaN.
type figures [4]float64

// noSum stands for a cell that is not a number, and so equals no sum.
const noSum = -1

// readQuantities reads a row without recording what is wrong with it. A column that the table lacks is 0.
func readQuantities(table *tabular.Table, row int) (values [4]literal.Decimal, f figures, wellFormed bool) {
	wellFormed = true
	for c := range values {
		if !table.Has(pColumn + c) {
			continue
		}
		value, err := table.Number(row, pColumn+c)
		switch {
		case err == nil && value.Units >= 0:
			values[c], f[c] = value, float64(value.Units)/math.Pow10(int(value.Places))
		case table.IsBlank(row, pColumn+c):
			f[c], wellFormed = math.NaN(), false
		default:
			f[c], wellFormed = noSum, false
		}
	}
	return values, f, wellFormed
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
	for c, value := range job {
		if math.IsNaN(value) || value == noSum {
			value = 0
		}
		t.all[c] += value
		t.group[c] += value
	}
	t.jobs, t.inGroup = t.jobs+1, t.inGroup+1
}

func (t *tally) mean() (mean figures) {
	for c, sum := range t.all {
		mean[c] = sum / float64(max(1, t.jobs))
	}
	return mean
}

// addsUpTo reports whether a row is the sum of at least least jobs: all above it, or those since the last totals.
func (t *tally) addsUpTo(row figures, least int) bool {
	return t.jobs >= least && row.agrees(t.all) || t.inGroup >= least && row.agrees(t.group)
}

// averagesBelowTotals reports whether a row follows a row of totals, and is the average of the jobs.
func (t *tally) averagesBelowTotals(row figures) bool {
	return t.jobs > 0 && t.inGroup == 0 && row.agrees(t.mean())
}

// suspects reports whether a row adds up by more than chance, under a name that could mean it.
func (t *tally) suspects(name string, row figures) bool {
	if tabular.IsSerial(name) || row == (figures{}) || slices.ContainsFunc(row[:], math.IsNaN) {
		return false
	}
	return t.addsUpTo(row, 2) || t.jobs >= 2 && t.averagesBelowTotals(row)
}

// sieve tells the jobs of a table from the rows that sum them up. A row is passed
// over only if its name and its numbers agree that it is a total. Where they
// disagree, that is a problem of the file.
type sieve struct {
	table *tabular.Table
	tally
	jobRows []int32
	parents map[int]bool // the rows that sum up those below them
}

// keptByHand is the most rows among which somebody would type sums of their own.
const keptByHand = 10_000

func newSieve(table *tabular.Table) *sieve {
	s := &sieve{table: table, jobRows: make([]int32, 0, table.Len())}
	var rows []outlineRow
	for row := 0; row < table.Len() && table.Len() <= keptByHand; row++ {
		_, values, _ := readQuantities(table, row)
		rows = append(rows, outlineRow{s.name(row), values, table.Level(row)})
	}
	s.parents = parentsOf(rows)
	return s
}

func (s *sieve) name(row int) string { return cmp.Or(s.table.Cell(row, idColumn), s.table.Label(row)) }

// jobName returns the name of the job in a row, or false if the row must not be taken for one.
func (s *sieve) jobName(row int, values figures) (string, bool) {
	table, name := s.table, s.name(row)
	called := tabular.IsSummary(name)
	switch {
	case s.isTotal(row, values, called):
		table.Skip(row, name)
	case s.isAverageOfTotals(row, values):
		table.RemarkRow("averages below the totals were left out", row, name)
	case called && s.jobs > 1 && values.agrees(s.mean()):
		s.refuse(row, "is the average of the other rows")
	case called:
		s.refuse(row, "looks like a summary, but is not the sum of the other rows")
	case s.parents[row] && table.Level(row+1) > table.Level(row) && !s.hasConstraints(row):
		table.RemarkRow("rows that sum up the group below them were left out", row, name)
	case s.isBare(row):
		table.Add(table.Line(row), "the row "+input.Quote(name)+" has no numbers; delete it if it is a note, or fill it in")
	case !table.Has(idColumn) && name == "" && row == table.Len()-1 && s.suspects(name, values):
		table.Add(table.Line(row), "the last row is the sum of the others; "+
			"delete it if it is a total, or add a column of ids")
	case strings.HasPrefix(name, "'"):
		return s.keep(row, values), true
	case s.parents[row]:
		s.refuse(row, "is the sum of the rows below it")
	case name != "" && s.suspects(name, values) && !s.addsUpByChance(row, values):
		s.refuse(row, "is the sum of the rows above")
	default:
		if table.Level(row+1) > table.Level(row) {
			table.RemarkRow("rows that head a group, and are not its sum, were read as jobs", row, name)
		}
		return s.keep(row, values), true
	}
	s.group, s.inGroup = figures{}, 0
	return "", false
}

// addsUpByChance reports whether a row is one of a series with the job above it, as lots of 10, 20 and 30 are.
func (s *sieve) addsUpByChance(row int, values figures) bool {
	above := int(s.jobRows[len(s.jobRows)-1])
	if isNamedAlike(s.name(above), s.name(row)) {
		return true
	}
	if _, other, _ := readQuantities(s.table, above); !values.isMultipleOf(other) || !s.addsUpTo(values, 2) {
		return false
	}
	s.table.RemarkRow("rows that are the sum of those above, and in proportion to them, were read as jobs", row, s.name(row))
	return true
}

func (s *sieve) hasConstraints(row int) bool {
	for column := firstTimeColumn; column < s.table.Columns(); column++ {
		if !tabular.IsNone(s.table.Cell(row, column)) {
			return true
		}
	}
	return false
}

func (s *sieve) isTotal(row int, values figures, called bool) bool {
	switch {
	case called && s.jobs == 0:
		return values.agrees(s.sumBelow(row))
	case called || tabular.IsSummary(s.table.Label(row)):
		return s.addsUpTo(values, 1)
	}
	return s.isNameless(row, values) && s.addsUpTo(values, 2)
}

// isAverageOfTotals reports whether a row is the average that goes with the totals right above it.
func (s *sieve) isAverageOfTotals(row int, values figures) bool {
	if !s.averagesBelowTotals(values) {
		return false
	}
	name := s.name(row)
	called := tabular.IsSummary(name) || tabular.IsSummary(s.table.Label(row))
	return called || averageName.MatchString(name) && !s.isBare(row) || s.jobs > 1 && s.isNameless(row, values)
}

// isNameless reports whether a row has a number above 0, and nothing in the column of names.
func (s *sieve) isNameless(row int, values figures) bool {
	isPositive := func(value float64) bool { return value > 0 }
	return s.table.Has(idColumn) && s.table.Cell(row, idColumn) == "" && slices.ContainsFunc(values[:], isPositive)
}

// isBare reports whether a row has nothing in any column of numbers.
func (s *sieve) isBare(row int) bool {
	for c := range quantities {
		if s.table.Cell(row, pColumn+c) != "" {
			return false
		}
	}
	return true
}

// keep counts a row as a job, and returns its id without an apostrophe that only says that it is one.
func (s *sieve) keep(row int, values figures) string {
	id := s.table.Name(row, idColumn)
	if rest, marked := strings.CutPrefix(s.table.Cell(row, idColumn), "'"); marked && (s.parents[row] || s.needsGuard(rest, values)) {
		id = strings.Clone(rest)
	}
	s.add(values)
	s.jobRows = append(s.jobRows, int32(row))
	return id
}

// needsGuard reports whether a job would be doubted if no apostrophe stood before its name.
func (t *tally) needsGuard(name string, job figures) bool {
	return isStatistic(strings.TrimLeft(name, "'")) || t.suspects(name, job)
}

func (s *sieve) refuse(row int, problem string) {
	remedy := "delete the row, or put an apostrophe before its name if it is a job"
	if s.table.Format == input.XLSX {
		remedy += " (type two, since a spreadsheet drops the first)"
	}
	s.table.Add(s.table.Line(row), input.Quote(s.name(row))+" "+problem+"; "+remedy)
}

// sumBelow sums the jobs under a row of totals that stands at the top.
func (s *sieve) sumBelow(top int) figures {
	if top > 2 {
		return figures{noSum} // far enough down that summing again and again would be slow
	}
	var below tally
	for row := top + 1; row < s.table.Len(); row++ {
		if !tabular.IsSummary(s.name(row)) {
			_, values, _ := readQuantities(s.table, row)
			below.add(values)
		}
	}
	return below.all
}
