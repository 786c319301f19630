package main

import (
	"fmt"
	"strings"

	"example.com/f2rp/internal/planning/conflict"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// listedOfEachKey is the most constraints of one key that inspect spells out.
const listedOfEachKey = 20

// constraintKeys are in the order in which inspect lists them.
var constraintKeys = []shop.Rule{
	shop.RuleNow, shop.RuleM1Start, shop.RuleM2Start, shop.RuleRelease, shop.RuleDeadline, shop.RuleAfter,
	shop.RuleDowntime, shop.RuleDeliveries,
}

// inventory is the constraints of an instance, by key. Each delivery is an entry, with its Index.
type inventory map[shop.Rule][]shop.Constraint

func inventoryOf(in shop.Instance) inventory {
	all := inventory{}
	for _, c := range conflict.All(in) {
		if c.Key != shop.RuleDeliveries {
			all[c.Key] = append(all[c.Key], c)
		}
	}
	for i := range in.Constraints.Deliveries {
		all[shop.RuleDeliveries] = append(all[shop.RuleDeliveries], shop.Constraint{Key: shop.RuleDeliveries, Index: i})
	}
	return all
}

// counts has every key, or none if there are no constraints.
func (all inventory) counts() map[shop.Rule]int {
	if len(all) == 0 {
		return nil
	}
	counts := map[shop.Rule]int{}
	for _, key := range constraintKeys {
		counts[key] = len(all[key])
	}
	return counts
}

// headline counts the constraints: "release 3, after 1".
func (all inventory) headline() string {
	var parts []string
	for _, key := range constraintKeys {
		if len(all[key]) > 0 {
			parts = append(parts, fmt.Sprintf("%s %d", key, len(all[key])))
		}
	}
	return strings.Join(parts, ", ")
}

// rows has the key of each constraint, and what it asks for.
func (all inventory) rows(in shop.Instance) (rows [][]string) {
	clock := calendar.Of(in)
	for _, key := range constraintKeys {
		listed, hidden := summary.Conflict(in, shop.Conflict{Constraints: all[key]}, listedOfEachKey)
		if key == shop.RuleDeliveries { // a conflict speaks of them all as one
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
