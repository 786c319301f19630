package beam

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/native/internal/subsolver"
)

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
	mirrored := mirrorIndices(opposite, d)
	return s.searchBackward(s.newRun(task, opposite, minIdleOnM1, width), &d.tails[constraint.M2], mirrored) &&
		s.searchBackward(s.newRun(task, opposite, minIdleOnM2, width), &d.tails[constraint.M1], mirrored)
}

func (s *Search) searchBackward(run *beamRun, tail *tailBound, mirrored []transition.JobIndex) bool {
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

		// Idle time only grows, so no state that was discarded does better than its bound.
		found, exact := run.listLastSets(next, run.bound(), mirrored)
		found.unstarted = depth
		tail.raise(found.unstarted, found.least())
		if depth <= s.limits.lastSetDepth {
			tail.remember(found)
		}
		s.tailsInexact = s.tailsInexact || !exact
	}
	return true
}

// listLastSets returns the sets of jobs in a sealed layer that idle less than any
// discarded state may, as jobs of the other direction. They are exact if a state of the
// layer attains their least idle time.
func (run *beamRun) listLastSets(l *layer, discarded int64, mirrored []transition.JobIndex) (found lastSets, exact bool) {
	type idler struct {
		idle    int64
		started jobSet
	}
	idlers := make([]idler, l.size())
	for index := range idlers {
		st, k := l.at(stateIndex(index))
		idlers[index] = idler{idle: int64(st.bound), started: run.startedIn(k)}
	}
	slices.SortStableFunc(idlers, func(a, b idler) int { return cmp.Compare(a.idle, b.idle) })

	found.others = discarded
	for _, next := range idlers {
		if next.idle >= discarded {
			break
		}
		if len(found.best) == run.limits.maxLastSets {
			found.others = next.idle // the sets that the list has no room for idle at least this
			break
		}
		var jobs []transition.JobIndex
		for j, index := range mirrored {
			if next.started.has(transition.JobIndex(j)) {
				jobs = append(jobs, index)
			}
		}
		if !slices.ContainsFunc(found.best, func(e lastSet) bool { return slices.Equal(e.jobs, jobs) }) {
			found.best = append(found.best, lastSet{idle: next.idle, jobs: jobs})
		}
	}
	return found, len(idlers) > 0 && idlers[0].idle == found.least()
}

// mirrorIndices returns, for each job of a direction, its index in the other. Both start
// equal jobs in order, so the first of one is the last of the other.
func mirrorIndices(from, to *direction) []transition.JobIndex {
	indexOf := make([]transition.JobIndex, len(to.Jobs)) // by job of the instance
	for j, original := range to.Original {
		indexOf[original] = transition.JobIndex(j)
	}
	mirrored := make([]transition.JobIndex, len(from.Jobs))
	for j, original := range from.Original {
		mirrored[j] = indexOf[original]
	}
	first := 0 // of the present run of equal jobs
	for end := 1; end <= len(mirrored); end++ {
		if end == len(mirrored) || !from.Jobs[end].Repeat {
			slices.Reverse(mirrored[first:end])
			first = end
		}
	}
	return mirrored
}

// headTailBound is the greater, over the machines, of head + load + tail. A head is the
// mirror's tail bound on the other machine. With k = n/2 jobs at each end, no time counts twice:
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
