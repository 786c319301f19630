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
// one sum may be chance, so most of the table must fall into such groups.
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

// groupsOf returns the first row of each group that begins with its sum, if such groups are the whole table.
// Most of it will do if the resource adds up too, since two times alone may do that by chance.
func groupsOf(rows []outlineRow) map[int]bool {
	firsts, others, isTelling, isSure := map[int]bool{}, 0, false, false
	for i := 0; i < len(rows); i++ {
		head, size := rows[i], groupBelow(rows[i], rows[i+1:])
		if size > 0 {
			firsts[i] = true
		} else if !tabular.IsSummary(head.name) {
			others++
		}
		if i += size; size > 1 && !isNamedAlike(head.name, rows[i].name) && !head.values.isMultipleOf(rows[i].values) {
			isTelling, isSure = true, isSure || head.values[2]+head.values[3] > 0
		}
	}
	if isTelling && others == 0 || isSure && 2*others < len(rows) {
		return firsts
	}
	return nil
}

// groupBelow returns how many rows from the top add up to a head, or 0.
func groupBelow(head outlineRow, rows []outlineRow) int {
	if head.name == "" || tabular.IsSerial(head.name) || tabular.IsSummary(head.name) || slices.ContainsFunc(head.values[:], math.IsNaN) {
		return 0
	}
	var group tally
	for i := 0; i < len(rows) && group.all[0]+group.all[1] < head.values[0]+head.values[1]; i++ {
		if group.add(rows[i].values); head.sums(group) {
			return group.jobs
		}
	}
	return 0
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
