package shopio

import (
	"slices"
	"strings"
	"time"

	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/internal/input/timeline"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/shop"
)

// dateReader reads the times in a schedule's table, which may be dates.
type dateReader struct {
	table *tabular.Table
	in    shop.Instance
	dates []typedDate
	// clocks are by time scale, and made when they are first needed.
	clocks   [shop.MaxScale + 1]calendar.Clock
	outdated tabular.Mentions // dates that belie the numbers beside them
}

// typedDate is a date that is to become the start or the end of a piece.
type typedDate struct {
	value              literal.Time
	piece, row, column int32
}

// momentOf returns the end of a day in a column of ends, and else its beginning.
func momentOf(value literal.Time, column int) time.Time {
	if isEndColumn(column) {
		return value.Ends()
	}
	return value.Begins()
}

func (d *dateReader) clock(scale shop.Scale) calendar.Clock {
	if !d.clocks[scale].Dated() {
		d.clocks[scale] = calendar.New(d.in.Calendar, scale)
	}
	return d.clocks[scale]
}

// read returns the number in a cell. For a date it returns zero, until fillIn.
func (d *dateReader) read(row, column, piece int) literal.Decimal {
	table := d.table
	number, err := table.Number(row, column)
	if d.in.Calendar == nil {
		if err != nil {
			if _, notDate := literal.ParseDate(table.Cell(row, column)); notDate == nil {
				err = timeline.ErrNoCalendar
			}
			table.Refuse(row, column, err)
		}
		return number
	}
	if err == nil && !strings.Contains(table.Cell(row, column), ":") && !table.HasDurations() {
		d.compareWithTwin(row, column, number)
		return number
	}
	if value := table.Time(row, column); value.IsDate() {
		d.dates = append(d.dates, typedDate{value, int32(piece), int32(row), int32(column)})
	}
	return number
}

// compareWithTwin notes a date beside a number that stands for another time.
func (d *dateReader) compareWithTwin(row, column int, number literal.Decimal) {
	twin := column + len(pieceKeys)
	if !d.table.Has(twin) || number.Places > finestDatedScale {
		return
	}
	value, err := literal.ParseDate(d.table.Cell(row, twin))
	if err != nil {
		return // it plays no part, whatever a spreadsheet has made of it
	}
	if tick, err := d.clock(number.Places).NotBefore(momentOf(value, column)); err != nil || tick != number.Units {
		d.outdated.Add(d.mention(row, column))
	}
}

func (d *dateReader) mention(row, column int) string {
	return pieceKeys[column-1] + " on " + d.table.Place(d.table.Line(row))
}

// fillIn turns the dates into numbers. One that lies between two ticks, or on a day
// off, goes to the next tick, which keeps the order and the length of all pieces.
func (d *dateReader) fillIn(pieces []typedPiece) {
	var moved tabular.Mentions
	scale := d.exactScale()
	for _, date := range d.dates {
		row, column, clock := int(date.row), int(date.column), d.clock(scale)
		moment := momentOf(date.value, column)
		tick, err := clock.NotBefore(moment)
		if err != nil {
			d.table.Refuse(row, column, err)
		}
		into := &pieces[date.piece].start
		begins, _ := clock.Begins(tick)
		isMoved := !begins.Equal(moment)
		if isEndColumn(column) {
			into, isMoved = &pieces[date.piece].end, !isTick(clock, moment)
		}
		if *into = (literal.Decimal{Units: tick, Places: scale}); isMoved {
			moved.Add(d.mention(row, column))
		}
	}
	notes := slices.Concat(
		moved.Note("dates on a day off, or between two steps of the instance's time, were moved on to the next step"),
		d.outdated.Note("the numbers were read, though the dates beside them differ (delete the numbers to use the dates)"))
	for _, note := range notes {
		d.table.Note(note)
	}
}

// exactScale returns the fewest decimal places at which every date is a tick, as
// noon is half a day. If a few more do not suffice, it returns the instance's own.
func (d *dateReader) exactScale() shop.Scale {
	const mostExtraPlaces = 4
	own := d.in.TimeScale
	for scale := own; scale <= min(own+mostExtraPlaces, shop.MaxScale); scale++ {
		isBetween := func(date typedDate) bool { return !isTick(d.clock(scale), momentOf(date.value, int(date.column))) }
		if !slices.ContainsFunc(d.dates, isBetween) {
			return scale
		}
	}
	return own
}

func isTick(clock calendar.Clock, moment time.Time) bool {
	next, err := clock.NotBefore(moment)
	last, _ := clock.NotAfter(moment)
	return err == nil && next == last
}
