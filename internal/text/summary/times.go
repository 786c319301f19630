package summary

import (
	"fmt"
	"strings"

	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/shop"
)

// Span writes a length of time, with the calendar's unit if there is one: "12 working days".
func Span(in shop.Instance, length int64) string {
	text := in.TimeScale.Format(length)
	if in.Calendar == nil {
		return text
	}
	unit := strings.ReplaceAll(string(in.Calendar.Unit), "-", " ")
	if text != "1" {
		unit += "s"
	}
	return text + " " + unit
}

// Makespan writes a time counted from zero, with the date on which it ends if there is a calendar.
func Makespan(in shop.Instance, makespan int64) string {
	clock := calendar.Of(in)
	if _, dated := clock.Ends(makespan); !dated || makespan == 0 {
		return Span(in, makespan)
	}
	return Span(in, makespan) + ", to " + clock.EndText(makespan)
}

// Amount writes an amount of resource, with the user's name for it if there is one: "20 homes".
func Amount(in shop.Instance, units int64) string {
	if in.Labels.Resource == "" {
		return in.ResourceScale.Format(units)
	}
	return in.ResourceScale.Format(units) + " " + in.Labels.Resource
}

// Time makes a time from a [calendar.Clock] fit for a sentence: "time 5", or the date as it is.
func Time(text string) string {
	if isDate(text) {
		return text
	}
	return "time " + text
}

// At is [Time] with its preposition: "at time 5", "on 2027-03-08" or "at 2027-03-08 09:30".
func At(text string) string {
	if isDate(text) && !strings.Contains(text, ":") {
		return "on " + text
	}
	return "at " + Time(text)
}

func isDate(text string) bool { return strings.LastIndex(text, "-") > 0 }

// Pieces writes when an operation runs: "0-2, 5-6", or "2027-03-01 to 2027-03-02" if the clock has dates.
func Pieces(pieces []shop.Piece, clock calendar.Clock) string {
	const most = 8
	var parts []string
	for _, piece := range pieces[:min(len(pieces), most)] {
		parts = append(parts, period(piece, clock))
	}
	if len(pieces) > most {
		parts[most-1] = fmt.Sprintf("%d more until %s", len(pieces)-most+1, clock.EndText(pieces[len(pieces)-1].End))
	}
	return strings.Join(parts, ", ")
}

func period(piece shop.Piece, clock calendar.Clock) string {
	start, end := clock.StartText(piece.Start), clock.EndText(piece.End)
	startDate, _, startHasTime := strings.Cut(start, " ")
	endDate, endTime, endHasTime := strings.Cut(end, " ")
	switch {
	case !clock.Dated():
		return start + "-" + end
	case piece.Start == piece.End:
		return "at " + start
	case startHasTime && endHasTime && startDate == endDate:
		return start + " to " + endTime
	}
	return start + " to " + end
}
