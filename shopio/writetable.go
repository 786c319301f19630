package shopio

import (
	"errors"
	"slices"
	"strings"

	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/shop"
)

// fitsTable refuses an instance with constraints that belong to no job, and so to no row.
func fitsTable(in shop.Instance) error {
	var keys []string
	if in.Constraints.Now != 0 {
		keys = append(keys, nowKey.String())
	}
	if len(in.Constraints.Deliveries) > 0 {
		keys = append(keys, "deliveries")
	}
	if len(in.Constraints.Downtime) > 0 {
		keys = append(keys, "downtime")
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
	jobs := in.Constraints.Jobs
	var keys []timeKey
	for _, key := range jobTimeKeys {
		hasKey := func(job shop.JobConstraints) bool {
			_, ok := jobTime(job, key)
			return ok
		}
		if slices.ContainsFunc(jobs, hasKey) {
			keys, header = append(keys, key), append(header, key.String())
		}
	}
	hasAfter := slices.ContainsFunc(jobs, func(job shop.JobConstraints) bool { return len(job.After) > 0 })
	if hasAfter {
		header = append(header, afterKey)
	}
	// With one such id, any list could spell it, so then every id is quoted.
	quoted := hasAfter && slices.ContainsFunc(in.Jobs, func(job shop.Job) bool {
		return job.ID != "" && tabular.NeedsQuotes(job.ID)
	})
	return header, func(row []cell, j int) []cell {
		for _, key := range keys {
			var c cell
			if time, ok := jobTime(jobs[j], key); ok {
				c = number(in.TimeScale, time)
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
