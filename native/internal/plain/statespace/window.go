package statespace

import "example.com/f2rp/native/internal/plain/transition"

// window says which buckets a schedule can be in during each phase. Without it, the multipliers of the
// phases are met by a mixture of paths that each lie wholly in one. In phase k, with makespan < toBeat:
//
//	sum(p of the started jobs) - max(p) <= T[k+1], since all but the last have left M1 by then;
//	sum(p), and sum(q), of the unstarted jobs < toBeat - T[k], if there are any.
//
// The unstarted jobs of a bucket are the started ones of the opposite bucket.
type window struct {
	*phases
	p, q    [2][]int64 // by axis and bucket: minus the least sum of any set in it
	longest int64      // max(p)
}

func newWindow(jobs []transition.Job, gains, losses axis, p *phases) window {
	w := window{phases: p}
	for i, a := range []axis{gains, losses} {
		w.p[i], w.q[i] = []int64{0}, []int64{0}
		for j, job := range jobs {
			if a.stride[j] > 0 {
				w.p[i] = include(w.p[i], a.stride[j], -job.P)
				w.q[i] = include(w.q[i], a.stride[j], -job.Q)
				w.longest = max(w.longest, job.P)
			}
		}
	}
	return w
}

func (w *window) admits(phase, row, column int) bool {
	least := func(sums [2][]int64, row, column int) int64 { return -sums[0][row] - sums[1][column] }
	if phase+1 < len(w.supply) && least(w.p, row, column)-w.longest > w.supply[phase+1].Time {
		return false
	}
	row, column = len(w.p[0])-1-row, len(w.p[1])-1-column
	left := max(least(w.p, row, column), least(w.q, row, column))
	return row+column == 0 || left < w.toBeat-w.from-w.supply[phase].Time
}
