package shopio

import (
	"errors"
	"slices"
	"strings"

	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// jobTimeKinds are the kinds of constraint that are one time for each job, in the order of jobTimeKeys.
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
		"; write it as toml or json, or as a project")
}

// jobsSheet has the columns of the constraints that some job has.
func jobsSheet(in shop.Instance) sheet {
	isEmpty := func(key string) bool {
		kind := constraint.KindOf(shop.Rule(key))
		return kind != nil && !kind.In(in)
	}
	header := slices.DeleteFunc(slices.Clone(allJobKeys), isEmpty)
	in.Calendar = nil
	return sheet{name: jobsName, header: header, rows: func(yield func([]cell) bool) {
		for row := range projectOf(Config{Instance: in}).jobRows {
			for i, key := range header {
				row[i] = row[slices.Index(allJobKeys, key)]
			}
			if !yield(row[:len(header)]) {
				return
			}
		}
	}}
}

// guardedNames returns a function for the name of each job in turn. It guards one that could be taken for a sum.
func guardedNames(in shop.Instance) func(j int) cell {
	figuresOf := func(job shop.Job) figures {
		return figures{float64(job.P), float64(job.Q), float64(job.Alpha), float64(job.Beta)}
	}
	var rows []outlineRow
	for j := 0; j < len(in.Jobs) && len(in.Jobs) <= keptByHand; j++ {
		rows = append(rows, outlineRow{name: in.JobID(j), values: figuresOf(in.Jobs[j])})
	}
	parents, above := parentsOf(rows), tally{}
	return func(j int) cell {
		name, values := word(in.JobID(j)), figuresOf(in.Jobs[j])
		name.guarded = parents[j] || above.needsGuard(name.text, values)
		above.add(values)
		return name
	}
}

// quotesAfter reports whether some id needs quotes in a list. Any list could spell it, so then every id has them.
func quotesAfter(in shop.Instance) bool {
	return slices.ContainsFunc(in.Jobs, func(job shop.Job) bool { return job.ID != "" && tabular.NeedsQuotes(job.ID) })
}

func afterCell(in shop.Instance, j int, quoted bool) cell {
	var ids []string
	for _, other := range in.Constraints.Of(j).After {
		id := in.JobID(other)
		if quoted {
			id = tabular.InQuotes(id)
		}
		ids = append(ids, id)
	}
	return word(strings.Join(ids, "; "))
}
