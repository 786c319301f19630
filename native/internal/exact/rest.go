package exact

import (
	"math"

	"example.com/f2rp/native/internal/moves"
	"example.com/f2rp/native/internal/priced"
)

// noAlpha is the least alpha of no jobs at all.
const noAlpha = math.MaxInt64 / 4

// least keeps the two least values of some jobs, so that any one can be left out.
type least struct {
	first, second int64
	job           uint32
}

func (l *least) add(value int64, job uint32) {
	if value < l.first {
		l.first, l.second, l.job = value, l.first, job
	} else {
		l.second = min(l.second, value)
	}
}

func (l *least) without(job uint32) int64 {
	if job == l.job {
		return l.second
	}
	return l.first
}

// rest sums up the jobs that have not started in one state, in O(n), so that the
// bounds of each of its children take O(1), or O(n) for the overlap bound.
type rest struct {
	*side
	started    []uint32 // as a set
	waiting    []uint32
	candidates []uint32 // the jobs that may start next
	count      int
	p, q       int64
	settled    int64 // the pool once the started jobs are done
	capacity   int64 // settled plus the gains to come
	prices     int64
	alpha      least
	johnson    []int64    // by job: Johnson's makespan of the others
	tails      [][2]int64 // by job: the idle time of each machine at the close, after it
	sized      []sizedJob
	order      []uint32
}

// sizedJob is a job by rising size, with the work of it and all larger ones.
type sizedJob struct {
	size, p, q int64
	job        uint32
}

func has(set []uint32, j uint32) bool { return set[j/32]>>(j%32)&1 != 0 }

// survey fills in the rest for a set of started jobs.
func (r *rest) survey(set []uint32, table *priced.Table) {
	r.started, r.order, r.p, r.q, r.prices = set, r.order[:0], 0, 0, 0
	r.alpha = least{first: noAlpha, second: noAlpha}
	var net, gains int64
	for j := range uint32(len(r.Jobs)) {
		if has(set, j) {
			continue
		}
		job := &r.Jobs[j]
		r.order = append(r.order, j)
		r.p, r.q, net, gains = r.p+job.P, r.q+job.Q, net+job.Beta-job.Alpha, gains+max(0, job.Beta-job.Alpha)
		r.alpha.add(job.Alpha, j)
		if table != nil {
			r.prices += table.Price(int(j))
		}
	}
	r.count, r.settled = len(r.order), r.final-net
	r.capacity = r.settled + gains
	r.findCandidates(set)
	r.findJohnson(set)
	r.sized = r.sized[:0]
	p, q := r.p, r.q
	for _, j := range r.bySize {
		if job := &r.Jobs[j]; !has(set, j) {
			r.sized = append(r.sized, sizedJob{size: max(job.Alpha, job.Beta), p: p, q: q, job: j})
			p, q = p-job.P, q-job.Q
		}
	}
}

// findCandidates keeps the jobs after which Lemma 1 can still run the others.
// Moving a job to the front of that order changes the pool only for those that
// it passes. Of equal jobs only the first is kept, since they can trade places.
func (r *rest) findCandidates(set []uint32) {
	r.candidates = r.candidates[:0]
	slack, level := int64(noAlpha), r.settled
	for _, j := range r.order {
		job := &r.Jobs[j]
		if job.Alpha <= r.settled && slack+job.Beta-job.Alpha >= 0 && (!job.Repeat || has(set, j-1)) {
			r.candidates = append(r.candidates, j)
		}
		slack, level = min(slack, level-job.Alpha), level+job.Beta-job.Alpha
	}
}

// findJohnson takes the longest path through Johnson's order, which turns from
// M1 to M2 at some job. Leaving a job out shortens the paths that turn before it
// by its q, and those that turn after it by its p.
func (r *rest) findJohnson(set []uint32) {
	r.order = r.order[:0]
	var p, q, longest int64 = 0, r.q, 0
	for _, j := range r.bySpeed {
		if job := &r.Jobs[j]; !has(set, j) {
			r.order = append(r.order, j)
			r.johnson[j] = longest - job.Q
			p += job.P
			longest, q = max(longest, p+q), q-job.Q
		}
	}
	longest = 0
	for i := len(r.order) - 1; i >= 0; i-- {
		j := r.order[i]
		job := &r.Jobs[j]
		r.johnson[j] = max(r.johnson[j], longest-job.P, 0)
		q += job.Q
		longest, p = max(longest, p+q), p-job.P
	}
}

// machineBound is the bound after a step that starts job j, from the machines
// alone: Johnson's rule on the jobs left, and each machine's load with the time
// that it must lose at the close.
func (r *rest) machineBound(j uint32, step *moves.Step) int64 {
	job, tails := &r.Jobs[j], &r.tails[j]
	bound := max(step.Free1+r.johnson[j], step.Free2+step.Backlog+r.q-job.Q+tails[1])
	return max(bound, step.Free1+r.p-job.P+tails[0])
}

// overlapBound is bound.Overlap for the jobs left after j and for those under
// way, from the moment of the floor. A job under way holds its beta.
func (r *rest) overlapBound(j uint32, f *moves.Floor) int64 {
	job := &r.Jobs[j]
	capacity, size := r.capacity-max(0, job.Alpha-job.Beta), max(job.Alpha, job.Beta)
	var best int64
	clash, passed := len(r.sized), false
	for i := range r.sized {
		first := &r.sized[i]
		if first.job == j {
			passed = true
			continue
		}
		room := capacity - first.size
		for clash > 0 && r.sized[clash-1].size > room {
			clash--
		}
		total := first.p
		if !passed {
			total -= job.P
		}
		if clash < len(r.sized) {
			total += r.sized[clash].q
		}
		if size > room {
			total -= job.Q
		}
		if f.Running != moves.Idle && r.Classes[f.Running].Beta > room {
			total += f.Free2 - f.Free1
		}
		for _, waiting := range f.Waiting {
			if class := &r.Classes[waiting]; class.Beta > room {
				total += class.Q
			}
		}
		best = max(best, total)
	}
	return f.Free1 + best
}
