package shopio

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/internal/input/timeline"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/shop"
)

// dateReader reads the times of a schedule, which may be dates, or numbers with their dates beside them.
type dateReader struct {
	file      *input.File
	in        shop.Instance
	isOldPlan bool
	dates     []typedDate // that stand alone
	twins     []twin      // all those of an old plan, and else those that belie their numbers
	// clocks are by time scale, and made when they are first needed.
	clocks [shop.MaxScale + 1]calendar.Clock
}

// typedDate is a date that is to become the start or the end of a piece.
type typedDate struct {
	value       literal.Time
	piece, line int32
	column      uint8 // from 1, among pieceKeys
}

// twin is a date beside a number.
type twin struct {
	typedDate
	number  literal.Decimal
	differs bool
}

func (d typedDate) isEnd() bool { return isEndColumn(int(d.column)) }

// moment returns the end of a day in a column of ends, and else its beginning.
func (d typedDate) moment() time.Time {
	if d.isEnd() {
		return d.value.Ends()
	}
	return d.value.Begins()
}

func (d *dateReader) clock(scale shop.Scale) calendar.Clock {
	if !d.clocks[scale].Dated() {
		d.clocks[scale] = calendar.New(d.in.Calendar, scale)
	}
	return d.clocks[scale]
}

// read returns the number in a cell. For a date it returns zero, until fillIn.
func (d *dateReader) read(table *tabular.Table, row, column, piece int) literal.Decimal {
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
	date := typedDate{piece: int32(piece), line: int32(table.Line(row)), column: uint8(column)}
	if err == nil && !strings.Contains(table.Cell(row, column), ":") {
		if table.Has(column + len(pieceKeys)) {
			date.value, _ = table.TryTime(row, column+len(pieceKeys))
			d.addTwin(date, number)
		}
	} else if date.value = table.Time(row, column); date.value.IsDate() {
		d.dates = append(d.dates, date)
	}
	return number
}

// readTwins reads the dates that JSON has for the last of some pieces.
func (d *dateReader) readTwins(pieces []typedPiece, start, end string) {
	last := pieces[len(pieces)-1]
	for i, number := range [...]literal.Decimal{last.start, last.end} {
		value, _ := literal.ParseDate([...]string{start, end}[i])
		d.addTwin(typedDate{value, int32(len(pieces) - 1), last.line, uint8(1 + 2*int(last.machine) + i)}, number)
	}
}

// addTwin passes over what is no date, whatever a spreadsheet has made of it.
func (d *dateReader) addTwin(date typedDate, number literal.Decimal) {
	if !date.value.IsDate() || d.in.Calendar == nil || number.Places > finestDatedScale {
		return
	}
	before, after, err := d.clock(number.Places).Around(date.moment())
	if differs := err != nil || before != number.Units || after != number.Units; differs || d.isOldPlan {
		d.twins = append(d.twins, twin{date, number, differs})
	}
}

// weighTwins lets an old plan's dates count if it was made under another calendar. Where
// they fit no calendar, somebody has changed some of the times, and the numbers count.
func (d *dateReader) weighTwins(pieces []typedPiece) {
	times := len(pieces)
	for _, p := range pieces {
		if p.hasEnd {
			times++
		}
	}
	differs := func(t twin) bool { return t.differs }
	hasPast := d.isOldPlan && d.in.Constraints.Now > 0 // a project that is postponed whole has none
	if hasPast && slices.ContainsFunc(d.twins, differs) && len(d.twins)+len(d.dates) == times && fitSomeCalendar(d.twins) {
		d.file.Note("it was made under another calendar, and was read by its dates")
		for _, t := range d.twins {
			if p := &pieces[t.piece]; t.isEnd() && p.start == p.end {
				p.hasEnd = false // with no length, its end may now lie before its start
			} else {
				d.dates = append(d.dates, t.typedDate)
			}
		}
		return
	}
	for _, t := range d.twins {
		if t.differs {
			d.remark("the numbers were read, though the dates beside them differ (delete the numbers to use the dates)", t.typedDate)
		}
	}
}

