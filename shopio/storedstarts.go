package shopio

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// pauser fills in the operations of one machine for which a table gives only the start.
type pauser struct {
	stops constraint.Stops // none unless the mode is preemptive
	// pausesLeft counts down from the number of stops. Only operations that overlap,
	// which is a fault anyway, could pause more often, and would take n² pieces to do so.
	pausesLeft int
}

func newPauser(in shop.Instance, mode shop.Mode, machine int) *pauser {
	if mode != shop.Preemptive {
		return &pauser{}
	}
	stops := constraint.StopsOf(in, constraint.Numbered(machine))
	return &pauser{stops, len(stops)}
}

// appendPieces adds an operation that runs from its start, and pauses for nothing but the stops.
func (p *pauser) appendPieces(pieces []shop.Piece, start, work int64) []shop.Piece {
	for _, stop := range p.stops.From(start) {
		if start+work <= stop.Start || start > stop.Start || p.pausesLeft == 0 {
			break
		}
		pieces = append(pieces, shop.Piece{Start: start, End: stop.Start})
		start, work = stop.End, work-(stop.Start-start)
		p.pausesLeft--
	}
	return append(pieces, shop.Piece{Start: start, End: start + work})
}
