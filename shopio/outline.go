package shopio

import (
	"math"
	"slices"
	"strings"

	"example.com/f2rp/internal/input/tabular"
)

// This file finds the rows that sum up a group below them, as the summary tasks of planning tools do.

type outlineRow struct {
	name   string
	values figures
	level  int // in a worksheet's outline
}

// contains reports whether a later row lies within a row: by the outline, or by a name such as 1.2 within 1.
func (r outlineRow) contains(later outlineRow) bool {
	return later.level > r.level || strings.HasPrefix(later.name, r.name+".")
}

// sums reports whether a row is the sum of a group. It may have 0 for the resource.
func (r outlineRow) sums(group tally) bool {
	if r.values[2] == 0 && r.values[3] == 0 {
		group.all[2], group.all[3] = 0, 0
	}
	return r.values.agrees(group.all)
}

// parentsOf returns the rows that are the sum of the jobs within them. Failing an outline,
// one sum may be chance, so the whole table must fall into such groups.
func parentsOf(rows []outlineRow) map[int]bool {
	for i := range rows {
		rows[i].name = strings.TrimPrefix(rows[i].name, "'")
	}
	parents, isTelling := map[int]bool{}, false
	for i, row := range rows {
		var within tally
		for k := i + 1; k < len(rows) && row.contains(rows[k]); k++ {
			if k+1 == len(rows) || !rows[k].contains(rows[k+1]) {
				within.add(rows[k].values)
			}
		}
		if within.jobs > 0 && row.sums(within) {
			parents[i], isTelling = true, isTelling || within.jobs > 1 || rows[i+1].level > row.level
		}
	}
	if isTelling {
		return parents
	}
	return groupsOf(rows)
}

// groupsOf returns the first row of each group, if the table is nothing but groups that begin with their sum.
func groupsOf(rows []outlineRow) map[int]bool {
	firsts, isTelling := map[int]bool{}, false
	for i := 0; i < len(rows) && !tabular.IsSummary(rows[i].name); {
		head := rows[i]
		if head.name == "" || tabular.IsSerial(head.name) || slices.ContainsFunc(head.values[:], math.IsNaN) {
			return nil
		}
		firsts[i] = true
		var group tally
		for i++; group.jobs == 0 || !head.sums(group); i++ {
			if i == len(rows) {
				return nil
			}
			group.add(rows[i].values)
		}
		last := rows[i-1]
		isTelling = isTelling || group.jobs > 1 && !isNamedAlike(head.name, last.name) && !head.values.isMultipleOf(last.values)
	}
	if !isTelling {
		return nil
	}
	return firsts
}

// isNamedAlike reports whether two names differ only in their digits.
func isNamedAlike(a, b string) bool {
	isDigit := func(r rune) bool { return r >= '0' && r <= '9' }
	return slices.Equal(strings.FieldsFunc(a, isDigit), strings.FieldsFunc(b, isDigit))
}

// isMultipleOf reports whether f = k * other for some k.
func (f figures) isMultipleOf(other figures) bool {
	k := slices.Max(f[:]) / slices.Max(other[:])
	for c := range other {
		other[c] *= k
	}
	return !math.IsNaN(k) && !math.IsInf(k, 0) && f.agrees(other)
}
