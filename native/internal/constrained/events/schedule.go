package events

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// segment is an interval of work on one job. Each operation begins with one of length zero.
type segment struct {
	shop.Piece
	machine constraint.Machine
	job     int
}

// schedule returns the schedule of the path. It joins the segments of an operation
// that follow each other with nothing in between, not even downtime of length zero.
func (s *search) schedule() shop.Schedule {
	schedule := make(shop.Schedule, len(s.Jobs))
	last := [2]int{idle, idle} // the job of the segment before
	for _, next := range s.path {
		pieces := next.machine.Pieces(&schedule[next.job])
		if count := len(*pieces); count > 0 && (*pieces)[count-1].End == next.Start {
			piece := &(*pieces)[count-1]
			isUnbroken := s.Downtime[next.machine].Fit(piece.Start, next.End-piece.Start) == piece.Start
			if isUnbroken && (last[next.machine] == next.job || piece.Start == piece.End) {
				piece.End, last[next.machine] = next.End, next.job
				continue
			}
		}
		*pieces, last[next.machine] = append(*pieces, next.Piece), next.job
	}
	return schedule
}
