package sheet

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf16"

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
	trailer
	covers []cover // by position
}

func (w *workbook) rows(part string) iter.Seq2[Row, error] {
	readTrailer := sync.OnceValue(func() trailer { return w.readTrailer(part) })
	return func(yield func(Row, error) bool) {
		content, err := w.open(part)
		s := worksheet{workbook: w, decoder: xml.NewDecoder(content), trailer: readTrailer()}
		isOwn := func(c Cell) bool { return c.Filled() && !c.Covered }
		for err == nil {
			if err = s.nextRow(); err == nil && slices.ContainsFunc(s.row.Cells, isOwn) && !yield(s.row, nil) {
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
				s.spreadMerged()
				return nil
			case "sheetData", "worksheet", "chartsheet", "dialogsheet", "macrosheet":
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
		s.row = Row{Line: line, Cells: s.row.Cells[:0], Hidden: isHidden(element, "ht"), Level: wholeAttribute(element, "outlineLevel")}
		if line > excelize.TotalRows {
			return errDamagedSheet
		}
	case "c":
		return s.readCell(element)
	case ownContent:
		_, err := readContent(s.decoder)
		return err
	}
	return nil
}

func (s *worksheet) readCell(element xml.StartElement) error {
	position := len(s.row.Cells)
	if reference := attribute(element, "r"); reference != "" {
		number, _ := excelize.ColumnNameToNumber(strings.TrimRightFunc(reference, unicode.IsDigit))
		position = number - 1 // below 0 if it is no column
	}
	stored, err := readContent(s.decoder)
	if err != nil || position < 0 || position >= MaxCells {
		return errDamagedSheet
	}
	c, err := s.typed(stored, attribute(element, "t"), wholeAttribute(element, "s"))
	c.InHiddenColumn = s.hiddenColumns[position]
	s.set(position, c)
	return err
}

func (s *worksheet) set(position int, c Cell) {
	for len(s.row.Cells) <= position {
		s.row.Cells = append(s.row.Cells, Cell{})
	}
	s.row.Cells[position] = c
}

// typed returns the value of a cell. Its type says which part of its content counts.
func (s *worksheet) typed(stored content, cellType string, style int) (Cell, error) {
	text, kind := input.Trim(stored.value), Text
	switch {
	case cellType == "inlineStr" && stored.hasText, text == "":
		text = stored.text
	case cellType == "s":
		index, err := strconv.Atoi(text)
		if err != nil || index < 0 || index >= len(s.strings) {
			return Cell{}, errDamagedSheet
		}
		text = s.strings[index]
	case cellType == "b":
		text = strings.ToUpper(strconv.FormatBool(text != "0"))
	case cellType == "d":
		text, kind = s.serialOf(text)
	case cellType == "" || cellType == "n":
		kind = Number
	}
	c := Cell{Text: input.Trim(text), Kind: kind, Format: s.format(style, text)}
	if shown := c.Format.kindOf(c.Text); kind != Text && shown != Number {
		c.Kind = shown
	}
	switch {
	case stored.formula == "":
	case c.Text == "" && (cellType != "str" || !stored.hasValue): // otherwise the formula gave empty text
		c.Text, c.Kind = stored.formula, Unsaved
	case isZero(c.Text) && (s.recalculate || s.Calculation.OnLoad), kind == Number && c.Text == "0.0": // which libraries save, and spreadsheets do not
		c.Text, c.Kind = stored.formula, Zeroed
	default:
		c.Calculated = true
	}
	return c, nil
}

func isZero(text string) bool {
	value, err := strconv.ParseFloat(text, 64)
	return err == nil && value == 0
}

// content is what lies inside a cell or a shared string.
type content struct {
	value    string
	hasValue bool   // even an empty one
	text     string // that is written out in place
	hasText  bool
	formula  string // with its leading =, or empty if there is none
}

// readContent reads up to the end of the element that has just started.
func readContent(decoder *xml.Decoder) (content, error) {
	value, text, formula := make([]byte, 0, 32), make([]byte, 0, 32), []byte(nil)
	var hasValue, hasText bool
	var inside string // the innermost element, until one ends
	aside := 0        // the depth in guides to pronunciation and in ownContent, which are no part of the cell
	for depth := 1; depth > 0; {
		token, err := decoder.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			inside = token.Name.Local
			hasValue, hasText = hasValue || inside == "v", hasText || inside == "is"
			if aside > 0 || inside == "rPh" || inside == ownContent {
				aside, inside = aside+1, ""
			} else if inside == "f" {
				formula = []byte("=")
			}
		case xml.EndElement:
			depth, aside, inside = depth-1, max(0, aside-1), ""
		case xml.CharData:
			switch inside {
			case "f":
				formula = append(formula, token...)
			case "v":
				value = append(value, unescape(token)...)
			case "t":
				text = append(text, unescape(token)...)
			}
		}
		if err != nil {
			return content{}, io.ErrUnexpectedEOF
		}
	}
	return content{string(value), hasValue, string(text), hasText, string(formula)}, nil
}

// escape is how a workbook writes characters that XML cannot hold, in UTF-16.
var escape = regexp.MustCompile(`(_x[0-9a-fA-F]{4}_)+`)

func unescape(text []byte) []byte {
	if !bytes.Contains(text, []byte("_x")) {
		return text
	}
	return escape.ReplaceAllFunc(text, func(match []byte) []byte {
		var codes []uint16
		for one := range slices.Chunk(match, len("_x0000_")) {
			code, _ := strconv.ParseUint(string(one[2:6]), 16, 16)
			codes = append(codes, uint16(code))
		}
		return []byte(string(utf16.Decode(codes)))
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
