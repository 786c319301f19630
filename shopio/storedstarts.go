package shopio

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// pauser fills in the operations of one machine for which a table gives only the start.
type pauser struct {
	stops constraint.Downtimes // none unless the mode is preemptive
	// pausesLeft counts down from the number of stops. Only operations that overlap,
	// which is a fault anyway, could pause more often, and would take n² pieces to do so.
	pausesLeft int
}

func newPauser(in shop.Instance, mode shop.Mode, m constraint.Machine) *pauser {
	if mode != shop.Preemptive {
		return &pauser{}
	}
	stops := constraint.DowntimesOf(in, m)
	return &pauser{stops, len(stops)}
}

// appendPieces adds an operation that runs from its start, and pauses for nothing but the stops.
func (p *pauser) appendPieces(pieces []shop.Piece, start, work int64) []shop.Piece {
	stops, before := p.stops.From(start), len(pieces)
	if len(stops) > 0 && stops[0].Start < start {
		stops = nil // it starts while the machine is down, which is a fault
	}
	pieces = slices.AppendSeq(pieces, stops[:min(len(stops), p.pausesLeft)].Split(start, work))
	p.pausesLeft -= len(pieces) - before - 1
	return pieces
}
