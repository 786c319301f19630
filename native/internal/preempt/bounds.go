package preempt

import "example.com/f2rp/native/internal/bound"

// remaining returns the work that job j has left on the two machines.
func (t *tree) remaining(j int) (p, q int64) {
	switch t.stage[j] {
	case ahead:
		return t.jobs[j].P, t.jobs[j].Q
	case onFirst:
		return t.left[j], t.jobs[j].Q
	case onSecond:
		return 0, t.left[j]
	default:
		return 0, 0
	}
}

func (t *tree) lowerBound() int64 {
	return t.now + max(t.johnsonBound(), t.overlapBound(), t.closingBound())
}

// johnsonBound is Johnson's rule on the work that is left. Work under way on M1
// may belong earlier in that order than its job did, so it is let go first at no
// cost to M2, and counts for M1 alone. Whichever job ends last on M1 is followed
// by its q.
func (t *tree) johnsonBound() int64 {
	var free1, free2, begun int64
	tail := int64(never)
	for j := range t.jobs {
		p, q := t.remaining(j)
		if t.stage[j] == onFirst || t.stage[j] == onSecond {
			begun, free2 = begun+p, free2+q
		}
		if t.stage[j] <= onFirst {
			tail = min(tail, q)
		}
	}
	for _, j := range t.bySpeed {
		if t.stage[j] == ahead {
			free1 += t.jobs[j].P
			free2 = max(free2, free1) + t.jobs[j].Q
		}
	}
	if tail == never {
		return free2
	}
	return max(free2, begun+free1+tail)
}

// overlapBound is bound.Overlap on the work that is left, for jobs on M1 that
// have not started. A job under way holds its beta.
func (t *tree) overlapBound() int64 {
	capacity := t.final
	var p int64
	for j, job := range t.jobs {
		if t.stage[j] == ahead {
			capacity, p = capacity+max(0, job.Alpha-job.Beta), p+job.P
		}
	}
	var best, q int64
	clash := len(t.bySize)
	for _, j := range t.bySize {
		if t.stage[j] != ahead {
			continue
		}
		room := capacity - bound.Size(t.jobs[j])
		for ; clash > 0 && bound.Size(t.jobs[t.bySize[clash-1]]) > room; clash-- {
			if k := t.bySize[clash-1]; t.stage[k] == ahead || t.jobs[k].Beta > room {
				_, left := t.remaining(k)
				q += left
			}
		}
		best, p = max(best, p+q), p-t.jobs[j].P
	}
	return best
}
