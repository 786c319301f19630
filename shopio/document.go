package shopio

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/settings"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/shop"
)

const poolKey, lateCostKey, extraKey = "initial_resource", "late_cost", "extra"

var (
	configKeys = []string{
		"name", "initial_resource", "jobs", "jobs_file", "sheet", "columns", "decimal", "alpha", "beta", "solve", "format",
		"now", "deliveries", "downtime", "constraints", "labels", "calendar", "crews",
	}
	jobKeys         = []string{"id", "p", "q", "alpha", "beta"}
	constraintKeys  = []string{"release", "deadline", "m1_start", "m2_start", afterKey, lateCostKey}
	allJobKeys      = slices.Concat(jobKeys, constraintKeys)
	documentJobKeys = slices.Concat(allJobKeys, []string{extraKey})
)

// readDocument reads an instance in TOML or JSON.
func (d *draft) readDocument(request tableRequest) error {
	file := d.file
	root, err := file.Tree(
		document.Records{Key: "jobs", Limit: shop.MaxJobs, Each: d.readJob, Long: afterKey},
		document.Records{Key: "deliveries", Limit: shop.MaxEntries, Each: d.readDelivery},
		document.Records{Key: "downtime", Limit: shop.MaxEntries, Each: d.readStop},
	)
	if err != nil {
		return err
	}
	if other := otherDocument(root, file.Format); other != "" {
		return file.Fail(1, other)
	}
	if err := checkPlacement(file, root); err != nil {
		return err
	}
	if err := d.readSettings(root); err != nil {
		return err
	}
	jobs, hasJobs := root.Get("jobs")
	table, hasTable := root.Get("jobs_file")
	switch {
	case hasJobs && hasTable:
		file.Add(table.Line, "both jobs and jobs_file are given; keep one")
	case hasTable:
		d.readJobsFile(table, request.over(file, root))
	case !hasJobs:
		file.AddField(1, "jobs", "the key jobs is missing; list the jobs, or name a table with jobs_file")
	case jobs.Kind != document.List:
		file.Reject(jobs, "expected a list of jobs, or a [[jobs]] table for each")
	case request.fixed != [4]*literal.Decimal{} || root.Has("alpha") || root.Has("beta"):
		file.Add(jobs.Line, "alpha or beta is given for every job, which is only for a table; "+
			"leave that out, since each of these jobs has its own")
	}
	for c := range d.extra {
		d.extra[c].grow(len(d.jobs))
	}
	return nil
}

// readSettings reads all of an instance but its jobs.
func (d *draft) readSettings(root document.Node) error {
	file := d.file
	if err := settings.CheckFormat(file, root); err != nil {
		return err
	}
	file.Object(root, configKeys)
	if name, ok := root.Get("name"); ok {
		d.name = cmp.Or(input.Trim(file.Text(name)), d.name)
	}
	if pool, ok := root.Get(poolKey); ok {
		d.pool, d.hasPool = document.Parse(file, pool, literal.ParseComputed), true
	}
	if solve, ok := root.Get("solve"); ok && file.Object(solve, settings.Keys) {
		settings.Read(file, solve, &d.options)
	}
	d.readShopConstraints(root)
	d.labels, d.calendar = readLabels(file, root), readCalendar(file, root)
	return nil
}

// checkPlacement refuses a key of the instance that has slipped into a table. In
// TOML, all that follows a header such as [calendar] belongs to it.
func checkPlacement(file document.Reader, root document.Node) error {
	for _, name := range []string{"solve", "labels", "calendar"} {
		table := root.Member(name)
		n, misplaced := table.Get("jobs")
		for i := 0; !misplaced && file.Format == input.TOML && i < len(table.Items); i++ {
			n, misplaced = table.Items[i], slices.Contains(configKeys, table.Items[i].Key)
		}
		if misplaced {
			return file.Fail(n.Line, fmt.Sprintf("%s stands below [%s], and so belongs to it; "+
				"move [%[2]s] to the end of the file", n.Key, name))
		}
	}
	return nil
}

// otherDocument says what a file is if it is plainly no instance, or returns "".
func otherDocument(root document.Node, format input.Format) string {
	const asList = `; write a JSON list with an object for each job, as pandas does with orient="records"`
	switch {
	case root.Has("schedule"):
		return "this is a result, not an instance; give the instance's own file"
	case root.Has("solver"):
		return "this is a campaign, not an instance; run it with `f2rp compare`"
	case root.Has("p") && root.Has("q"), root.Has("columns") && root.Has("data"):
		return "this has the jobs by column, which is not read" + asList
	case format != input.JSON, root.Has("jobs"), root.Has("jobs_file"), root.Has("initial_resource"):
		return ""
	}
	for _, member := range root.Items {
		if member.Kind == document.List && len(member.Items) > 0 && member.Items[0].Kind == document.Object {
			return "this has a list under the key " + input.Quote(member.Key) + "; if that holds the jobs, " +
				"keep only the list"
		}
		if member.Has("p") && member.Has("q") && member.Key != "columns" {
			return "this has each job under a key of its own, which is not read" + asList
		}
	}
	return ""
}

