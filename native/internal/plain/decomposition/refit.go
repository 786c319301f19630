package decomposition

import (
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// Refit returns a table for the modes without preemption whose multipliers suit some states of a forward search. It takes,
// by job, the share of those states in which it has not started. The table is nil if a useful ascent would take more than
// about some work, or the task was closed, which it also reports.
//
// The first jobs of a plan use up the small ones, which the root's multipliers count on to fill later gaps.
func (t *Table) Refit(task *subsolver.Task, unstarted []float64, work int64) (table *Table, completed bool) {
	const fewestSteps, mostSteps, size = 60, 300, 0.03
	n := int64(len(t.jobs))
	steps := int(min(work/(250*n*n), mostSteps))
	if steps < fewestSteps {
		return nil, true
	}
	a := newAscent(newRelaxation(t.in, shop.NonPermutation))
	a.unstarted, a.gains, a.losses = unstarted, t.gains.clone(), t.losses.clone()
	copy(a.weights, t.weights)
	for step := range steps {
		a.evaluate(lowNodeLimit)
		a.step(stepSize(size, step, steps))
		if !task.Spend(a.knapsack.takeWork()) {
			return nil, false
		}
	}
	a.evaluate(highNodeLimit)
	return newTable(a.relaxation), task.Spend(a.knapsack.takeWork())
}
