package shopio

import (
	"fmt"
	"slices"
	"strings"

	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/shop"
)

// This file reads the columns of a table that hold side constraints.

// They follow the quantities: first the times, in the order of jobTimeKeys, and then after.
const (
	firstTimeColumn = pColumn + len(quantities)
	afterColumn     = firstTimeColumn + len(jobTimeKeys)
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
		if column := firstTimeColumn + i; !tabular.IsNone(table.Cell(row, column)) {
			c.jobTimes = append(c.jobTimes, typedJobTime{typedTime{table.Time(row, column), line, key}, j})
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
	if headers := d.table.UnusedLike(constraintColumns); headers != nil {
		remedy := "add --constraints"
		if d.source != d.file {
			remedy += ", or constraints = true beside jobs_file"
		}
		d.table.Note("columns that look like constraints were ignored: " + strings.Join(headers, ", ") +
			"; to keep to them, " + remedy)
	}
}

// checkUnits holds the units that a table's headers name to each other, and to the calendar's.
func (d *draft) checkUnits() {
	table := d.table
	names, units := quantities[:2:2], []string{table.Unit(pColumn), table.Unit(qColumn)}
	for i, key := range jobTimeKeys {
		isNumber := func(t typedJobTime) bool { return t.key == key && !t.value.IsDate() }
		if slices.ContainsFunc(d.constraints.jobTimes, isNumber) {
			names, units = append(names, key.String()), append(units, table.Unit(firstTimeColumn+i))
		}
	}
	if d.calendar != nil {
		if table.HasDurations() {
			units[0], units[1] = "minutes", "minutes"
		}
		names, units = append(names, "the calendar"), append(units, unitInPlural(d.calendar.Unit))
	}
	first := slices.IndexFunc(units, func(unit string) bool { return unit != "" })
	for i, unit := range units {
		if unit != "" && unit != units[first] {
			table.Add(table.HeaderLine(), fmt.Sprintf("%s is in %s and %s in %s; convert them to one unit of time, "+
				"and mend the header", names[first], units[first], names[i], unit))
			return
		}
	}
}

// unitInPlural words a calendar's unit as [tabular.Table.Unit] does.
func unitInPlural(unit shop.TimeUnit) string {
	return strings.TrimPrefix(string(unit), "working-") + "s"
}
