package main

import (
	"fmt"
	"strings"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// listedOfEachKey is the most constraints of one key that inspect spells out.
const listedOfEachKey = 20

// constraintKinds are in the order in which inspect lists them.
var constraintKinds = constraint.InOrder(shop.RuleNow, shop.RuleM1Start, shop.RuleM2Start)

// inventory is the constraints of an instance, by key. Each delivery is an entry, with its Index.
type inventory map[shop.Rule][]shop.Constraint

func inventoryOf(in shop.Instance) inventory {
	all := inventory{}
	for _, c := range constraint.Entries(in) {
		if c.Key != shop.RuleDeliveries {
			all[c.Key] = append(all[c.Key], c)
		}
	}
	for j, job := range in.Constraints.Jobs {
		if job.LateCost > 0 {
			all[shop.RuleLateCost] = append(all[shop.RuleLateCost], shop.Constraint{Key: shop.RuleLateCost, Job: j})
		}
	}
	for i := range in.Constraints.Deliveries {
		all[shop.RuleDeliveries] = append(all[shop.RuleDeliveries], shop.Constraint{Key: shop.RuleDeliveries, Index: i})
	}
	return all
}

// counts has every key that can be part of a conflict and any other that is present, or none if there are no constraints.
func (all inventory) counts() map[shop.Rule]int {
	if len(all) == 0 {
		return nil
	}
	counts := map[shop.Rule]int{}
	for _, kind := range constraintKinds {
		if count := len(all[kind.Key]); count > 0 || kind.Set&constraint.Loosening == 0 {
			counts[kind.Key] = count
		}
	}
	return counts
}

// headline counts the constraints: "release 3, after 1".
func (all inventory) headline() string {
	var parts []string
	for _, kind := range constraintKinds {
		if len(all[kind.Key]) > 0 {
			parts = append(parts, fmt.Sprintf("%s %d", kind.Key, len(all[kind.Key])))
		}
	}
	return strings.Join(parts, ", ")
}

// rows has the key of each constraint, and what it asks for.
func (all inventory) rows(in shop.Instance) (rows [][]string) {
	clock := calendar.Of(in)
	for _, kind := range constraintKinds {
		listed, hidden := summary.Conflict(in, shop.Conflict{Constraints: all[kind.Key]}, listedOfEachKey)
		if kind.Key == shop.RuleDeliveries { // a conflict speaks of them all as one
			for i, delivery := range in.Constraints.Deliveries[:len(listed)] {
				amount, time := summary.Amount(in, delivery.Amount), clock.StartText(delivery.Time)
				listed[i][1] = "the pool gains " + amount + " " + summary.At(time)
			}
		}
		rows = append(rows, listed...)
		if hidden > 0 {
			rows = append(rows, []string{"", fmt.Sprintf("... and %d more", hidden)})
		}
	}
	return rows
}
