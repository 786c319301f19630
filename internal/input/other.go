package input

import (
	"archive/zip"
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file names the kinds of file that people have and that are not read.

const (
	saveAs    = "; save it as .xlsx or CSV"
	copyTable = "; copy its table into a spreadsheet, and save that as .xlsx or CSV"
	unpack    = "; unpack it, and give the file inside"
)

// mark is a sign of a kind of file, and the message for that kind.
type mark struct{ sign, message string }

// firstBytes are how files begin.
var firstBytes = []mark{
	{"\xd0\xcf\x11\xe0", "this is an old .xls workbook, or one with a password; save it as plain .xlsx or CSV"},
	{"%PDF-", "this is a PDF document" + copyTable},
	{`{\rtf`, "this is a document in Rich Text" + copyTable},
	{"\x1f\x8b", "this is packed with gzip" + unpack},
	{"\xfd7zXZ", "this is packed with xz" + unpack},
	{"7z\xbc\xaf", "this is a 7-Zip archive" + unpack},
	{"PAR1\x15", "this is a Parquet file; export its table as CSV"},
	{"SQLite format 3\x00", "this is an SQLite database; export its table as CSV"},
}

// zipParts are how the paths in zip archives end. A workbook has no message.
var zipParts = []mark{
	{"workbook.bin", "this is a binary .xlsb workbook" + saveAs},
	{"word/document.xml", "this is a Word document" + copyTable},
	{"ppt/presentation.xml", "this is a PowerPoint presentation" + copyTable},
	{"[content_types].xml", ""},
	{"workbook.xml", ""},
	{"content.xml", "this is an OpenDocument file, such as LibreOffice's .ods" + saveAs},
	{".iwa", "this is a file of Apple's Numbers; export it as .xlsx or CSV"},
	{".xml", ""},
}

// otherBinary says what a file is if that is plain from its bytes and it is not read, or returns "".
func otherBinary(data []byte) string {
	for _, m := range firstBytes {
		if bytes.HasPrefix(data, []byte(m.sign)) {
			return m.message
		}
	}
	if !bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return ""
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return "" // reading it as a workbook says that it is damaged
	}
	for _, m := range zipParts {
		hasSign := func(part *zip.File) bool { return strings.HasSuffix(strings.ToLower(part.Name), m.sign) }
		if slices.ContainsFunc(archive.File, hasSign) {
			return m.message
		}
	}
	return "this is a zip archive" + unpack
}

var (
	looksYAML   = regexp.MustCompile(`(?m)^(jobs:\s*(\[|$)|initial_resource: |\s*- +\{? *\w+: )`)
	looksMarkup = regexp.MustCompile(`^\s*<[?!a-zA-Z]`)
)

func isFenced(text []byte) bool {
	text, fence := bytes.TrimSpace(text), []byte("```")
	return bytes.HasPrefix(text, fence) && bytes.HasSuffix(text, fence)
}

// otherText says what a text seems to be if that is not a table, or returns "".
func (f *File) otherText() string {
	switch start := f.data[:min(len(f.data), 16<<10)]; {
	case f.Format != CSV:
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
func listOfOperations(top []row) int {
	for i, r := range top {
		machine := slices.IndexFunc(r.cells, func(c cell) bool { return squeeze(c.text) == "machine" })
		if below := top[i+1:]; machine > 0 && len(below) > 1 && below[0].at(0).filled() {
			isSameJob := func(other row) bool {
				return other.at(0).text == below[0].at(0).text && other.at(machine).text != below[0].at(machine).text
			}
			if slices.ContainsFunc(below, isSameJob) {
				return r.line
			}
		}
	}
	return 0
}

// benchmarkMatrix recognises the classic flow shop benchmarks: a line with the
// counts of jobs and of machines, and then the times, with no pool.
func benchmarkMatrix(top []row) (line int, message string) {
	rows := slices.DeleteFunc(slices.Clone(top), func(r row) bool { return len(numericPositions(r)) < len(r.cells) })
	if len(rows) < 2 {
		return 0, ""
	}
	jobs, _ := strconv.Atoi(rows[0].at(0).text)
	machines, _ := strconv.Atoi(rows[0].at(1).text)
	counts, times := rows[0], rows[1:]
	width := len(times[0].cells)
	isLong := len(top) == sampleDepth && jobs >= len(times)
	var remedy string
	switch rowPerJob := len(times) == jobs || isLong; {
	case rowPerJob && width == 2*machines && len(counts.cells) < width:
		remedy = "replace this line with the header `machine p machine q`"
	case rowPerJob && width == machines && len(counts.cells) == 2:
		remedy = "replace this line with the header `p q`"
	case len(times) >= machines && width == jobs && len(counts.cells) != width && machines > 1:
		remedy = "keep only the two lines of times, and start the first with `p ` and the second with `q `"
	default:
		return 0, ""
	}
	if machines != 2 {
		remedy = "delete the times of all but two machines, " + remedy
	}
	return counts.line, fmt.Sprintf("this looks like a flow shop benchmark of %d jobs on %d machines, with no header "+
		"and no pool; %s, then give --alpha 0 --beta 0 for no pool, or 1 and 1 for pallets", jobs, machines, remedy)
}
