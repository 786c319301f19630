package sim

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// Judge returns the check that every schedule of an instance must pass. That gives
// the first rule that a schedule breaks, or else the schedule after [Tighten].
func Judge(in shop.Instance, mode shop.Mode) func(shop.Schedule) (shop.Schedule, error) {
	return func(schedule shop.Schedule) (shop.Schedule, error) {
		if faults := Check(in, mode, schedule); len(faults) > 0 {
			return nil, faults[0]
		}
		return Tighten(in, mode, schedule), nil
	}
}

// Tighten joins the pieces of a valid schedule that touch and, if no interruption is left, shifts
// it left. The result is valid in the same mode, and no longer. Without constraints that always
// holds of [Earliest]. With them it is checked, and the schedule may have to stay as it is: two
// pieces may touch for a reason, and jobs that share an instant may be in no order at all.
func Tighten(in shop.Instance, mode shop.Mode, schedule shop.Schedule) shop.Schedule {
	keepIfValid := func(tidier shop.Schedule) {
		if !in.Constrained() || tidier.Makespan() <= schedule.Makespan() && len(Check(in, mode, tidier)) == 0 {
			schedule = tidier
		}
	}
	if Interrupted(schedule) {
		keepIfValid(joinPieces(schedule))
	}
	if !Interrupted(schedule) {
		if earliest, err := Earliest(in, OrdersOf(in, schedule)); err == nil {
			keepIfValid(earliest)
		}
	}
	return schedule
}

// Interrupted reports whether any operation has more than one piece.
func Interrupted(schedule shop.Schedule) bool {
	return slices.ContainsFunc(schedule, func(t shop.Timing) bool { return len(t.M1) > 1 || len(t.M2) > 1 })
}

// joinPieces joins pieces that touch, unless a piece of length zero lies between them.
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
