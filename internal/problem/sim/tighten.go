package sim

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// Judge returns the check that every schedule of an instance must pass. That gives
// the first rule that a schedule breaks, or else the schedule after [Tighten].
func Judge(in shop.Instance, mode shop.Mode) func(shop.Schedule) (shop.Schedule, error) {
	return func(schedule shop.Schedule) (shop.Schedule, error) {
		schedule = WithoutCrews(schedule) // engines deal in times alone
		if faults := Check(in, mode, schedule); len(faults) > 0 {
			return nil, faults[0]
		}
		return Tighten(in, mode, schedule), nil
	}
}

// Tighten joins the pieces of a valid schedule that touch and, if no interruption is left, shifts
// it left. The result is valid in the same mode, no longer and no dearer. Without constraints that always
// holds of [Earliest]. With them it is checked, and the schedule may have to stay as it is: two
// pieces may touch for a reason, and jobs that share an instant may be in no order at all.
func Tighten(in shop.Instance, mode shop.Mode, schedule shop.Schedule) shop.Schedule {
	keepIfValid := func(tidier shop.Schedule) bool {
		isNoWorse := func() bool {
			return tidier.Makespan() <= schedule.Makespan() && tidier.LateCost(in) <= schedule.LateCost(in)
		}
		isKept := !in.Constrained() || isNoWorse() && len(Check(in, mode, tidier)) == 0
		if isKept {
			schedule = tidier
		}
		return isKept
	}
	if Interrupted(schedule) {
		keepIfValid(joinPieces(schedule))
	}
	if !Interrupted(schedule) {
		if earliest, err := Earliest(in, OrdersOf(in, schedule)); err == nil {
			keepIfValid(earliest)
		}
	}
	if in.Constraints.Crews.Several() {
		shiftLeft(in, schedule, keepIfValid)
	}
	return schedule
}

// Beats reports whether one schedule has the lower late cost, or at the same cost is shorter.
func Beats(in shop.Instance, one, other shop.Schedule) bool {
	return cmp.Or(cmp.Compare(one.LateCost(in), other.LateCost(in)), cmp.Compare(one.Makespan(), other.Makespan())) < 0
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
