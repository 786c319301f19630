package events

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// stint is a stretch of work on one job. Each operation begins with one of length zero.
type stint struct {
	shop.Piece
	machine constraint.Machine
	job     int
}

// schedule returns the schedule of the trail. It joins the stints of an operation
// that follow each other with nothing in between, not even a stop of length zero.
func (s *search) schedule() shop.Schedule {
	schedule := make(shop.Schedule, len(s.Jobs))
	last := [2]int{idle, idle} // the job of the stint before
	for _, next := range s.trail {
		pieces := &schedule[next.job].M1
		if next.machine == constraint.M2 {
			pieces = &schedule[next.job].M2
		}
		if count := len(*pieces); count > 0 && (*pieces)[count-1].End == next.Start {
			piece := &(*pieces)[count-1]
			isUnbroken := s.Stops[next.machine].Fit(piece.Start, next.End-piece.Start) == piece.Start
			if isUnbroken && (last[next.machine] == next.job || piece.Start == piece.End) {
				piece.End, last[next.machine] = next.End, next.job
				continue
			}
		}
		*pieces, last[next.machine] = append(*pieces, next.Piece), next.job
	}
	return schedule
}
