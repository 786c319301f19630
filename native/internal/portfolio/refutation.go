package portfolio

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

const (
	// Cores grow by half from the smallest size to the largest.
	smallestCore, largestCore = 4, 20

	// The limits on the search of one core or mirror.
	refutationWork, refutationMemory = 100_000_000, 64 << 20
)

// refutation is a series of relaxations that may have no schedule at all. The exact searches
// go forwards, and in a large plan never get to a conflict that lies in the middle or at the
// end. In a core, which is a few jobs alone, or in a mirror, that conflict comes first.
type refutation struct {
	parent *portfolio
	member *member

	urgent     []int // the jobs that have a latest start, in order of it
	size, from int   // the next core is urgent[from:from+size]

	// Mirrors bound the makespan from below, by destructive improvement: each refutes one more trial value.
	trial int64 // of the latest mirror, or -1
	step  int64 // from the bound to the next trial value, plus 1
	open  int64 // the least trial value that was not refuted
}

func startRefutation(p *portfolio, m *member) solver {
	r := &refutation{parent: p, member: m, size: smallestCore, trial: -1, step: 1, open: constraint.Never}
	jobs := p.model.Jobs
	for j := range jobs {
		if jobs[j].HasLatestStart() {
			r.urgent = append(r.urgent, j)
		}
	}
	slices.SortFunc(r.urgent, func(j, k int) int { return cmp.Compare(jobs[j].LatestStart, jobs[k].LatestStart) })
	return &nested{series: r}
}

func (r *refutation) next() *portfolio {
	if r.from >= len(r.urgent) {
		r.size, r.from = r.size+r.size/2, 0
	}
	if r.parent.Found() || r.size > largestCore || r.size/2 >= len(r.urgent) {
		return r.nextMirror()
	}
	core := r.urgent[r.from:min(r.from+r.size, len(r.urgent))]
	r.from += r.size / 2
	return r.refute(r.parent.model.Core(core), constraint.Never)
}

// nextMirror tries just above the bound first, since a search that refutes nothing takes longest.
func (r *refutation) nextMirror() *portfolio {
	low := r.parent.Lower()
	if r.trial >= low {
		r.open = r.trial
	} else if r.trial >= 0 {
		r.step = min(4*r.step, r.parent.Upper())
	}
	high := min(r.open, r.parent.Upper())
	if low >= high {
		return nil
	}
	r.trial = low + min(r.step-1, (high-low)/2)
	return r.refute(r.parent.model.Mirror(r.trial), r.parent.model.OrNever(r.trial+1))
}

// refute returns the exact search of an instance. If that has no schedule, a bound holds for the parent.
func (r *refutation) refute(in shop.Instance, bound int64) *portfolio {
	p := r.parent
	ifRefuted := func(own int64) int64 {
		if own == constraint.Never {
			return bound
		}
		return 0
	}
	settings := p.settings
	settings.table = slices.DeleteFunc(slices.Clone(settings.table), func(s *spec) bool {
		return s.name != chronologicalSearch && s.name != eventSearch
	})
	settings.workers = 1
	child := p.derive(r.member, incumbent.Derived{Instance: in, Mode: p.Mode, Bound: ifRefuted}, settings)
	child.freeMemory = min(child.freeMemory, refutationMemory)
	child.Raise(child.model.Bound())
	return child
}

func (r *refutation) pays(child *portfolio) bool {
	return !child.Found() && child.spent < refutationWork*int64(len(child.members))
}
