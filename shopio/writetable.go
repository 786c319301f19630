package shopio

import (
	"errors"
	"slices"
	"strings"

	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// jobTimeKinds are the kinds of constraint that are one time for each job.
var jobTimeKinds = slices.DeleteFunc(constraint.InOrder(), func(kind *constraint.Kind) bool { return kind.Time == nil })

// fitsTable refuses an instance with constraints that belong to no job, and so to no row.
func fitsTable(in shop.Instance) error {
	var keys []string
	for _, kind := range constraint.InOrder(shop.RuleNow, shop.RuleDeliveries) {
		if !kind.OfJob && kind.In(in) {
			keys = append(keys, string(kind.Key))
		}
	}
	if keys == nil {
		return nil
	}
	return errors.New("a table of jobs has no place for the instance's " + strings.Join(keys, " and ") +
		"; write it as toml or json")
}

// constraintCells returns the titles of the constraints that some job has, and a
// function that appends a job's cells under them.
func constraintCells(in shop.Instance) (header []string, add func(row []cell, j int) []cell) {
	var kinds []*constraint.Kind
	for _, kind := range jobTimeKinds {
		if kind.In(in) {
			kinds, header = append(kinds, kind), append(header, string(kind.Key))
		}
	}
	hasAfter := constraint.KindOf(shop.RuleAfter).In(in)
	if hasAfter {
		header = append(header, afterKey)
	}
	// With one such id, any list could spell it, so then every id is quoted.
	quoted := hasAfter && slices.ContainsFunc(in.Jobs, func(job shop.Job) bool {
		return job.ID != "" && tabular.NeedsQuotes(job.ID)
	})
	return header, func(row []cell, j int) []cell {
		for _, kind := range kinds {
			var c cell
			if time := kind.Time(&in.Constraints.Jobs[j]); time != nil {
				c = number(in.TimeScale, *time)
			}
			row = append(row, c)
		}
		if hasAfter {
			row = append(row, afterCell(in, j, quoted))
		}
		return row
	}
}

func afterCell(in shop.Instance, j int, quoted bool) cell {
	var ids []string
	for _, other := range in.Constraints.Jobs[j].After {
		id := in.JobID(other)
		if quoted {
			id = tabular.InQuotes(id)
		}
		ids = append(ids, id)
	}
	return word(strings.Join(ids, "; "))
}
