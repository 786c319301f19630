package shopio

import (
	"fmt"
	"slices"

	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

const tooManyJobs = "the table has more than the limit of 1000000 jobs; split the problem"

// tableRequest is how to read a table of jobs.
type tableRequest struct {
	tabular.Options
	fixed       [4]*literal.Decimal // by quantity, a value for every job in place of a column
	constraints bool
}

// readBook reads the source of the jobs, which is CSV, TSV, xlsx or a JSON list. It may be a whole project.
func (d *draft) readBook(request tableRequest) error {
	book, err := tabular.Open(d.source)
	if err != nil {
		return err
	}
	if d.isProject = d.source == d.file.File && isProject(book); d.isProject {
		return d.readProject(book, request)
	}
	return d.readTable(book, request)
}

// readTable reads the jobs, which are the last that is read of a book.
func (d *draft) readTable(book *tabular.Book, request tableRequest) error {
	file, columns := book.File, jobColumns(d.labels)
	for c, value := range request.fixed {
		columns[pColumn+c].Optional = value != nil
	}
	withConstraints := request.wantsConstraints()
	if withConstraints {
		columns = append(columns, constraintColumns(d.labels)...)
	} else {
		request.Others = constraintKeys
	}
	if d.isProject {
		preferProjectHeaders(columns)
	}
	if d.calendar != nil {
		request.Unit = d.calendar.Unit
	}
	const rowsOfTotals = 1
	table, err := book.Read(columns, request.Options, shop.MaxJobs+rowsOfTotals)
	if err != nil {
		return err
	}
	book.Close()
	d.table, d.fixed = table, request.fixed
	for c, value := range d.fixed {
		if name := quantities[c]; value != nil && table.Has(pColumn+c) {
			file.Add(table.HeaderLine(), fmt.Sprintf("%s is given for every job, and the column %s is %s too; "+
				"leave out the value or the column", name, table.Header(pColumn+c), name))
		}
	}
	d.readRows(withConstraints)
	d.checkUnits(table)
	table.NoteUnused()
	for header, values := range table.Extra(d.jobRows) {
		d.extra = append(d.extra, Column{header, values})
	}
	if !withConstraints {
		d.noteUnreadConstraints()
	}
	switch {
	case len(d.jobs) > shop.MaxJobs:
		return file.Fail(0, tooManyJobs)
	case len(d.jobs) == 0 && file.Count() == 0:
		return file.Fail(table.HeaderLine(), "there are no jobs below the header; add a row for each")
	}
	return nil
}

func (d *draft) readRows(withConstraints bool) {
	table := d.table
	d.jobs, d.details = make([]shop.Job, 0, table.Len()), make([]jobDetail, 0, table.Len())
	sieve := newSieve(table)
	if withConstraints {
		d.constraints.reserve(table)
	}
	for row := range table.Len() {
		values, figures, wellFormed := readQuantities(table, row)
		table.Job = table.Cell(row, idColumn)
		id, isJob := sieve.jobName(row, figures)
		if !isJob {
			continue
		}
		if id == "" && table.Has(idColumn) && !table.Guessed() {
			table.AddField(table.Line(row), "id", "id is empty; name the job, or delete the row if it is not one")
		}
		for c, fixed := range d.fixed {
			if fixed != nil {
				values[c] = *fixed
			} else if !wellFormed {
				values[c] = table.Amount(row, pColumn+c) // which says what is wrong
			}
		}
		if withConstraints {
			d.readRowConstraints(row)
		}
		d.add(id, table.Line(row), values)
	}
	table.Job, d.jobRows = "", sieve.jobRows
	sieve.judgeStatistics()
	if table.Guessed() && !d.hasDistinctIDs() {
		table.Drop(idColumn)
		for j := range d.jobs {
			d.jobs[j].ID = ""
		}
	}
	d.idsMadeUp = !table.Has(idColumn)
}

func (d *draft) hasDistinctIDs() bool {
	for range repeatedIDs(d.jobs) {
		return false
	}
	return !slices.ContainsFunc(d.jobs, func(job shop.Job) bool { return job.ID == "" })
}

// reading says in a line how the table was read.
func (d *draft) reading() string {
	table := d.table
	var remarks []string
	for c, value := range d.fixed {
		if value != nil {
			remarks = append(remarks, quantities[c]+" = "+value.Places.Format(value.Units)+" for every job")
		}
	}
	if !table.Has(idColumn) {
		madeUp := "ids made up as J1, J2, ... in the order of the table"
		remarks = append(remarks, madeUp)
		if table.Unused() != nil {
			table.Note(madeUp + "; if a column has a different name for each job, choose it with --columns id=HEADER")
		}
	}
	if d.isProject {
		return d.projectReading()
	}
	return fmt.Sprintf("%s: %s; %s", d.source.Name, plain.Count(len(d.jobs), "job"), table.Reading(remarks...))
}
