package sheet

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"example.com/f2rp/internal/input"
)

var errDamagedSheet = errors.New("the sheet cannot be read" + damagedWorkbook)

// worksheet is the state of reading one sheet's XML.
type worksheet struct {
	*workbook
	decoder       *xml.Decoder
	hiddenColumns [MaxCells]bool
	row           Row
}

func (w *workbook) rows(part string) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		decoder, err := w.open(part)
		s := worksheet{workbook: w, decoder: decoder}
		for err == nil {
			if err = s.nextRow(); err == nil && !Blank(s.row.Cells) && !yield(s.row, nil) {
				return
			}
		}
		if !errors.Is(err, errEndOfSheet) {
			yield(s.row, errDamagedSheet)
		}
	}
}

var errEndOfSheet = errors.New("the sheet has no more rows")

func (s *worksheet) nextRow() error {
	for {
		token, err := s.decoder.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			err = s.start(token)
		case xml.EndElement:
			switch token.Name.Local {
			case "row":
				return nil
			case "worksheet", "chartsheet", "dialogsheet", "macrosheet":
				return errEndOfSheet
			}
		}
		if err != nil {
			return err
		}
	}
}

func (s *worksheet) start(element xml.StartElement) error {
	switch element.Name.Local {
	case "col":
		last := min(wholeAttribute(element, "max"), MaxCells)
		for n := max(wholeAttribute(element, "min"), 1); n <= last && isHidden(element, "width"); n++ {
			s.hiddenColumns[n-1] = true
		}
	case "row":
		line := max(wholeAttribute(element, "r"), s.row.Line+1)
		s.row = Row{Line: line, Cells: s.row.Cells[:0], Hidden: isHidden(element, "ht")}
		if line > excelize.TotalRows {
			return errDamagedSheet
		}
	case "c":
		return s.readCell(element)
	}
	return nil
}

func (s *worksheet) readCell(element xml.StartElement) error {
	position := len(s.row.Cells)
	if reference := attribute(element, "r"); reference != "" {
		number, _ := excelize.ColumnNameToNumber(strings.TrimRight(reference, "0123456789"))
		position = number - 1 // below 0 if it is no column
	}
	stored, err := readContent(s.decoder)
	if err != nil || position < 0 || position >= MaxCells {
		return errDamagedSheet
	}
	c := Cell{Text: stored.value, Format: s.format(wholeAttribute(element, "s"))}
	kind := attribute(element, "t")
	switch {
	case c.Text == "":
	case kind == "s":
		index, err := strconv.Atoi(input.Trim(c.Text))
		if err != nil || index < 0 || index >= len(s.strings) {
			return errDamagedSheet
		}
		c.Text = s.strings[index]
	case kind == "b":
		c.Text = strings.ToUpper(strconv.FormatBool(c.Text != "0"))
	case kind == "" || kind == "n":
		c.Kind = c.Format.kindOf(c.Text)
	}
	switch {
	case stored.formula == "":
	case c.Text == "" && (kind != "str" || !stored.hasValue): // otherwise the formula gave empty text
		c.Text, c.Kind = stored.formula, Unsaved
	case c.Text == "0" && s.recalculate:
		c.Text, c.Kind = stored.formula, Zeroed
	default:
		c.Calculated = true
	}
	c.Text, c.InHiddenColumn = input.Trim(c.Text), s.hiddenColumns[position]
	for len(s.row.Cells) <= position {
		s.row.Cells = append(s.row.Cells, Cell{})
	}
	s.row.Cells[position] = c
	return nil
}

// content is what lies inside a cell or a shared string.
type content struct {
	value    string
	hasValue bool   // even an empty one
	formula  string // with its leading =, or empty if there is none
}

// readContent reads up to the end of the element that has just started.
func readContent(decoder *xml.Decoder) (content, error) {
	var value, formula []byte
	var hasValue bool
	var inside string // the innermost element, until one ends
	phonetic := false // within a guide to pronunciation, which is no part of the text
	for depth := 1; depth > 0; {
		token, err := decoder.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			inside = token.Name.Local
			phonetic = phonetic || inside == "rPh"
			hasValue = hasValue || inside == "v"
			if inside == "f" {
				formula = []byte("=")
			}
		case xml.EndElement:
			depth--
			inside = ""
			phonetic = phonetic && token.Name.Local != "rPh"
		case xml.CharData:
			if inside == "f" {
				formula = append(formula, token...)
			} else if inside == "v" || inside == "t" && !phonetic {
				value = append(value, token...)
			}
		}
		if err != nil {
			return content{}, io.ErrUnexpectedEOF
		}
	}
	return content{value: unescape(string(value)), hasValue: hasValue, formula: string(formula)}, nil
}

// escape is how a workbook writes a character that XML cannot hold.
var escape = regexp.MustCompile(`_x[0-9a-fA-F]{4}_`)

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(match string) string {
		code, _ := strconv.ParseUint(match[2:6], 16, 16)
		return string(rune(code))
	})
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// wholeAttribute returns 0 for one that is absent.
func wholeAttribute(element xml.StartElement, name string) int {
	number, _ := strconv.Atoi(cmp.Or(attribute(element, name), "0"))
	return number
}

// isHidden reports whether a row or a column is hidden, or has no size.
func isHidden(element xml.StartElement, size string) bool {
	hidden := attribute(element, "hidden")
	return hidden == "1" || hidden == "true" || attribute(element, size) == "0"
}
