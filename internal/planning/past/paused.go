package past

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// Paused is a past in which an operation was interrupted. Fixed starts cannot say
// that, since what began before now counts as unbroken. The work that was done
// is therefore set aside, the rest is solved, and the two are joined again.
type Paused struct {
	// Rest is the instance with only the work that is left. A job that has begun
	// has taken its alpha, and an operation that is over is left as an instant.
	Rest shop.Instance

	whole shop.Instance
	done  shop.Schedule // the pieces before now
}

// Pause takes what [Fix] returned, in the preemptive mode. It reports false if no
// operation was interrupted before now.
func Pause(in shop.Instance, old shop.Schedule) (Paused, bool) {
	p, interrupted := Paused{whole: in, done: make(shop.Schedule, len(in.Jobs))}, false
	now := in.Constraints.Now
	for j := range old {
		for _, m := range constraint.Machines {
			pieces := *m.Pieces(&old[j])
			if start := constraint.FixedOrNow(in, j, m); len(pieces) == 0 || pieces[0].Start != start {
				pieces = []shop.Piece{{Start: start}} // the old plan has no say
			}
			pieces = Resized(pieces, m.Length(in.Jobs[j]))
			interrupted = interrupted || len(pieces) > 1 && pieces[0].End < now
			*m.Pieces(&p.done[j]) = until(pieces, now)
		}
	}
	if interrupted {
		p.Rest = p.rest()
	}
	return p, interrupted
}

// until returns what lies before a time of some pieces, which it may change.
func until(pieces []shop.Piece, time int64) []shop.Piece {
	pieces = slices.DeleteFunc(pieces, func(piece shop.Piece) bool { return piece.Start >= time })
	if last := len(pieces) - 1; last >= 0 {
		pieces[last].End = min(pieces[last].End, time)
	}
	return pieces
}

func (p Paused) rest() shop.Instance {
	rest := p.whole
	rest.Jobs, rest.Constraints.Jobs = slices.Clone(rest.Jobs), slices.Clone(rest.Constraints.Jobs)
	var taken int64
	for j, done := range p.done {
		if len(done.M1) == 0 {
			continue
		}
		job, limits := &rest.Jobs[j], &rest.Constraints.Jobs[j]
		taken += job.Alpha
		job.P, job.Q, job.Alpha = job.P-work(done.M1), job.Q-work(done.M2), 0
		limits.Release, limits.After = 0, nil
		limits.M1Start = instantIfOver(done.M1, job.P)
		if len(done.M2) > 0 {
			limits.M2Start = instantIfOver(done.M2, job.Q)
		}
		if limits.M1Start != nil && len(done.M2) > 0 && job.Q == 0 {
			taken -= job.Beta
			job.Beta = 0
		}
	}
	// The pool starts at its level of now.
	now := rest.Constraints.Now
	rest.InitialResource = constraint.SupplyOf(p.whole).At(now) - taken
	rest.Constraints.Deliveries = slices.DeleteFunc(slices.Clone(rest.Constraints.Deliveries),
		func(delivery shop.Delivery) bool { return delivery.Time <= now })
	return rest
}

// instantIfOver returns the end of an operation that has no work left, or else nil.
func instantIfOver(done []shop.Piece, left int64) *int64 {
	if left > 0 {
		return nil
	}
	return new(done[len(done)-1].End)
}

func work(pieces []shop.Piece) (sum int64) {
	for _, piece := range pieces {
		sum += piece.End - piece.Start
	}
	return sum
}

// Judge returns the instance by which a joined schedule is judged: one that lets the past pause.
func (p Paused) Judge() shop.Instance {
	in := p.whole
	in.Constraints.Now = 0
	return in
}

// Sketch returns the past, with all other work heaped up at now. Its faults before now are the past's own.
func (p Paused) Sketch() shop.Schedule {
	now := p.Rest.Constraints.Now
	heap := make(shop.Schedule, len(p.done))
	for j, job := range p.Rest.Jobs {
		heap[j].M1 = []shop.Piece{{Start: now, End: now + job.P}}
		heap[j].M2 = []shop.Piece{{Start: now + job.P, End: now + job.P + job.Q}}
	}
	return p.Join(heap)
}

// Cut returns what is left of the old plan from now on, as a plan for Rest.
func (p Paused) Cut(old shop.Schedule) shop.Schedule {
	cut, now := slices.Clone(old), p.Rest.Constraints.Now
	for j := range p.done {
		for _, m := range constraint.Machines {
			pieces := m.Pieces(&cut[j])
			if len(*m.Pieces(&p.done[j])) == 0 || len(*pieces) == 0 {
				continue
			}
			left := slices.DeleteFunc(slices.Clone(*pieces), func(piece shop.Piece) bool { return piece.End <= now })
			if start, length := constraint.FixedOrNow(p.Rest, j, m), m.Length(p.Rest.Jobs[j]); length == 0 || len(left) == 0 {
				left = []shop.Piece{{Start: start, End: start + length}}
			} else {
				left[0].Start = max(left[0].Start, now)
			}
			*pieces = left
		}
	}
	return cut
}

// Join returns a schedule of Rest with the past before it.
func (p Paused) Join(rest shop.Schedule) shop.Schedule {
	joined := slices.Clone(rest)
	for _, m := range constraint.Machines {
		separate := p.hasInstantAtNow(rest, m)
		for j := range p.done {
			done, left, pieces := *m.Pieces(&p.done[j]), *m.Pieces(&rest[j]), m.Pieces(&joined[j])
			switch last := len(done) - 1; {
			case last < 0:
			case m.Length(p.Rest.Jobs[j]) == 0:
				*pieces = done
			case done[last].End == left[0].Start && !separate:
				*pieces = slices.Concat(done[:last], []shop.Piece{{Start: done[last].Start, End: left[0].End}}, left[1:])
			default:
				*pieces = slices.Concat(done, left)
			}
		}
	}
	return joined
}

// hasInstantAtNow reports whether a downtime or a piece takes a machine for an
// instant at now. The pieces on either side of that cannot become one.
func (p Paused) hasInstantAtNow(rest shop.Schedule, m constraint.Machine) bool {
	now := p.Rest.Constraints.Now
	return slices.Contains(p.Rest.Constraints.Downtime, shop.Downtime{Machine: m.Number(), Start: now, End: now}) ||
		slices.ContainsFunc(rest, func(t shop.Timing) bool { return slices.Contains(*m.Pieces(&t), shop.Piece{Start: now, End: now}) })
}
