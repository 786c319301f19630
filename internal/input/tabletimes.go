package input

import (
	"errors"
	"fmt"
	"strings"

	"example.com/f2rp/shop"
)

// This file reads the columns that hold [Moments].

// dateStyle is what a table's cells show about dates such as 03/04/2027.
type dateStyle struct {
	order dateOrder
	line  int // of the cell that shows it
}

// findDateStyle takes the word of the first date that can be read one way only.
func (t *Table) findDateStyle() dateStyle {
	for c, column := range t.columns {
		for row := 0; column.Holds == Moments && t.Has(c) && row < t.Len(); row++ {
			if text := t.Cell(row, c); !allDigits(text) {
				if d, ok := splitDate(text); ok && d.order() != unknownOrder {
					return dateStyle{d.order(), t.Line(row)}
				}
			}
		}
	}
	return dateStyle{}
}

// momentCell returns a workbook's date as text, a duration in minutes, and any other cell as it is.
// A workbook stores a day as its midnight. That is taken for the day, unless the
// calendar counts hours or minutes and the cell shows its time.
func (t *Table) momentCell(c cell, header string) cell {
	if c.format == nil || c.format.kind != dateCell && c.kind != dateCell || c.isFormula() {
		return inMinutes(c, header)
	}
	if c.kind == dateCell {
		c.text = c.format.dateTime(c.text)
	}
	unit := t.options.Unit
	if day, isMidnight := strings.CutSuffix(strings.TrimSuffix(c.text, "Z"), "T00:00:00"); isMidnight {
		if unit != shop.Hour && unit != shop.Minute || !c.format.showsTime() {
			c.text = day
		}
	}
	return c
}

// IsNone reports whether a cell says that there is nothing: it is empty, or has a dash.
func IsNone(text string) bool { return text == "" || text == "-" || text == "–" || text == "—" }

// Time reads a cell as a number of 0 or more or as a date, and records a problem if it is neither.
func (t *Table) Time(row, column int) Time {
	value, err := t.readTime(row, column)
	if err != nil {
		t.Refuse(row, column, err)
	}
	return value
}

var errNotTimeCell = fmt.Errorf("%w, or an empty cell for none", errNotTime)

func (t *Table) readTime(row, column int) (Time, error) {
	text, kind := t.Cell(row, column), t.kind(row, column)
	if !allDigits(text) {
		if d, isDate := splitDate(text); isDate {
			return t.date(d, t.Line(row))
		}
	}
	switch {
	case kind == dateCell:
		return Time{}, errors.New("the cell is formatted as a date or a time of day, and holds no day of a plan, " +
			"so type a whole date, or format it as a number")
	case kind == durationCell && t.options.Unit != "":
		return Time{}, errors.New("that is in minutes from a time with no day, so write the date with it, " +
			"as in 2027-03-01 08:30")
	}
	number, err := t.Number(row, column)
	if number.Units < 0 || errors.Is(err, errNotNumber) {
		return Time{}, errNotTimeCell
	}
	return NumberTime(number), err
}

// date reads a date in the table's order of day and month. Where no cell shows
// that, points still do: nobody who writes 03.04.2027 is likely to mean March.
func (t *Table) date(d typedDay, line int) (Time, error) {
	order := t.dates.order
	if own := d.order(); own != unknownOrder && own != order {
		return Time{}, fmt.Errorf("%s has day and month the other way round, so write all dates one way, "+
			"best as in 2027-03-25", t.Place(t.dates.line))
	}
	if order == unknownOrder && d.dotted && d.isAmbiguous() {
		order = dayFirst
		t.seen.dotted.Add(t.Place(line))
	}
	if d.shortYear {
		t.seen.shortYears.Add(t.Place(line))
	}
	return d.time(order)
}

// HasDurations reports whether some times were typed as h:mm, so that all are in minutes.
func (t *Table) HasDurations() bool { return t.seen.firstDuration > 0 }
