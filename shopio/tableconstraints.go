package shopio

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/shop"
)

// This file reads the columns of a table that hold side constraints.

// They follow the quantities: first the times, in the order of jobTimeKeys, then after, and then the late cost.
const (
	firstTimeColumn = pColumn + len(quantities)
	afterColumn     = firstTimeColumn + len(jobTimeKeys)
	lateCostColumn  = afterColumn + 1
)

// wantsConstraints reports whether they were asked for, or one of their columns was mapped.
func (r tableRequest) wantsConstraints() bool {
	return r.constraints || slices.ContainsFunc(constraintKeys, func(key string) bool {
		_, isMapped := r.Columns[key]
		return isMapped
	})
}

// reserve makes room for a table's constraints at once, so that a million are not copied again and again.
func (c *typedConstraints) reserve(table *tabular.Table) {
	filled := func(from, to int) (count int) {
		for row := range table.Len() {
			for column := from; column < to; column++ {
				if table.Cell(row, column) != "" {
					count++
				}
			}
		}
		return count
	}
	c.jobTimes = slices.Grow(c.jobTimes, filled(firstTimeColumn, afterColumn))
	c.after = slices.Grow(c.after, filled(afterColumn, afterColumn+1))
}

// readRowConstraints reads those of the job that is about to be added.
func (d *draft) readRowConstraints(row int) {
	table, c := d.table, &d.constraints
	j, line := int32(len(d.jobs)), int32(table.Line(row))
	for i, key := range jobTimeKeys {
		column := firstTimeColumn + i
		if text := table.Cell(row, column); !tabular.IsNone(text) {
			c.jobTimes = append(c.jobTimes, typedJobTime{typedTime{table.Time(row, column), line, key}, j})
		} else if strings.ContainsFunc(text, unicode.IsLetter) {
			table.Remark("words such as NA were read as no constraint", int(line), key.String())
		}
	}
	if !tabular.IsNone(table.Cell(row, lateCostColumn)) {
		problems := table.Count()
		if cost := table.Amount(row, lateCostColumn); table.Count() == problems {
			c.lateCosts = append(c.lateCosts, typedCost{cost, j, line})
		}
	}
	if list := table.Name(row, afterColumn); list != "" && !table.IsBlank(row, afterColumn) {
		form := listCell
		if !table.IsText(row, afterColumn) {
			form = numberCell
		}
		c.after = append(c.after, reference{list, j, line, form})
	}
}

// noteUnreadConstraints names the unused columns that would be constraints if that were asked for.
func (d *draft) noteUnreadConstraints() {
	if headers := d.table.UnusedLike(constraintColumns(d.labels)); headers != nil {
		remedy := "add --constraints"
		if d.source != d.file.File {
			remedy += ", or constraints = true beside jobs_file"
		}
		d.table.Note("columns that look like constraints were ignored: " + strings.Join(headers, ", ") +
			"; to keep to them, " + remedy)
	}
}

// checkUnits holds the units that a table's headers and cells name to each other, and to the calendar's.
func (d *draft) checkUnits(table *tabular.Table) {
	units := slices.DeleteFunc(table.Units(), func(u tabular.Unit) bool { // a header's unit is for its bare numbers
		isNumber := func(t typedJobTime) bool { return t.key.String() == u.Column && !t.value.IsDate() }
		isLength := u.Column == "p" || u.Column == "q"
		return u.Line == 0 && (isLength && table.HasDurations() || !isLength && !slices.ContainsFunc(d.constraints.jobTimes, isNumber))
	})
	if table.HasDurations() {
		units = append(units, tabular.Unit{Name: table.DurationUnit(), Column: "a time such as 1:30"})
	}
	if d.calendar != nil {
		unit := unitInPlural(d.calendar.Unit)
		if unit == "days" || unit == "hours" {
			unit = "calendar " + unit
		}
		units = append(units, tabular.Unit{Name: unit, Column: "the calendar"})
	}
	name := func(u tabular.Unit) string {
		if u.Line == 0 {
			return u.Column
		}
		return u.Column + " on " + table.Place(u.Line)
	}
	for i, b := range units {
		for _, a := range units[:i] {
			if !literal.SameUnit(a.Name, b.Name) {
				table.AddField(cmp.Or(b.Line, a.Line, table.HeaderLine()), a.Column, fmt.Sprintf(
					"%s is in %s and %s in %s; convert them to one unit of time, and name that unit in both",
					name(a), a.Name, name(b), b.Name))
				return
			}
		}
	}
}

func unitInPlural(unit shop.TimeUnit) string { return strings.ReplaceAll(string(unit), "-", " ") + "s" }