func (d *draft) readJob(job document.Node) {
	file, id := d.file, input.Trim(job.Member("id").Text)
	file.Job = id
	defer func() { file.Job = "" }()
	job.Items = slices.DeleteFunc(job.Items, func(n document.Node) bool {
		isMisplaced := n.Key == "now" || n.Key == "deliveries" || n.Key == "downtime"
		if isMisplaced {
			file.Add(n.Line, n.Key+" stands in a job, and belongs to the whole instance; move it above the jobs")
		}
		return isMisplaced
	})
	problems := file.Count()
	if !file.Object(job, documentJobKeys) {
		return
	}
	isMisspelt := file.Count() > problems
	if node, ok := job.Get("id"); ok && input.Trim(file.Text(node)) == "" && node.Kind == document.Text {
		file.Reject(node, "give the job a name, or leave the key out")
	}
	var values [4]literal.Decimal
	for c, key := range quantities {
		if i := slices.IndexFunc(job.Items, func(n document.Node) bool { return n.Key == key }); i >= 0 {
			values[c] = document.Parse(file, job.Items[i], literal.ParseComputed)
		} else if !isMisspelt {
			file.AddField(job.Line, key, "the job has no "+key+"; add it, with 0 if that is meant")
		}
	}
	d.readJobConstraints(job)
	if extra, ok := job.Get(extraKey); ok {
		d.readExtra(extra)
	}
	d.add(id, job.Line, values)
}

// readExtra reads the user's own values for the job that is about to be added.
func (d *draft) readExtra(extra document.Node) {
	if extra.Kind != document.Object {
		d.file.Reject(extra, "expected a table of your own keys, each with a text or a number")
		return
	}
	for _, n := range extra.Items {
		c := slices.IndexFunc(d.extra, func(column Column) bool { return column.Header == n.Key })
		if c < 0 && len(d.extra) == tabular.MostExtra {
			d.file.Reject(n, "extra has more than 100 different keys, so leave some out")
			return
		} else if c < 0 {
			c, d.extra = len(d.extra), append(d.extra, Column{Header: n.Key})
		}
		d.extra[c].grow(len(d.jobs) + 1)
		d.extra[c].Values[len(d.jobs)] = d.file.Text(n)
	}
}

func (c *Column) grow(jobs int) { c.Values = append(c.Values, make([]string, jobs-len(c.Values))...) }

// readJobsFile reads the table that node names, beside the config.
func (d *draft) readJobsFile(node document.Node, request tableRequest) {
	if d.jobsFile = filepath.FromSlash(d.file.Text(node)); !filepath.IsAbs(d.jobsFile) {
		d.jobsFile = filepath.Join(filepath.Dir(d.file.Name), d.jobsFile)
	}
	table, err := d.openJobsFile()
	switch {
	case err != nil && strings.ContainsFunc(node.Text, unicode.IsControl):
		d.file.Reject(node, "a backslash between double quotes begins an escape, so write the path with /, or in TOML put the path in single quotes")
	case err != nil:
		d.file.AddField(node.Line, node.Key, "jobs_file cannot be read: "+err.Error())
	case !table.IsTable():
		d.file.Reject(node, "expected a table in CSV, TSV or xlsx, or a JSON list of jobs")
	default:
		d.source, table.RemarksAt = table, maps.Clone(d.file.RemarksAt)
		_ = d.readBook(request) // the table keeps its problems
	}
}

func (d *draft) openJobsFile() (*input.File, error) {
	if d.openJobs == nil {
		return input.Open(d.jobsFile)
	}
	content, err := d.openJobs(d.jobsFile)
	if err != nil {
		return nil, err
	}
	return input.Read(content, d.jobsFile)
}

// over lays the caller's request over what a config says about its jobs_file.
func (given tableRequest) over(config document.Reader, root document.Node) tableRequest {
	request := given
	request.Columns = map[string]string{}
	if n, ok := root.Get("sheet"); ok {
		request.Sheet = cmp.Or(given.Sheet, config.Text(n))
	}
	if n, ok := root.Get("constraints"); ok {
		request.constraints = config.Bool(n) || given.constraints
	}
	if n, ok := root.Get("decimal"); ok {
		request.DecimalMark = cmp.Or(given.DecimalMark, document.Parse(config, n, literal.ParseDecimalMark))
	}
	if n, ok := root.Get("columns"); ok && config.Object(n, allJobKeys) {
		for _, column := range n.Items {
			request.Columns[column.Key] = config.Text(column)
		}
	}
	for c, name := range quantities {
		_, isMapped := given.Columns[name]
		if given.fixed[c] != nil {
			delete(request.Columns, name)
		} else if n, ok := root.Get(name); ok && !isMapped && slices.Contains(configKeys, name) {
			request.fixed[c] = new(document.Parse(config, n, literal.ParseComputed))
		}
	}
	maps.Copy(request.Columns, given.Columns)
	return request
}
