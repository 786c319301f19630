package exact

import (
	"cmp"
	"math"
	"slices"

	"example.com/f2rp/native/internal/race"
)

const (
	closingDepth = 12 // the most jobs that a closing looks at
	endingDepth  = 4  // the most for which it remembers which jobs they are
	maxEndings   = 48
)

// closing is the time that each machine must stand idle during the last jobs of
// any schedule that beats the best known one. The close of a side is the opening
// of its mirror, with the machines swapped.
type closing struct {
	idle    [closingDepth + 2][2]int64 // by the number of last jobs, and machine
	endings [2][endingDepth + 1]endings
}

// endings are the sets of so many last jobs that let a machine idle least. A
// state that has used one of those jobs already must make do with a later set.
type endings struct {
	best   []ending // by rising idle time
	others int64    // what any other set idles at least
}

type ending struct {
	idle int64
	jobs []uint32
}

// tails returns the idle time that is still to come while so many jobs have not started.
func (c *closing) tails(left int) [2]int64 { return c.idle[min(left, len(c.idle)-1)] }

// firstEnding returns the first ending from place i on that has neither a spent
// job nor job j, and its idle time.
func (r *rest) firstEnding(e *endings, i int, j uint32) (int, int64) {
	for ; i < len(e.best); i++ {
		if !slices.ContainsFunc(e.best[i].jobs, func(k uint32) bool { return k == j || r.spent(k) }) {
			return i, e.best[i].idle
		}
	}
	return i, e.others
}

// spent reports whether job j can no longer be among the last on M2. With two
// orders, any job that still waits for M2 can be.
func (r *rest) spent(j uint32) bool {
	return has(r.started, j) && (r.OneOrder || !slices.Contains(r.waiting, r.Jobs[j].Class))
}

// findTails sets the idle time to come after each candidate.
func (r *rest) findTails(c *closing, waiting []uint32) {
	r.waiting = waiting
	const noJob = math.MaxUint32
	common := c.tails(r.count - 1)
	for _, j := range r.candidates {
		r.tails[j] = [2]int64{}
	}
	for machine := range c.endings {
		for depth := 1; depth <= endingDepth && depth+machine < r.count; depth++ {
			e := &c.endings[machine][depth]
			if e.others <= common[machine] {
				continue
			}
			i, idle := r.firstEnding(e, 0, noJob)
			if common[machine] = max(common[machine], idle); i == len(e.best) || !r.OneOrder {
				continue
			}
			for _, j := range e.best[i].jobs {
				_, idle := r.firstEnding(e, i+1, j)
				r.tails[j][machine] = max(r.tails[j][machine], idle)
			}
		}
	}
	for _, j := range r.candidates {
		r.tails[j] = [2]int64{max(r.tails[j][0], common[0]), max(r.tails[j][1], common[1])}
	}
}

// probe searches the first few layers of a direction for the least idle time of
// each machine, and records it as the closing of the other direction. Idle time
// only grows, so no state that is dropped can do better than its rank.
func (s *Search) probe(task *race.Task, d, other *direction, width int) bool {
	twins := twinsOf(d.side, other.side)
	for machine := range 2 {
		p := s.newPass(task, d, width)
		p.watched, p.thinning = machine, false
		from, dropped := p.root(), float64(s.race.Upper())
		for depth := 1; depth <= min(closingDepth, len(p.Jobs)-1, len(p.Jobs)/2+2) && from.size() > 0; depth++ {
			next, ok := p.advance(from, new(0))
			if !ok {
				return false
			}
			dropped = min(dropped, next.shards[0].worstWanted(), p.expanders[0].lostRank)
			found := listEndings(&next.shards[0], int64(dropped), twins)
			least := found.others
			if len(found.best) > 0 {
				least = found.best[0].idle
			}
			s.unsettled = s.unsettled || !slices.ContainsFunc(next.shards[0].states, func(st state) bool { return int64(st.rank) == least })
			// A state has waited for its next start already, so the idle time of
			// M1 is sure only one job later.
			for k := depth + 1 - machine; k < len(other.closing.idle); k++ {
				other.closing.idle[k][1-machine] = max(other.closing.idle[k][1-machine], least)
			}
			if depth <= endingDepth {
				other.closing.endings[1-machine][depth] = found
			}
			p.trail, from = append(p.trail, next.seal()), next
		}
	}
	return true
}

// listEndings returns the sets of jobs in a layer that idle less than others do.
func listEndings(layer *shard, others int64, twins []uint32) endings {
	states := slices.SortedStableFunc(slices.Values(layer.states), func(a, b state) int { return cmp.Compare(a.rank, b.rank) })
	found := endings{others: others}
	for _, st := range states {
		if int64(st.rank) >= others || len(found.best) == maxEndings {
			found.others = min(others, int64(st.rank))
			break
		}
		var jobs []uint32
		for j, twin := range twins {
			if has(layer.keyOf(&st), uint32(j)) {
				jobs = append(jobs, twin)
			}
		}
		if !slices.ContainsFunc(found.best, func(e ending) bool { return slices.Equal(e.jobs, jobs) }) {
			found.best = append(found.best, ending{int64(st.rank), jobs})
		}
	}
	return found
}

// twinsOf returns, for each job of a side, its index on the other side. Both
// sides start equal jobs in order, so the first of one is the last of the other.
func twinsOf(from, to *side) []uint32 {
	place := make([]uint32, len(to.Jobs))
	for j, original := range to.Original {
		place[original] = uint32(j)
	}
	twins := make([]uint32, len(from.Jobs))
	for j, original := range from.Original {
		twins[j] = place[original]
	}
	for first, end := 0, 1; first < len(twins); end++ {
		if end == len(twins) || !from.Jobs[end].Repeat {
			slices.Reverse(twins[first:end])
			first = end
		}
	}
	return twins
}

// endsBound is a machine's load and its idle time at both ends, over different jobs.
func (s *Search) endsBound() int64 {
	half := len(s.race.In.Jobs) / 2
	tail, head := s.directions[0].closing.tails(half), s.directions[1].closing.tails(half)
	loads := s.directions[0].loads
	return min(s.race.Upper(), max(head[1]+loads[0]+tail[0], head[0]+loads[1]+tail[1]))
}
