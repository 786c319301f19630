package beam

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/subsolver"
)

// tailBound is a lower bound on one machine's idle time at the end of any schedule that
// beats the incumbent. A backward search finds it.
//
// For each k it counts M1's idle time after the k-th last job starts on M2, and M2's after
// the job before that one ends. When a job leaves M1 with k others unstarted, none of
// these k + 1 has begun on M2. So all of that time is still to come, and
//
//	makespan >= the machine's load + its idle time so far + idle[k].
type tailBound struct {
	idle []int64 // by k; it never falls as k grows
}

// idleWith returns the idle time that is still to come, for a number of unstarted jobs.
func (t *tailBound) idleWith(unstarted int) int64 {
	if len(t.idle) == 0 {
		return 0
	}
	return t.idle[min(unstarted, len(t.idle)-1)]
}

// raise records an idle time for a number of unstarted jobs, and so for any greater number.
func (t *tailBound) raise(unstarted int, idle int64) {
	for len(t.idle) <= unstarted {
		t.idle = append(t.idle, t.idleWith(unstarted))
	}
	for k := unstarted; k < len(t.idle); k++ {
		t.idle[k] = max(t.idle[k], idle)
	}
}

// searchBothEnds finds the tail bounds of both directions, and the bound that they give.
// It returns false if the search must end.
func (s *Search) searchBothEnds(task *subsolver.Task, width int) bool {
	s.tailsInexact = false
	if !s.findTails(task, s.backwards, s.forwards, width) || !s.findTails(task, s.forwards, s.backwards, width) {
		return false
	}
	s.problem.Raise(s.headTailBound())
	return !s.problem.Solved()
}

// findTails finds the tail bounds of one direction by backward searches: runs through the
// first few layers of the opposite one, for the least idle time of one machine. Read backwards
// (Lemma 2), the first jobs on M1 are the last on M2, and the machines trade places.
//
// The transitions and the dominance rules hold for this objective too. Shifting a schedule
// left, or following it from a state that dominates its own, starts the same jobs in the same
// order with neither machine later. So after each of them, neither has idled longer.
func (s *Search) findTails(task *subsolver.Task, d, opposite *direction, width int) bool {
	return s.searchBackward(s.newRun(task, opposite, minIdleOnM1, width), &d.tails[constraint.M2]) &&
		s.searchBackward(s.newRun(task, opposite, minIdleOnM2, width), &d.tails[constraint.M1])
}

func (s *Search) searchBackward(run *beamRun, tail *tailBound) bool {
	n := len(run.Jobs)
	deepest := min(s.limits.tailDepth, n-1, n/2+2)
	from := run.root()
	for depth := 1; depth <= deepest && from.size() > 0; depth++ {
		next, ok := run.nextLayer(from, new(0))
		if !ok {
			return false
		}
		run.trail = append(run.trail, next.seal())
		from = next

		// At this depth k, M1's idle time runs to the earliest start of job k + 1, and M2's to when
		// job k leaves M1. It only grows, so no state that was discarded does better than its bound.
		// One that was pruned leads to no better schedule. If none is left, any value holds.
		discarded := run.bound()
		attained := constraint.Never
		for index := range stateIndex(next.size()) {
			st, _ := next.at(index)
			attained = min(attained, int64(st.bound))
		}
		tail.raise(depth, min(attained, discarded))
		s.tailsInexact = s.tailsInexact || attained > discarded
	}
	return true
}

// headTailBound is the greater, over the machines, of head + load + tail. A head is the
// mirror's tail bound on the other machine. With k = n/2 jobs at each end, n - k >= k, so no time counts twice:
//   - M1's head is over when job k + 1 starts, and its tail begins when job
//     n - k + 1 starts on M2, by when that many have started on M1.
//   - M2's head is over when job k leaves M1, and its tail begins when job
//     n - k ends on M2, by when that many have left M1.
func (s *Search) headTailBound() int64 {
	half := len(s.problem.Instance.Jobs) / 2
	heads, tails, loads := &s.backwards.tails, &s.forwards.tails, s.forwards.loads
	onM1 := heads[constraint.M2].idleWith(half) + loads[constraint.M1] + tails[constraint.M1].idleWith(half)
	onM2 := heads[constraint.M1].idleWith(half) + loads[constraint.M2] + tails[constraint.M2].idleWith(half)
	return min(s.problem.Upper(), max(onM1, onM2))
}
