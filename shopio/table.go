package shopio

import (
	"example.com/f2rp/internal/input"
	"example.com/f2rp/shop"
)

var idColumn = input.Column{Name: "id", Text: true, Aliases: []string{"job id", "jobid", "job", "job name", "name", "task", "block"}}

// jobColumns are the id and then the quantities.
var jobColumns = []input.Column{
	{Name: "id", Text: true, Aliases: idColumn.Aliases, Optional: true},
	{Name: "p", Aliases: []string{"m1", "m1 time", "time m1", "time on m1", "time 1", "time1", "machine 1", "stage 1"}},
	{Name: "q", Aliases: []string{"m2", "m2 time", "time m2", "time on m2", "time 2", "time2", "machine 2", "stage 2"}},
	{Name: "alpha", Aliases: []string{"α", "takes", "take", "taken", "needs", "requires", "consumes"}},
	{Name: "beta", Aliases: []string{"β", "returns", "return", "returned", "gives", "gives back", "releases"}},
}

// readTable reads jobs from CSV, TSV or xlsx.
func (d *draft) readTable(file *input.File, options input.TableOptions) error {
	table, err := file.Table(jobColumns, options, shop.MaxJobs+1) // one more for the totals
	if err != nil {
		return err
	}
	if unit := table.Unit(1); unit != "" && table.Unit(2) != "" && unit != table.Unit(2) {
		file.Add(table.HeaderLine(), "p is in "+unit+"s and q in "+table.Unit(2)+"s; convert them to one unit of time")
	}
	const tooMany = "the table has more than the limit of 1000000 jobs; split the problem"
	if last := shop.MaxJobs; table.Len() > last && table.Cell(last, 0) != "" && !input.IsSummary(table.Cell(last, 0)) {
		return file.Fail(table.Line(last), tooMany)
	}
	d.jobs, d.details = make([]shop.Job, 0, table.Len()), make([]jobDetail, 0, table.Len())
	var above tally
	for row := range table.Len() {
		id, isJob := above.jobName(table, row)
		if !isJob {
			continue
		}
		if id == "" && table.Has(0) {
			file.Add(table.Line(row), "id is empty; name the job, or delete the row if it is not one")
		}
		var values [4]input.Decimal
		var job figures
		for c := range values {
			values[c] = table.Amount(row, c+1)
			job[c] = approximate(values[c])
		}
		above.add(job)
		d.add(id, table.Line(row), values)
	}
	switch {
	case len(d.jobs) > shop.MaxJobs:
		return file.Fail(0, tooMany)
	case len(d.jobs) == 0 && file.Count() == 0:
		return file.Fail(table.HeaderLine(), "there are no jobs below the header; add a row for each")
	}
	return nil
}
