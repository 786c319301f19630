package input

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// maxCells is a spreadsheet's own limit on the width of a row.
const maxCells = 16384

var separatorLine = regexp.MustCompile(`(?i)^"?sep=(.)"?[,;\t ]*\n`)

// delimited returns the text once for each delimiter that it may have. The right
// one is the one that yields a header.
func (f *File) delimited() []sheet {
	if match := separatorLine.FindSubmatch(f.data[:min(len(f.data), 256)]); match != nil {
		declared, _ := utf8.DecodeRune(match[1])
		return []sheet{{delimiter: declared, rows: csvRows(f.data, declared)}}
	}
	var sheets []sheet
	for _, delimiter := range ",;\t|" {
		sheets = append(sheets, sheet{delimiter: delimiter, rows: csvRows(f.data, delimiter)})
	}
	for _, word := range []*regexp.Regexp{oneWord, severalWords} {
		sheets = append(sheets, sheet{delimiter: spaces, rows: spacedRows(f.data, word)})
	}
	return sheets
}

// spaces is the delimiter of a text whose cells stand apart by any run of white space.
const spaces rune = -1

// A cell of such a text is in quotes or is one word. If the columns are two spaces apart, it may be several.
var (
	oneWord      = regexp.MustCompile(`"(?:[^"]|"")*"|\S+`)
	severalWords = regexp.MustCompile(`"(?:[^"]|"")*"|\S+(?: \S+)*`)
)

var errTooWide = errors.New("the row has more than 16384 cells; check the line ends")

func spacedRows(data []byte, word *regexp.Regexp) iter.Seq2[row, error] {
	return func(yield func(row, error) bool) {
		var r row
		for text := range bytes.Lines(data) {
			r.line++
			words := word.FindAllString(string(text), maxCells+1)
			if len(words) > maxCells {
				yield(r, errTooWide)
				return
			}
			if len(words) > 0 && words[0] == "#" {
				words = words[1:] // NumPy writes its header as a comment
			}
			for i, w := range words {
				if len(w) > 1 && w[0] == '"' && w[len(w)-1] == '"' {
					words[i] = strings.ReplaceAll(w[1:len(w)-1], `""`, `"`)
				}
			}
			if r.cells = appendTexts(r.cells[:0], words); !isDecoration(r.cells) && !yield(r, nil) {
				return
			}
		}
	}
}

// isDecoration reports whether a line is blank, or is a rule such as Markdown draws below a header.
func isDecoration(cells []cell) bool {
	return !slices.ContainsFunc(cells, func(c cell) bool {
		return c.filled() && (len(c.text) < len("---") || strings.Trim(c.text, "-=:+ ") != "")
	})
}

func appendTexts(cells []cell, texts []string) []cell {
	for _, text := range texts {
		cells = append(cells, cell{text: Trim(text)})
	}
	return cells
}

// countCells counts the cells on a line without keeping them. One in quotes may hold any number of delimiters.
func countCells(line []byte, delimiter rune) (count int) {
	separator := []byte(string(delimiter))
	for more := true; more; count++ {
		for rest, isQuoted := bytes.CutPrefix(bytes.TrimLeft(line, " "), []byte(`"`)); isQuoted; {
			_, line, _ = bytes.Cut(rest, []byte(`"`))
			rest, isQuoted = bytes.CutPrefix(line, []byte(`"`)) // a doubled quote does not close the cell
		}
		_, line, more = bytes.Cut(line, separator)
	}
	return count
}

func csvRows(data []byte, delimiter rune) iter.Seq2[row, error] {
	return func(yield func(row, error) bool) {
		var cells []cell
		line := 0
		for text := range bytes.Lines(data) {
			if line++; len(text) > maxCells && countCells(text, delimiter) > maxCells+1 {
				yield(row{line: line}, errTooWide)
				return
			}
		}
		reader := csv.NewReader(bytes.NewReader(data))
		reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = delimiter, -1, true
		reader.TrimLeadingSpace = delimiter != '\t' && delimiter != ' '
		for {
			start := reader.InputOffset()
			texts, err := reader.Read()
			switch syntax, isSyntax := errors.AsType[*csv.ParseError](err); {
			case errors.Is(err, io.EOF):
				return
			case isSyntax:
				line = syntax.StartLine
				texts, err = reread(data[start:reader.InputOffset()], reader, syntax)
			case err != nil:
				yield(row{line: 1}, errors.New("the delimiter cannot be used; use a comma, a semicolon or a tab"))
				return
			default:
				line, _ = reader.FieldPos(0)
			}
			if len(texts) > maxCells { // which the count above misses in a row of several lines
				texts, err = nil, errTooWide
			}
			cells = appendTexts(cells[:0], texts)
			if (err != nil || !isDecoration(cells)) && !yield(row{line: line, cells: cells}, err) {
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