// fitSomeCalendar reports whether the dates are in the order of their numbers. At one number, ends come before starts.
func fitSomeCalendar(twins []twin) bool {
	byNumber := func(a, b twin) int {
		scale := max(a.number.Places, b.number.Places)
		return cmp.Compare(a.number.Floor(scale), b.number.Floor(scale))
	}
	twins = slices.SortedFunc(slices.Values(twins), func(a, b twin) int {
		return cmp.Or(byNumber(a, b), cmp.Compare(a.column%2, b.column%2))
	})
	for i := 1; i < len(twins); i++ {
		a, b := twins[i-1], twins[i]
		order, isBreak := a.moment().Compare(b.moment()), byNumber(a, b) == 0 && a.isEnd() != b.isEnd()
		if order != byNumber(a, b) && (!isBreak || order > 0) {
			return false
		}
	}
	return true
}

func (d *dateReader) remark(remark input.Remark, date typedDate) {
	d.file.Remark(remark, int(date.line), pieceKeys[date.column-1])
}

var errBeforeCalendar = input.Common{
	Cause:  "before the calendar",
	Remedy: "that is before the calendar's start, so start the calendar no later; if no work has begun, plan afresh without this file",
}

// fillIn turns the dates into numbers. One that lies between two ticks, or on a day
// off, goes to the next tick, which keeps the order and the length of all pieces.
func (d *dateReader) fillIn(pieces []typedPiece) {
	d.weighTwins(pieces)
	d.localize()
	scale := d.exactScale()
	for _, date := range d.dates {
		clock, piece := d.clock(scale), &pieces[date.piece]
		before, tick, err := clock.Around(date.moment())
		if before < 0 && d.isOldPlan {
			err = errBeforeCalendar
		}
		if err != nil {
			d.file.Refuse(int(date.line), pieceKeys[date.column-1], date.value.String(), err)
		}
		isMoved := before != tick
		if number := (literal.Decimal{Units: tick, Places: scale}); date.isEnd() {
			piece.end = number
		} else {
			begins, _ := clock.Begins(tick)
			piece.start, isMoved = number, isMoved || !date.value.Day().Ends().After(begins)
		}
		if isMoved {
			d.remark("dates on a day off, or between two steps of the instance's time, were moved on to the next step", date)
		}
	}
}

// localize puts the dates on the calendar's wall clock. In whole working days, office hours then stand for
// their days. Parts of a day, as a result has them, differ: some are midnight, or all are noon, or they are odd.
func (d *dateReader) localize() {
	line := timeline.Of(d.in)
	timeOfDay := func(date typedDate) time.Duration { return date.value.Begins().Sub(date.value.Day().Begins()) }
	areOfficeHours, allNoon, opening := line.InWholeWorkingDays(), true, 24*time.Hour
	for i := range d.dates {
		date := &d.dates[i]
		date.value, _ = line.Local(date.value)
		areOfficeHours = areOfficeHours && date.value.HasClock() && timeOfDay(*date)%(15*time.Minute) == 0
		allNoon, opening = allNoon && timeOfDay(*date) == 12*time.Hour, min(opening, timeOfDay(*date))
	}
	for i := 0; areOfficeHours && !allNoon && i < len(d.dates); i++ {
		date := &d.dates[i]
		d.remark(timeline.WholeDay, *date)
		if date.isEnd() && timeOfDay(*date) == opening { // before that day's work
			date.value = date.value.In(-int(opening.Seconds()))
		} else {
			date.value = date.value.Day()
		}
	}
}

// exactScale returns the fewest decimal places at which every date is a tick, as
// noon is half a day. If a few more do not suffice, it returns the instance's own.
func (d *dateReader) exactScale() shop.Scale {
	const mostExtraPlaces = 4
	own := d.in.TimeScale
	for scale := own; scale <= min(own+mostExtraPlaces, shop.MaxScale); scale++ {
		isBetween := func(date typedDate) bool {
			before, after, err := d.clock(scale).Around(date.moment())
			return err != nil || before != after
		}
		if !slices.ContainsFunc(d.dates, isBetween) {
			return scale
		}
	}
	return own
}
