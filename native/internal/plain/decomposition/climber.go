package decomposition

import (
	"math"
	"sync/atomic"

	"example.com/f2rp/native/internal/subsolver"
)

// MaxJobs is the most jobs for which a climb pays. It has a weight for each pair.
const MaxJobs = 128

// The climbs, as measured on estates, tight pools, storage and traces.
const (
	firstSteps = 150  // of the first climb; each later one has twice as many
	firstSize  = 0.05 // of its first step
	shrinking  = 0.6  // of the first step, from climb to climb
	lastShare  = 0.03 // the last step of a climb, as a share of its first

	// A star tries few sets of partners in most steps, and many in one of thoroughEvery.
	quick, thorough = 100, 20_000
	thoroughEvery   = 32
)

// Climber raises the bound of a race, and publishes tables for the exact search.
type Climber struct {
	*subsolver.Task
	problem *subsolver.Problem
	table   *atomic.Pointer[Table] // the best so far, which never changes once it is there
	value   float64                // the highest so far
}

// New returns a climber for a race with at least one job, which publishes in table. It must be closed.
func New(r *subsolver.Problem, table *atomic.Pointer[Table]) *Climber {
	c := &Climber{problem: r, table: table, value: math.Inf(-1)}
	c.Task = subsolver.NewTask(func(task *subsolver.Task) {
		c.run(task, newAscent(newRelaxation(r.Plain(), r.Mode)))
	})
	return c
}

// run climbs again and again, until that closes hardly any more of the gap.
func (c *Climber) run(task *subsolver.Task, a *ascent) {
	const hardlyAny = 0.01
	steps, size := firstSteps, firstSize
	for {
		before := c.value
		if !c.climb(task, a, steps, size) {
			return
		}
		if c.value-before <= hardlyAny*(float64(c.problem.Upper())-c.value) {
			return
		}
		steps *= 2
		size *= shrinking
	}
}

// climb takes steps of falling size. It returns false if the task was closed.
func (c *Climber) climb(task *subsolver.Task, a *ascent, steps int, size float64) bool {
	for left := steps - 1; left >= 0; left-- {
		patience := quick
		if left%thoroughEvery == 0 {
			patience = thorough
		}
		if value := a.evaluate(patience); value > c.value {
			c.value = value
			c.problem.Raise(roundUp(value, a.total))
		}
		task.Count(1)
		if left == 0 {
			c.table.Store(newTable(a.relaxation))
		}
		a.step(size * math.Pow(lastShare, 1-float64(left)/float64(steps)))
		work := a.chooser.work
		a.chooser.work = 0
		if !task.Spend(work) {
			return false
		}
	}
	return true
}
