package native

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/native/internal/plan"
	"example.com/f2rp/native/internal/plan/events"
	"example.com/f2rp/native/internal/plan/layers"
	"example.com/f2rp/native/internal/race"
)

const (
	// Cores grow by half from the smallest size to the largest.
	smallestCore, largestCore = 4, 20
	// Each gets up to corePatience of work, in slices of coreSlice, and so much memory.
	corePatience, coreSlice, coreMemory = 400_000_000, 200_000, 32 << 20

	coreSource = "a few of the jobs alone"
)

// coreSearch serves a contest by solving its cores: a few jobs, with all their
// constraints. While there is no schedule, it takes jobs that are due at about the
// same time, which may have none. After that it takes those that can start last.
type coreSearch struct {
	ctx     context.Context // of the search that it is part of
	contest *plan.Contest
	task    *race.Task
}

func newCoreSearch(ctx context.Context, contest *plan.Contest) *race.Task {
	return race.NewTask(func(task *race.Task) {
		c := coreSearch{ctx: ctx, contest: contest, task: task}
		if c.solvePressed() {
			c.solveLast()
		}
	})
}

// jobsBy returns the jobs by a rising key.
func (c *coreSearch) jobsBy(key func(*plan.Job) int64) []int {
	all := c.contest.Jobs
	jobs := make([]int, len(all))
	for j := range jobs {
		jobs[j] = j
	}
	slices.SortFunc(jobs, func(j, k int) int { return cmp.Compare(key(&all[j]), key(&all[k])) })
	return jobs
}

// solvePressed reports false if it was told to stop.
func (c *coreSearch) solvePressed() bool {
	jobs := c.jobsBy(func(job *plan.Job) int64 { return job.Latest })
	jobs = slices.DeleteFunc(jobs, func(j int) bool { return !c.contest.Jobs[j].Pressed() })
	for size := smallestCore; size <= largestCore && size/2 < len(jobs); size += size / 2 {
		for from := 0; from < len(jobs) && !c.contest.Found(); from += size / 2 {
			if !c.solve(jobs[from:min(from+size, len(jobs))], c.contest.Ceiling) {
				return false
			}
		}
	}
	return true
}

func (c *coreSearch) solveLast() {
	jobs := c.jobsBy(func(job *plan.Job) int64 { return -job.Head[plan.M1] })
	for size := smallestCore; size <= min(largestCore, len(jobs)-1); size += size / 2 {
		if !c.solve(jobs[:size], c.contest.Lower()) {
			return
		}
	}
}

// solve hands on the bound of one core. It ends early with a schedule of the core
// that is short enough to show that there is nothing to gain. It reports false if
// it was told to stop.
func (c *coreSearch) solve(jobs []int, enough int64) bool {
	const workPerJob = 300
	in, mode := c.contest.Core(jobs), c.contest.Mode
	model := plan.New(in, mode)
	config := incumbent.Config{Began: time.Now(), Judge: constrainedJudgeOf(in, mode), Stop: func() {}}
	best := incumbent.Empty(config, model.Bound(), "the root")
	core := plan.NewContest(model, plan.Future{Instance: in}, best)
	over := func() bool { return core.Over() || best.Makespan() <= enough }

	goesOn := c.task.Spend(workPerJob * int64(len(c.contest.Jobs)+len(in.Constraints.Downtime)+len(in.Constraints.Deliveries)))
	searches := []*race.Task{layers.New(core, coreMemory).Task}
	if len(jobs) <= events.MaxJobs && (model.Pauses() || model.Tangled()) {
		searches = append(searches, events.New(core, coreMemory))
	}
	for _, search := range searches {
		for spent := 0; goesOn && spent < corePatience && !over() && !search.Ended(); spent += coreSlice {
			search.Run(race.NewBudget(c.ctx, coreSlice, over))
			goesOn = c.task.Spend(coreSlice)
		}
		search.Close()
	}
	if err := best.Contradiction(); err != nil {
		c.contest.Contradict(fmt.Errorf("on %s, %w", coreSource, err))
		return false
	}
	c.contest.Raise(best.Bound(), coreSource)
	return goesOn
}
