package shopio

import (
	"encoding/csv"
	"io"
	"iter"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/shop"
)

// sheet is a table on its way to CSV or xlsx.
type sheet struct {
	name   string
	header []string
	rows   iter.Seq[[]cell]

	// The rest is for a workbook.
	above       [][]cell  // rows above the header
	forPeople   bool      // it is laid out to be read and printed
	widths      []float64 // of the first columns, in digits
	textColumns []int     // what is typed in them stays text
	choices     []string  // for the second cell of one row
	choiceRow   int
}

// cell is text, or a number in plain decimal form. The zero value is empty.
type cell struct {
	text     string
	isNumber bool
	guarded  bool   // a name that needs an apostrophe whatever it says
	isProse  bool   // a sentence, which no reader takes for a name
	isDate   bool   // the text is a date, as package calendar writes it, or empty if a time has none
	unit     string // that a workbook writes after a number, which could be taken for a date without it
	look     look
}

// written returns the text, with the apostrophe that keeps a name a name.
func (c cell) written(format input.Format) string {
	if c.isNumber || c.isDate || c.isProse && format == input.XLSX {
		return c.text
	}
	if text := tabular.Guard(c.text, format); text != c.text || !c.guarded {
		return text
	}
	return "'" + c.text
}

func word(text string) cell                     { return cell{text: text} }
func prose(text string) cell                    { return cell{text: text, isProse: true} }
func date(text string) cell                     { return cell{text: text, isDate: true} }
func decimal(text string) cell                  { return cell{text: text, isNumber: true} }
func number(scale shop.Scale, value int64) cell { return decimal(scale.Format(value)) }

func writeCSV(w io.Writer, s sheet) error {
	out := csv.NewWriter(w)
	if err := out.Write(s.header); err != nil {
		return err
	}
	record := make([]string, len(s.header))
	for row := range s.rows {
		for i, c := range row {
			record[i] = c.written(input.CSV)
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
