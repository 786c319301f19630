package shopio

import (
	"math"
	"regexp"
	"slices"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular"
)

// statisticWords name rows of statistics other than totals. A job could be called Max
// or Median too, so it takes the numbers of the whole table to tell.
const (
	statisticWords = `min|max|minimum|maximum|lowest|highest|smallest|largest|shortest|longest|count|median|` +
		`var|variance|sd|std|std?[. ]*dev|standard deviation|m[ií]nimo|m[aá]ximo|最小|最大|` + averageWords
	// "Average" and "Mean" are not here, since they never name a job: see [tabular.IsSummary].
	averageWords = `avg|mittelwert|durchschnitt|moyenne|media|promedio|平均`
)

var (
	statisticName = regexp.MustCompile(`(?i)^(` + statisticWords + `)($|[\s.:(])`)
	averageName   = regexp.MustCompile(`(?i)^(` + averageWords + `)($|[\s.:(])`)
)

// isStatistic reports whether a name could be that of a row of statistics.
func isStatistic(name string) bool { return !tabular.IsSerial(name) && statisticName.MatchString(name) }

// statistic is a figure that people put below a table, for each column.
type statistic struct {
	name   string
	values figures
}

// statisticsOf returns the usual ones, or none if the jobs are all alike.
func statisticsOf(jobs []figures) []statistic {
	if !slices.ContainsFunc(jobs, func(job figures) bool { return job != jobs[0] }) {
		return nil
	}
	var least, greatest, mean, median, count, variance, deviation, wholeDeviation figures
	column, n := make([]float64, len(jobs)), len(jobs)
	for c := range quantities {
		var squares float64
		for j, job := range jobs {
			column[j] = job[c]
			mean[c] += job[c] / float64(n)
		}
		for _, value := range column {
			squares += (value - mean[c]) * (value - mean[c])
		}
		slices.Sort(column)
		least[c], greatest[c], median[c] = column[0], column[n-1], (column[(n-1)/2]+column[n/2])/2
		count[c], variance[c] = float64(n), squares/float64(n-1)
		deviation[c], wholeDeviation[c] = math.Sqrt(variance[c]), math.Sqrt(squares/float64(n))
	}
	return []statistic{
		{"least", least}, {"greatest", greatest}, {"average", mean}, {"median", median}, {"count", count},
		{"variance", variance}, {"standard deviation", deviation}, {"standard deviation", wholeDeviation},
	}
}

// whichStatistic returns what a row is, to the decimal places that it has, or "".
func (s *sieve) whichStatistic(row int, statistics []statistic) string {
	typed, values, _ := readQuantities(s.table, row)
	for _, candidate := range statistics {
		agrees := true
		for c, value := range values {
			margin := 1e-9 * value
			if typed[c].Places > 0 {
				margin += 0.5 / math.Pow10(int(typed[c].Places))
			}
			agrees = agrees && (!s.table.Has(pColumn+c) || math.Abs(value-candidate.values[c]) <= margin)
		}
		if agrees {
			return "the " + candidate.name + " of the other rows"
		}
	}
	return ""
}

// judgeStatistics refuses a row whose name and numbers both say that it is a
// statistic. It notes one whose name says so, or a last row whose numbers do.
func (s *sieve) judgeStatistics() {
	var named []int
	for _, row := range s.jobRows {
		if isStatistic(s.name(int(row))) {
			named = append(named, int(row))
		}
	}
	doubtful := named
	if n := len(s.jobRows); named == nil && n > 3 && n <= keptByHand {
		last := int(s.jobRows[n-1])
		if name := s.name(last); name != "" && name[0] != '\'' && !tabular.IsSerial(name) {
			doubtful = []int{last}
		}
	}
	if doubtful == nil {
		return
	}
	var others []figures
	for _, row := range s.jobRows {
		if _, isDoubtful := slices.BinarySearch(doubtful, int(row)); !isDoubtful {
			_, values, _ := readQuantities(s.table, int(row))
			others = append(others, values)
		}
	}
	statistics := statisticsOf(others)
	for _, row := range doubtful {
		switch what := s.whichStatistic(row, statistics); {
		case what != "" && named != nil:
			s.refuse(row, "is "+what)
		case what != "":
			s.table.Note("the last row, " + input.Quote(s.name(row)) + ", was read as a job, though it is " + what)
		case named != nil:
			s.table.RemarkRow("rows named like statistics were read as jobs", row, s.name(row))
		}
	}
}
