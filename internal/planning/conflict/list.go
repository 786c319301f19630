// Package conflict says why an instance with constraints has no schedule: a deletion
// filter finds an irreducible infeasible subset of them, which is then put into words.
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

// unlistedPast returns the past starts that a list lacks, if it has now.
func unlistedPast(in shop.Instance, list []shop.Constraint) []shop.Constraint {
	if !slices.Contains(list, now) {
		return nil
	}
	listed := setOf(list)
	return slices.DeleteFunc(constraint.Entries(in), func(c shop.Constraint) bool { return listed[c] || !constraint.IsPast(in, c) })
}

// keepWithPast is [constraint.Keep], with the past as it was if the list has now.
func keepWithPast(in shop.Instance, list []shop.Constraint) shop.Instance {
	return constraint.Keep(in, slices.Concat(list, unlistedPast(in, list)))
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
