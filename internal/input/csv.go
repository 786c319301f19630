package input

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"iter"
	"regexp"
	"unicode/utf8"
)

// maxCells is a spreadsheet's own limit on the width of a row.
const maxCells = 16384

var separatorLine = regexp.MustCompile(`(?i)^"?sep=(.)"?[,;\t ]*\n`)

// delimited returns the text once for each delimiter that it may have, named
// after that delimiter. The right one is the one that yields a header.
func (f *File) delimited() []sheet {
	delimiters := []rune{',', ';', '\t', '|'}
	if match := separatorLine.FindSubmatch(f.data[:min(len(f.data), 256)]); match != nil {
		declared, _ := utf8.DecodeRune(match[1])
		delimiters = []rune{declared}
	}
	var sheets []sheet
	for _, delimiter := range delimiters {
		sheets = append(sheets, sheet{name: string(delimiter), rows: csvRows(f.data, delimiter)})
	}
	return sheets
}

func csvRows(data []byte, delimiter rune) iter.Seq2[sheetRow, error] {
	return func(yield func(sheetRow, error) bool) {
		line := 0
		for text := range bytes.Lines(data) {
			if line++; len(text) > maxCells && bytes.Count(text, []byte(string(delimiter))) > maxCells {
				yield(sheetRow{line: line}, errors.New("the row has more than 16384 cells; check the line ends"))
				return
			}
		}
		reader := csv.NewReader(bytes.NewReader(data))
		reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = delimiter, -1, true
		reader.TrimLeadingSpace = delimiter != '\t' && delimiter != ' '
		for {
			start := reader.InputOffset()
			cells, err := reader.Read()
			switch syntax, isSyntax := errors.AsType[*csv.ParseError](err); {
			case errors.Is(err, io.EOF):
				return
			case isSyntax:
				line = syntax.StartLine
				cells, err = reread(data[start:reader.InputOffset()], reader, syntax)
			case err != nil:
				yield(sheetRow{line: 1}, errors.New("the delimiter cannot be used; use a comma, a semicolon or a tab"))
				return
			default:
				line, _ = reader.FieldPos(0)
			}
			if (err != nil || !blank(cells)) && !yield(sheetRow{line: line, cells: cells}, err) {
				return
			}
		}
	}
}

// spaceAfterQuote is white space between a closing quote and the end of its cell.
var spaceAfterQuote = regexp.MustCompile(`" +([,;\t|\n]|$)`)

// reread gives a row with stray quotes, such as 6" pipe, a second reading. It is
// held to one line, so that an unclosed quote cannot swallow the rows below.
func reread(row []byte, strict *csv.Reader, syntax *csv.ParseError) ([]string, error) {
	reader := csv.NewReader(bytes.NewReader(spaceAfterQuote.ReplaceAll(row, []byte(`"$1`))))
	reader.Comma, reader.TrimLeadingSpace = strict.Comma, strict.TrimLeadingSpace
	reader.LazyQuotes = errors.Is(syntax.Err, csv.ErrBareQuote)
	cells, err := reader.Read()
	if err != nil || syntax.Line != syntax.StartLine {
		return nil, errors.New("a quote is not closed; close it, and double any quote inside a quoted cell")
	}
	return cells, nil
}
