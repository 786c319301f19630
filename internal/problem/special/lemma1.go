// Package special holds the results that need no search: those of the paper,
// Johnson's rule, and the algorithm of Gilmore and Gomory.
package special

import (
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// Lemma1 returns the least V that admits a schedule, in any mode, and an order
// that needs no more.
func Lemma1(jobs []shop.Job) (minimum int64, order []int) {
	order = sim.Order(jobs, sim.Lemma1Key)
	var gained int64
	for _, j := range order {
		minimum = max(minimum, jobs[j].Alpha-gained)
		gained += jobs[j].Beta - jobs[j].Alpha
	}
	return minimum, order
}

// Shortage returns where the pool runs out when the jobs go one at a time in
// the given order, or nil if it never does.
func Shortage(in paper.Instance, order []int) *shop.Shortage {
	level := in.InitialResource
	for position, j := range order {
		if level < in.Jobs[j].Alpha {
			return &shop.Shortage{Job: j, Position: position, Available: level}
		}
		level += in.Jobs[j].Beta - in.Jobs[j].Alpha
	}
	return nil
}
