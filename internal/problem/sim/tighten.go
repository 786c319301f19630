package sim

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/shop"
)

// Tighten returns a valid schedule with needless waiting and needless cuts
// removed. It is valid in the same mode, and no longer.
func Tighten(in paper.Instance, schedule shop.Schedule) (shop.Schedule, error) {
	if Interrupted(schedule) {
		schedule = joinPieces(schedule)
		if Interrupted(schedule) {
			return schedule, nil
		}
	}
	return Earliest(in, OrdersOf(in.Shop(), schedule))
}

// Interrupted reports whether any operation has more than one piece.
func Interrupted(schedule shop.Schedule) bool {
	return slices.ContainsFunc(schedule, func(t shop.Timing) bool { return len(t.M1) > 1 || len(t.M2) > 1 })
}

// joinPieces joins pieces that touch, unless an operation of length zero runs between them.
func joinPieces(schedule shop.Schedule) shop.Schedule {
	joined := slices.Clone(schedule)
	for _, m := range constraint.Machines {
		instants := map[int64]bool{}
		for j := range joined {
			for _, piece := range *m.Pieces(&joined[j]) {
				if piece.Start == piece.End {
					instants[piece.Start] = true
				}
			}
		}
		for j := range joined {
			pieces := m.Pieces(&joined[j])
			var kept []shop.Piece
			for _, piece := range *pieces {
				if last := len(kept) - 1; last >= 0 && kept[last].End == piece.Start && !instants[piece.Start] {
					kept[last].End = piece.End
				} else {
					kept = append(kept, piece)
				}
			}
			*pieces = kept
		}
	}
	return joined
}
