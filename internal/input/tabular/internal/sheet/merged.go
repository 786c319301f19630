package sheet

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/xml"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"

	"example.com/f2rp/internal/input/literal"
)

// trailer is what a worksheet says about its cells only after the last of them.
type trailer struct {
	Merged      []merge `xml:"mergeCells>mergeCell"` // by their top row
	Calculation struct {
		OnLoad bool `xml:"fullCalcOnLoad,attr"`
	} `xml:"sheetCalcPr"`
}

// merge is a range of cells that all show the value of the first. Rows and columns count from 1.
type merge struct {
	Range                    string `xml:"ref,attr"`
	left, top, right, bottom int
}

var endOfCells = regexp.MustCompile(`</(\w+:)?sheetData>`)

// readTrailer passes over the cells without parsing them. Reading those reports any damage.
func (w *workbook) readTrailer(part string) (t trailer) {
	const window, longestTag = 1 << 16, 64
	content, err := w.open(part)
	for rest := bufio.NewReaderSize(content, window); err == nil; _, _ = rest.Discard(window - longestTag) {
		var ahead []byte
		if ahead, err = rest.Peek(window); !bytes.Contains(ahead, []byte("sheetData>")) {
			continue
		}
		if tag := endOfCells.FindIndex(ahead); tag != nil {
			_, _ = rest.Discard(tag[1])
			// The root was opened long ago, so the decoder ends in an error, with all that came before it.
			_ = xml.NewDecoder(io.MultiReader(strings.NewReader("<trailer>"), rest)).Decode(&t)
			break
		}
	}
	for i := range t.Merged {
		m := &t.Merged[i]
		first, last, _ := strings.Cut(m.Range, ":")
		m.left, m.top, _ = excelize.CellNameToCoordinates(first) // a range that cannot be read covers nothing
		m.right, m.bottom, _ = excelize.CellNameToCoordinates(last)
	}
	slices.SortFunc(t.Merged, func(a, b merge) int { return cmp.Compare(a.top, b.top) })
	return t
}

// cover is the merged range that lies over a column, and its value.
type cover struct {
	merge
	value Cell
}

// isWords reports whether a cell has letters, and is no date and no number with its unit.
func (c Cell) isWords() bool {
	number, _ := literal.CutUnit(c.Text)
	_, isDate := literal.SplitDate(c.Text)
	return c.Kind == Text && !isDate && strings.ContainsFunc(number, unicode.IsLetter)
}

// spreadMerged gives each merged cell of the row the value that it shows, in place of any that it hides.
// Ranges are cut at the widest row so far, past which no column has a header.
func (s *worksheet) spreadMerged() {
	for len(s.Merged) > 0 && len(s.covers) < len(s.row.Cells) {
		s.covers = append(s.covers, cover{})
	}
	for ; len(s.Merged) > 0 && s.Merged[0].top <= s.row.Line; s.Merged = s.Merged[1:] {
		c := cover{merge: s.Merged[0]}
		if c.top == s.row.Line {
			c.value = s.row.At(c.left - 1)
		}
		for column := c.left; column >= 1 && column <= min(c.right, len(s.covers)); column++ {
			s.covers[column-1] = c
		}
	}
	for position, c := range s.covers {
		if isFirst := c.top == s.row.Line && c.left == position+1; s.row.Line <= c.bottom && !isFirst {
			if c.left != position+1 && (c.value.isWords() || Blank(s.row.Cells[:c.left-1])) {
				c.value = Cell{} // words across several columns, or whatever leads the row, are a heading or a wide name
			}
			c.value.Covered, c.value.InHiddenColumn = true, s.hiddenColumns[position]
			s.set(position, c.value)
		}
	}
}
