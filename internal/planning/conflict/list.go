// Package conflict says why an instance with constraints has no schedule: it
// finds a few constraints that cannot hold together, and puts them into words.
//
// Dropping a constraint makes an instance easier, with one exception. A start
// that is fixed before now is "past". Without it the operation must wait for now,
// which may be harder. A list that has now is therefore a conflict only if it
// leaves no schedule in both of two instances: the one that keeps nothing but the
// list, and the one in which the unlisted past stays where it is but takes no time.
// The second is easier than the planner's own instance, so the list is a true
// reason there, and names each past operation whose length is to blame.
package conflict

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

var (
	now        = shop.Constraint{Key: shop.RuleNow}
	deliveries = shop.Constraint{Key: shop.RuleDeliveries}
)

// All lists each constraint of an instance once, and leaves out those that say
// nothing, such as a release at zero.
func All(in shop.Instance) []shop.Constraint {
	var list []shop.Constraint
	c := in.Constraints
	if c.Now > 0 {
		list = append(list, now)
	}
	for j, job := range c.Jobs {
		add := func(given bool, key shop.Rule) {
			if given {
				list = append(list, shop.Constraint{Key: key, Job: j})
			}
		}
		add(job.Deadline != nil, shop.RuleDeadline)
		for _, other := range slices.Compact(slices.Sorted(slices.Values(job.After))) {
			list = append(list, shop.Constraint{Key: shop.RuleAfter, Job: j, Other: other})
		}
		add(job.Release > 0, shop.RuleRelease)
		add(job.M1Start != nil, shop.RuleM1Start)
		add(job.M2Start != nil, shop.RuleM2Start)
	}
	for i := range c.Downtime {
		list = append(list, shop.Constraint{Key: shop.RuleDowntime, Index: i})
	}
	if len(constraint.SupplyOf(in)) > 1 {
		list = append(list, deliveries)
	}
	return list
}

// Keep returns the instance with no constraints but those in a list. Unless that
// has the deliveries, they are all there from the start.
func Keep(in shop.Instance, list []shop.Constraint) shop.Instance {
	given, supply := in.Constraints, constraint.SupplyOf(in)
	kept := shop.Constraints{Jobs: make([]shop.JobConstraints, len(given.Jobs))}
	pool := supply.Total()
	for _, c := range list {
		switch c.Key {
		case shop.RuleNow:
			kept.Now = given.Now
		case shop.RuleDeliveries:
			kept.Deliveries, pool = given.Deliveries, in.InitialResource
		case shop.RuleDowntime:
			kept.Downtime = append(kept.Downtime, given.Downtime[c.Index])
		case shop.RuleRelease:
			kept.Jobs[c.Job].Release = given.Jobs[c.Job].Release
		case shop.RuleDeadline:
			kept.Jobs[c.Job].Deadline = given.Jobs[c.Job].Deadline
		case shop.RuleAfter:
			kept.Jobs[c.Job].After = append(kept.Jobs[c.Job].After, c.Other)
		case shop.RuleM1Start:
			kept.Jobs[c.Job].M1Start = given.Jobs[c.Job].M1Start
		case shop.RuleM2Start:
			kept.Jobs[c.Job].M2Start = given.Jobs[c.Job].M2Start
		}
	}
	in.Constraints, in.InitialResource = kept, pool
	return in
}

// Start names the fixed start of job j on a machine.
func Start(j, machine int) shop.Constraint {
	return shop.Constraint{Key: [...]shop.Rule{1: shop.RuleM1Start, 2: shop.RuleM2Start}[machine], Job: j}
}

// machineOf returns the machine of a fixed start, or 0 for any other constraint.
func machineOf(c shop.Constraint) int {
	return slices.Index([]shop.Rule{shop.RuleM1Start, shop.RuleM2Start}, c.Key) + 1
}

// isPast reports whether a constraint is a start that is fixed before now.
func isPast(in shop.Instance, c shop.Constraint) bool {
	machine := machineOf(c)
	return machine != 0 && constraint.Opens(in, c.Job, constraint.Numbered(machine)) < in.Constraints.Now
}

// unlistedPast returns the past starts that a list lacks, if it has now.
func unlistedPast(in shop.Instance, list []shop.Constraint) []shop.Constraint {
	if !slices.Contains(list, now) {
		return nil
	}
	listed := setOf(list)
	return slices.DeleteFunc(All(in), func(c shop.Constraint) bool { return listed[c] || !isPast(in, c) })
}

// keepWithPast is Keep, with the past as it was if the list has now.
func keepWithPast(in shop.Instance, list []shop.Constraint) shop.Instance {
	return Keep(in, slices.Concat(list, unlistedPast(in, list)))
}

// keepWithEasyPast is keepWithPast, with no length for the unlisted past operations.
// A schedule stays valid if an operation is cut down to its first instant.
func keepWithEasyPast(in shop.Instance, list []shop.Constraint) shop.Instance {
	easy := keepWithPast(in, list)
	easy.Jobs = slices.Clone(in.Jobs)
	for _, c := range unlistedPast(in, list) {
		if c.Key == shop.RuleM1Start {
			easy.Jobs[c.Job].P = 0
		} else {
			easy.Jobs[c.Job].Q = 0
		}
	}
	return easy
}

func setOf(list []shop.Constraint) map[shop.Constraint]bool {
	set := make(map[shop.Constraint]bool, len(list))
	for _, c := range list {
		set[c] = true
	}
	return set
}
