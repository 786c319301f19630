package native

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/constrained/chronological"
	"example.com/f2rp/native/internal/constrained/events"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const (
	// Cores grow by half from the smallest size to the largest.
	smallestCore, largestCore = 4, 20
	// The search of a core or a mirror gets so much work, in slices, and so much memory.
	refuterPatience, refuterSlice, refuterMemory = 100_000_000, 200_000, 32 << 20

	coreSource   = "a few of the jobs alone"
	mirrorSource = "the end of the plan, read backwards"
)

// refuter serves a contest by showing that easier instances have no schedule. The
// exact search goes forwards, and in a large plan never gets to a clash that lies
// in the middle or at the end. In a core or a mirror, that clash comes first.
type refuter struct {
	ctx     context.Context // of the search that it is part of
	contest *constrained.Contest
	task    *subsolver.Task
	stopped bool
}

func newRefuter(ctx context.Context, contest *constrained.Contest) *subsolver.Task {
	return subsolver.NewTask(func(task *subsolver.Task) {
		r := refuter{ctx: ctx, contest: contest, task: task}
		r.tryCores()
		r.tryMirrors()
	})
}

// tryCores takes jobs that are due at about the same time, until the contest has a schedule.
func (r *refuter) tryCores() {
	all := r.contest.Jobs
	var jobs []int
	for j := range all {
		if all[j].Pressed() {
			jobs = append(jobs, j)
		}
	}
	slices.SortFunc(jobs, func(j, k int) int { return cmp.Compare(all[j].Latest, all[k].Latest) })
	for size := smallestCore; size <= largestCore && size/2 < len(jobs); size += size / 2 {
		for from := 0; from < len(jobs) && !r.stopped && !r.contest.Found(); from += size / 2 {
			if r.refutes(r.contest.Core(jobs[from:min(from+size, len(jobs))]), coreSource) {
				r.contest.Raise(constraint.Never, coreSource)
				return
			}
		}
	}
}

// tryMirrors looks for the latest time by which no schedule ends. It tries just
// above the bound first, since a search that refutes nothing takes longest.
func (r *refuter) tryMirrors() {
	open := constraint.Never // a time that could not be refuted
	for leap := int64(1); !r.stopped; {
		low, high := r.contest.Lower(), min(open, r.contest.Upper())
		if low >= high {
			return
		}
		by := low + min(leap-1, (high-low)/2)
		if r.refutes(r.contest.Mirror(by), mirrorSource) {
			r.contest.Raise(by+1, mirrorSource)
			leap = min(4*leap, high)
		} else {
			open = by
		}
	}
}

// refutes reports whether a short search shows that an instance has no schedule.
func (r *refuter) refutes(in shop.Instance, source string) bool {
	const workPerEntry = 1000
	entries := len(r.contest.Jobs) + len(in.Constraints.Downtime) + len(in.Constraints.Deliveries)
	r.stopped = !r.task.Spend(workPerEntry * int64(entries))

	model := constrained.New(in, r.contest.Mode)
	config := incumbent.Config{Began: time.Now(), Judge: constrainedJudgeOf(in, model.Mode), Stop: func() {}}
	best := incumbent.Empty(config, model.Bound(), "the root")
	contest := constrained.NewContest(model, constrained.Future{Instance: in}, best)
	decided := func() bool { return contest.Found() || contest.Over() }

	var searches []*subsolver.Task
	if len(in.Jobs) <= chronological.MaxJobs {
		searches = append(searches, chronological.New(contest, refuterMemory).Task)
	}
	if needsEvents(model) {
		searches = append(searches, events.New(contest, refuterMemory))
	}
	for _, search := range searches {
		for spent := 0; !r.stopped && spent < refuterPatience && !decided() && !search.Ended(); spent += refuterSlice {
			search.Run(subsolver.NewBudget(r.ctx, refuterSlice, decided))
			r.stopped = !r.task.Spend(refuterSlice)
		}
		search.Close()
	}
	if err := best.Contradiction(); err != nil {
		r.contest.Contradict(fmt.Errorf("on %s, %w", source, err))
		r.stopped = true
		return false
	}
	return best.Bound() == constraint.Never
}
