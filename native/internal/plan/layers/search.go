// Package layers is the exact search under side constraints, without preemption.
//
// It adds operations in the order of their starts, each as early as it can go.
// Every constraint only asks an operation to wait, or not to be late, so some such
// schedule is optimal. A pass sweeps through the layers and keeps the most
// promising states of each, up to a width that grows from pass to pass. The least
// bound of a state that it drops is a lower bound, and a pass that drops none is a proof.
package layers

import (
	"unsafe"

	"example.com/f2rp/native/internal/bound"
	"example.com/f2rp/native/internal/plan"
	"example.com/f2rp/native/internal/race"
	"example.com/f2rp/shop"
)

const source = "branch and bound"

const (
	firstWidth, widening = 16, 4
	// A layer may fill to so many times the width before it is trimmed.
	overfill = 3
	// The work of a step, and of a bound for each job.
	stepWork, boundWork = 70, 9
)

// Search is the search of one contest.
type Search struct {
	*race.Task
	*plan.Contest
	orders
	all      set
	before   []set // by job, those that it comes after
	oneOrder bool
	widest   int
	source   string

	leaning

	next       *layer
	links      [][]link // by layer and state
	upper      int64    // the makespan to beat, as it was last seen
	supply     int64    // that is useful for it
	work       int64    // not yet spent
	overflowed bool     // a queue was too long for a key
	loads      []bound.Load
}

// New returns a search of one to MaxJobs jobs, which keeps within so many bytes.
// If the model pauses or is tangled, it finds schedules but proves nothing.
func New(contest *plan.Contest, memory int64) *Search {
	s := newSearch(contest)
	// Two layers with their tables and their garbage, and a link for each layer.
	perState := 2*2*overfill*(unsafe.Sizeof(state{})+8) + 2*uintptr(len(s.Jobs))*unsafe.Sizeof(link{})
	s.widest = max(firstWidth, int(memory/int64(perState)))
	s.Task = race.NewTask(s.run)
	return s
}

func newSearch(contest *plan.Contest) *Search {
	n := len(contest.Jobs)
	s := &Search{
		Contest:  contest,
		source:   source,
		orders:   ordersOf(contest.Model),
		all:      1<<n - 1,
		before:   make([]set, n),
		oneOrder: contest.Mode == shop.Permutation,
	}
	for j := range contest.Jobs {
		for _, other := range contest.Jobs[j].Before {
			s.before[j] |= 1 << other
		}
	}
	return s
}

// ShortOfMemory reports whether more memory would help a search that has ended without a proof.
func (s *Search) ShortOfMemory() bool { return !s.overflowed }

func (s *Search) run(task *race.Task) {
	proves := !s.Pauses() && !s.Tangled()
	for width := firstWidth; ; width = min(width*widening, s.widest) {
		dropped, whole := s.pass(task, width)
		if !whole {
			return
		}
		// Every schedule that beats upper leads through a state that was dropped.
		if proves {
			s.Raise(min(dropped, s.upper), source)
		}
		if dropped >= s.upper || width == s.widest {
			return
		}
	}
}

// pass returns the least bound of a state that it dropped, or false if it was told to stop.
func (s *Search) pass(task *race.Task, width int) (dropped int64, whole bool) {
	current := &layer{states: []state{{bound: s.Lower()}}}
	s.next, s.links, dropped = &layer{}, s.links[:0], plan.Never
	for range 2 * len(s.Jobs) {
		s.next.reset()
		if !s.expandAll(task, current, width) {
			return 0, false
		}
		s.next.trim(width)
		dropped = min(dropped, s.next.dropped)
		links := make([]link, len(s.next.states))
		for i := range links {
			links[i] = s.next.states[i].link
		}
		s.links = append(s.links, links)
		current, s.next = s.next, current
	}
	for i := range current.states {
		if current.states[i].free[plan.M2] < s.Upper() {
			s.Offer(s.replay(int32(i)), s.source)
		}
	}
	s.upper = s.Upper()
	return dropped, true
}

func (s *Search) expandAll(task *race.Task, current *layer, width int) bool {
	const batch = 50_000
	for i := range current.states {
		s.upper = s.Upper()
		s.supply = s.UsefulSupply(s.upper)
		if current.states[i].bound < s.upper {
			s.expand(&current.states[i], int32(i))
		}
		if len(s.next.states) > overfill*width {
			s.next.trim(width)
			s.next.index(len(s.next.heads))
		}
		if s.work += stepWork; s.work > batch {
			if !task.Spend(s.work) {
				return false
			}
			s.work = 0
		}
	}
	return true
}
