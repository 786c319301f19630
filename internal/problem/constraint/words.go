package constraint

import (
	"fmt"

	"example.com/f2rp/shop"
)

// Words writes the parts of a kind's sentences in the user's names, units and dates.
// Package summary fills it in, so that the simulator depends on no package of text.
type Words struct {
	shop.Instance
	Job          func(j int) string
	Machine      func(Machine) string
	Span, Amount func(int64) string      // "3 weeks"; "20 homes"
	Start, End   func(int64) string      // when something begins or ends: "5", or a date
	Time, At     func(string) string     // make that "time 5" or "at time 5"
	Period       func(shop.Piece) string // "3-5"
}

// AtStart writes when something begins: "at time 5", or "on 2027-03-08".
func (w *Words) AtStart(time int64) string { return w.At(w.Start(time)) }

// AtEnd is AtStart for the time at which something ends.
func (w *Words) AtEnd(time int64) string { return w.At(w.End(time)) }

// During writes "from time 3 to time 5", or "for an instant at time 3".
func (w *Words) During(piece shop.Piece) string {
	if piece.Start == piece.End {
		return "for an instant " + w.AtStart(piece.Start)
	}
	return fmt.Sprintf("from %s to %s", w.Time(w.Start(piece.Start)), w.Time(w.End(piece.End)))
}
