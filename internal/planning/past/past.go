// Package past carries what began before now from an old plan into an instance,
// and says how a new plan differs from the old one.
//
// An old plan has a timing for each job of the instance, which is empty for a new job.
package past

import (
	"fmt"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// CheckForm reports why an old plan cannot be read as one. It need not be valid.
func CheckForm(in shop.Instance, old shop.Schedule) error {
	if len(old) != len(in.Jobs) {
		return fmt.Errorf("the old plan has %d jobs, and the instance has %d; give a new job an empty timing",
			len(old), len(in.Jobs))
	}
	for j, timing := range old {
		if (len(timing.M1) == 0) != (len(timing.M2) == 0) {
			return fmt.Errorf("the old plan has %.40q on one machine only; give both operations, or leave the job out",
				in.JobID(j))
		}
		if !runsForwards(timing.M1) || !runsForwards(timing.M2) {
			return fmt.Errorf("the old plan's times for %.40q do not run forwards from 0; correct them", in.JobID(j))
		}
	}
	return nil
}

func runsForwards(pieces []shop.Piece) bool {
	var end int64
	for _, piece := range pieces {
		if piece.Start < end || piece.End < piece.Start || piece.End > shop.MaxTotal {
			return false
		}
		end = piece.End
	}
	return true
}

// Fix returns the instance with a fixed start for each operation that began before
// now in the old plan, and which those are. A start that the instance fixes wins.
func Fix(in shop.Instance, old shop.Schedule) (shop.Instance, map[shop.Constraint]bool) {
	now, inherited := in.Constraints.Now, map[shop.Constraint]bool{}
	jobs := make([]shop.JobConstraints, len(in.Jobs))
	copy(jobs, in.Constraints.Jobs)
	for j := range old {
		for _, m := range constraint.Machines {
			fixed, pieces := m.FixedStart(&jobs[j]), *m.Pieces(&old[j])
			if *fixed == nil && len(pieces) > 0 && pieces[0].Start < now {
				*fixed, inherited[constraint.StartEntry(j, m)] = new(pieces[0].Start), true
			}
			if *fixed != nil && **fixed >= now {
				break // the instance says that the job has not begun
			}
		}
	}
	in.Constraints.Jobs = jobs
	return in, inherited
}

// Resized returns the pieces of an operation, cut short or with the last one drawn out, to a length.
func Resized(pieces []shop.Piece, length int64) []shop.Piece {
	resized := slices.Clone(pieces)
	for i, piece := range pieces {
		work := piece.End - piece.Start
		if i == len(pieces)-1 || work > 0 && work >= length {
			resized[i].End = piece.Start + length
			return resized[:i+1]
		}
		length -= work
	}
	return nil
}

// Compare says how a schedule of the instance differs from the old plan.
// If there is no schedule, it only lists the jobs that had begun.
func Compare(in shop.Instance, old, schedule shop.Schedule) *shop.Moves {
	moves := &shop.Moves{}
	if len(schedule) == 0 {
		for j := range in.Jobs {
			if hasBegun(in, j) {
				moves.Begun = append(moves.Begun, j)
			}
		}
		return moves
	}
	moves.Movement = Movement(in, old, schedule)
	for _, j := range schedule.ByStart() {
		was, is := old[j], schedule[j]
		if hasBegun(in, j) {
			moves.Begun = append(moves.Begun, j)
		}
		if len(was.M1) == 0 {
			moves.Added = append(moves.Added, j)
			continue
		}
		move := shop.Move{
			Job:     j,
			M1Start: is.Start() - was.Start(),
			M2Start: is.M2[0].Start - was.M2[0].Start,
			End:     is.End() - was.End(),
		}
		if move != (shop.Move{Job: j}) {
			moves.Moved = append(moves.Moved, move)
		}
	}
	return moves
}

// Movement returns [shop.Moves.Movement].
func Movement(in shop.Instance, old, schedule shop.Schedule) (sum int64) {
	for j := range old {
		for _, m := range constraint.Machines {
			if was := *m.Pieces(&old[j]); len(was) > 0 && constraint.FixedOrNow(in, j, m) >= in.Constraints.Now {
				shift := (*m.Pieces(&schedule[j]))[0].Start - was[0].Start
				sum = min(sum+max(shift, -shift), 1<<62)
			}
		}
	}
	return sum
}

func hasBegun(in shop.Instance, j int) bool {
	return constraint.FixedOrNow(in, j, constraint.M1) < in.Constraints.Now
}
