package summary

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

// Conflict returns a row for each of the first limit constraints of a conflict,
// with its key and what it asks for, and how many more there are.
func Conflict(in shop.Instance, conflict shop.Conflict, limit int) (rows [][]string, hidden int) {
	shown, w := conflict.Constraints[:min(len(conflict.Constraints), limit)], WordsOf(in, NameWidth)
	for _, c := range shown {
		row := []string{string(c.Key), ""}
		if kind := constraint.KindOf(c.Key); kind != nil {
			row[1] = kind.Demand(w, c)
		}
		rows = append(rows, row)
	}
	return rows, len(conflict.Constraints) - len(shown)
}

// WordsOf returns the words for an instance, with each of the user's names cut to a width.
func WordsOf(in shop.Instance, width int) *constraint.Words {
	clock := calendar.Of(in)
	return &constraint.Words{
		Instance: in,
		Job:      func(j int) string { return plain.Fit(in.JobID(j), width) },
		Machine:  func(m constraint.Machine) string { return plain.Fit(in.Labels.Machine(m.Number()), width) },
		Span:     func(length int64) string { return Span(in, length) },
		Amount:   func(units int64) string { return Amount(in, units) },
		Start:    clock.StartText,
		End:      clock.EndText,
		Time:     Time,
		At:       At,
		Period:   func(piece shop.Piece) string { return period(piece, clock) },
	}
}
