package tabular

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular/internal/sheet"
)

// This file names the texts and layouts that people have and that are not read as a table.

var (
	looksYAML   = regexp.MustCompile(`(?m)^(jobs:\s*(\[|$)|initial_resource: |\s*- +\{? *\w+: )`)
	looksMarkup = regexp.MustCompile(`^\s*<[?!a-zA-Z]`)
)

// otherText says what a text seems to be if that is not a table, or returns "".
func otherText(f *input.File) string {
	switch start := f.Data[:min(len(f.Data), 16<<10)]; {
	case f.Format != input.CSV:
	case looksMarkup.Match(start):
		return "this is HTML or XML, which is not read; open it in a spreadsheet, and save it as .xlsx or CSV"
	case looksYAML.Match(start):
		return "this is YAML, which is not read; convert it to JSON with the same keys, in a file that ends in .json"
	}
	return ""
}

// otherLayout says what a table with no full header is, if that is plain, and on which line that shows.
func otherLayout(q request, nearest layout, all []layout) (line int, message string) {
	if len(q.options.Columns) > 0 || q.columns[1].Name != "p" {
		return 0, "" // the rest are tables of jobs, which the user has not described
	}
	for _, l := range all {
		if line := listOfOperations(l.top); line > 0 && (nearest.position(1) < 0 || nearest.position(2) < 0) {
			return line, "this table has a row for each operation, with its machine; " +
				"give each job one row, with the columns " + strings.Join(q.names(), ", ")
		}
		if line, message := benchmarkMatrix(l.top); message != "" && !nearest.usesAny() {
			return line, message
		}
	}
	return 0, ""
}

// listOfOperations returns the line of a header below which each job comes twice, on two machines, or 0.
func listOfOperations(top []sheet.Row) int {
	for i, r := range top {
		machine := slices.IndexFunc(r.Cells, func(c sheet.Cell) bool { return Squeeze(c.Text) == "machine" })
		if below := top[i+1:]; machine > 0 && len(below) > 1 && below[0].At(0).Filled() {
			isSameJob := func(other sheet.Row) bool {
				return other.At(0).Text == below[0].At(0).Text && other.At(machine).Text != below[0].At(machine).Text
			}
			if slices.ContainsFunc(below, isSameJob) {
				return r.Line
			}
		}
	}
	return 0
}

// benchmarkMatrix recognises the classic flow shop benchmarks: a line with the
// counts of jobs and of machines, and then the times, with no pool.
func benchmarkMatrix(top []sheet.Row) (line int, message string) {
	rows := slices.DeleteFunc(slices.Clone(top), func(r sheet.Row) bool { return len(numericPositions(r)) < len(r.Cells) })
	if len(rows) < 2 {
		return 0, ""
	}
	jobs, _ := strconv.Atoi(rows[0].At(0).Text)
	machines, _ := strconv.Atoi(rows[0].At(1).Text)
	counts, times := rows[0], rows[1:]
	width := len(times[0].Cells)
	isLong := len(top) == sampleDepth && jobs >= len(times)
	var remedy string
	switch rowPerJob := len(times) == jobs || isLong; {
	case rowPerJob && width == 2*machines && len(counts.Cells) < width:
		remedy = "replace this line with the header `machine p machine q`"
	case rowPerJob && width == machines && len(counts.Cells) == 2:
		remedy = "replace this line with the header `p q`"
	case len(times) >= machines && width == jobs && len(counts.Cells) != width && machines > 1:
		remedy = "keep only the two lines of times, and start the first with `p ` and the second with `q `"
	default:
		return 0, ""
	}
	if machines != 2 {
		remedy = "delete the times of all but two machines, " + remedy
	}
	return counts.Line, fmt.Sprintf("this looks like a flow shop benchmark of %d jobs on %d machines, with no header "+
		"and no pool; %s, then give --alpha 0 --beta 0 for no pool, or 1 and 1 for pallets", jobs, machines, remedy)
}
