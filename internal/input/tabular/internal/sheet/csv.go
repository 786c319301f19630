package sheet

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

	"example.com/f2rp/internal/input"
)

// MaxCells is a spreadsheet's own limit on the width of a row.
const MaxCells = 16384

var separatorLine = regexp.MustCompile(`(?i)^"?sep=(.)"?[,;\t ]*\n`)

// delimited returns the text once for each delimiter that it may have. The right
// one is the one that yields a header.
func delimited(data []byte) []Sheet {
	if match := separatorLine.FindSubmatch(data[:min(len(data), 256)]); match != nil {
		declared, _ := utf8.DecodeRune(match[1])
		return []Sheet{{Delimiter: declared, Rows: csvRows(data, declared)}}
	}
	var sheets []Sheet
	for _, delimiter := range ",;\t|" {
		sheets = append(sheets, Sheet{Delimiter: delimiter, Rows: csvRows(data, delimiter)})
	}
	for _, word := range []*regexp.Regexp{oneWord, severalWords} {
		sheets = append(sheets, Sheet{Delimiter: Spaces, Rows: spacedRows(data, word)})
	}
	return sheets
}

// Spaces is the delimiter of a text whose cells stand apart by any run of white space.
const Spaces rune = -1

// A cell of such a text is in quotes or is one word. If the columns are two spaces apart, it may be several.
var (
	oneWord      = regexp.MustCompile(`"(?:[^"]|"")*"|\S+`)
	severalWords = regexp.MustCompile(`"(?:[^"]|"")*"|\S+(?: \S+)*`)
)

var errTooWide = errors.New("the row has more than 16384 cells; check the line ends")

func spacedRows(data []byte, word *regexp.Regexp) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		var r Row
		for text := range bytes.Lines(data) {
			r.Line++
			words := word.FindAllString(string(text), MaxCells+1)
			if len(words) > MaxCells {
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
			if r.Cells = appendTexts(r.Cells[:0], words); !isDecoration(r.Cells) && !yield(r, nil) {
				return
			}
		}
	}
}

// isDecoration reports whether a line is blank, or is a rule such as Markdown draws below a header.
func isDecoration(cells []Cell) bool {
	return !slices.ContainsFunc(cells, func(c Cell) bool {
		return c.Filled() && (len(c.Text) < len("---") || strings.Trim(c.Text, "-=:+ ") != "")
	})
}

func appendTexts(cells []Cell, texts []string) []Cell {
	for _, text := range texts {
		cells = append(cells, Cell{Text: input.Trim(text)})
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

func csvRows(data []byte, delimiter rune) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		var cells []Cell
		line := 0
		for text := range bytes.Lines(data) {
			if line++; len(text) > MaxCells && countCells(text, delimiter) > MaxCells+1 {
				yield(Row{Line: line}, errTooWide)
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
				yield(Row{Line: 1}, errors.New("the delimiter cannot be used; use a comma, a semicolon or a tab"))
				return
			default:
				line, _ = reader.FieldPos(0)
			}
			if len(texts) > MaxCells { // which the count above misses in a row of several lines
				texts, err = nil, errTooWide
			}
			cells = appendTexts(cells[:0], texts)
			if (err != nil || !isDecoration(cells)) && !yield(Row{Line: line, Cells: cells}, err) {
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
