package beam

import (
	"cmp"
	"slices"

	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/native/internal/subsolver"
)

// probe is a pass through the first few layers of one side, for the least idle
// time of one machine. Read backwards (Lemma 2), the first jobs on M1 are the last
// on M2, and the machines trade places. So it gives a closing of the other side.
//
// The search's rules hold for this goal too. Shifting a schedule left, or following
// it from a state that covers its own, starts the same jobs in the same order with
// neither machine later. So after each of them, neither has idled longer.
type probe struct {
	goal    goal
	closing *closing
}

// probeBoth finds the closings of both sides, and the bound that they give. It
// returns false if the search must end.
func (s *Search) probeBoth(task *subsolver.Task, width int) bool {
	s.unsettled = false
	if !s.probeFor(task, &s.backwards, &s.forwards, width) || !s.probeFor(task, &s.forwards, &s.backwards, width) {
		return false
	}
	s.problem.Raise(s.endsBound())
	return !s.problem.Solved()
}

// probeFor finds the closings of one direction, by probing the opposite one.
func (s *Search) probeFor(task *subsolver.Task, d, opposite *direction, width int) bool {
	twins := twinsOf(opposite.side, d.side)
	for _, probe := range []probe{
		{goal: leastIdleOnM1, closing: &d.closings.m2},
		{goal: leastIdleOnM2, closing: &d.closings.m1},
	} {
		if !s.runProbe(probe, s.newPass(task, opposite, probe.goal, width), twins) {
			return false
		}
	}
	return true
}

func (s *Search) runProbe(probe probe, p *pass, twins []transition.JobIndex) bool {
	n := len(p.Jobs)
	deepest := min(s.limits.closingDepth, n-1, n/2+2)
	from := p.root()
	for depth := 1; depth <= deepest && from.size() > 0; depth++ {
		next, ok := p.advance(from, new(0))
		if !ok {
			return false
		}
		p.trail = append(p.trail, next.seal())
		from = next

		// Idle time only grows, so no state that was dropped does better than its bound.
		found := p.listEndings(next, p.bound(), twins)
		found.unstarted = depth
		probe.closing.raise(found.unstarted, found.least())
		if depth <= s.limits.endingDepth {
			probe.closing.remember(found)
		}
		s.unsettled = s.unsettled || !next.reaches(lowerBound(found.least()))
	}
	return true
}

// reaches reports whether a sealed layer has a state with just this bound.
func (l *layer) reaches(bound lowerBound) bool {
	for index := range stateIndex(l.size()) {
		if st, _ := l.at(index); st.bound == bound {
			return true
		}
	}
	return false
}

// listEndings returns the sets of jobs in a sealed layer that idle less than any
// dropped state may, as jobs of the other side.
func (p *pass) listEndings(l *layer, dropped int64, twins []transition.JobIndex) endings {
	type idler struct {
		idle    int64
		started jobSet
	}
	idlers := make([]idler, l.size())
	for index := range idlers {
		st, k := l.at(stateIndex(index))
		idlers[index] = idler{idle: int64(st.bound), started: p.startedIn(k)}
	}
	slices.SortStableFunc(idlers, func(a, b idler) int { return cmp.Compare(a.idle, b.idle) })

	found := endings{others: dropped}
	for _, next := range idlers {
		if next.idle >= dropped {
			break
		}
		if len(found.best) == p.limits.endings {
			found.others = next.idle // the sets that the list has no room for idle at least this
			break
		}
		var jobs []transition.JobIndex
		for j, twin := range twins {
			if next.started.has(transition.JobIndex(j)) {
				jobs = append(jobs, twin)
			}
		}
		if !slices.ContainsFunc(found.best, func(e ending) bool { return slices.Equal(e.jobs, jobs) }) {
			found.best = append(found.best, ending{idle: next.idle, jobs: jobs})
		}
	}
	return found
}

// twinsOf returns, for each job of a side, its index on the other side. Both
// sides start equal jobs in order, so the first of one is the last of the other.
func twinsOf(from, to *side) []transition.JobIndex {
	indexOf := make([]transition.JobIndex, len(to.Jobs)) // by job of the instance
	for j, original := range to.Original {
		indexOf[original] = transition.JobIndex(j)
	}
	twins := make([]transition.JobIndex, len(from.Jobs))
	for j, original := range from.Original {
		twins[j] = indexOf[original]
	}
	first := 0 // of the present run of equal jobs
	for end := 1; end <= len(twins); end++ {
		if end == len(twins) || !from.Jobs[end].Repeat {
			slices.Reverse(twins[first:end])
			first = end
		}
	}
	return twins
}

// endsBound is a machine's load, and its idle time at both ends. The opening is the
// closing of the mirror. With k jobs at each end, where 2k <= n, no time counts twice:
//   - M1's opening is over when job k + 1 starts, and its closing begins when job
//     n - k + 1 starts on M2, which takes that many to have started on M1.
//   - M2's opening is over when job k leaves M1, and its closing begins when job
//     n - k ends on M2, which takes that many to have left M1.
func (s *Search) endsBound() int64 {
	half := len(s.problem.Instance.Jobs) / 2
	end, opening, loads := &s.forwards.closings, &s.backwards.closings, s.forwards.loads
	onM1 := opening.m2.idleWith(half) + loads.m1 + end.m1.idleWith(half)
	onM2 := opening.m1.idleWith(half) + loads.m2 + end.m2.idleWith(half)
	return min(s.problem.Upper(), max(onM1, onM2))
}
