package shopio

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/settings"
	"example.com/f2rp/shop"
)

var (
	configKeys = []string{
		"name", "initial_resource", "jobs", "jobs_file", "sheet", "columns", "decimal", "alpha", "beta", "solve", "format",
		"now", "deliveries", "downtime", "constraints", "labels", "calendar",
	}
	jobKeys        = []string{"id", "p", "q", "alpha", "beta"}
	constraintKeys = []string{"release", "deadline", "m1_start", "m2_start", afterKey}
	allJobKeys     = slices.Concat(jobKeys, constraintKeys)
)

// readDocument reads an instance in TOML or JSON.
func (d *draft) readDocument(file document.Reader, request tableRequest) (Config, error) {
	d.doc = file
	root, err := file.Tree(
		document.Records{Key: "jobs", Limit: shop.MaxJobs, Each: d.readJob, Long: afterKey},
		document.Records{Key: "deliveries", Limit: shop.MaxEntries, Each: d.readDelivery},
		document.Records{Key: "downtime", Limit: shop.MaxEntries, Each: d.readStop},
	)
	if err != nil {
		return Config{}, err
	}
	if other := otherDocument(root, file.Format); other != "" {
		return Config{}, file.Fail(1, other)
	}
	if err := checkPlacement(file, root); err != nil {
		return Config{}, err
	}
	if err := settings.CheckFormat(file, root); err != nil {
		return Config{}, err
	}
	var config Config
	file.Object(root, configKeys)
	if name, ok := root.Get("name"); ok {
		d.name = cmp.Or(input.Trim(file.Text(name)), d.name)
	}
	if pool, ok := root.Get("initial_resource"); ok {
		d.pool, d.hasPool = document.Parse(file, pool, literal.ParseAmount), true
	}
	if solve, ok := root.Get("solve"); ok && file.Object(solve, settings.Keys) {
		settings.Read(file, solve, &config.Options)
	}
	d.readShopConstraints(root)
	d.labels, d.calendar = readLabels(file, root), readCalendar(file, root)
	jobs, hasJobs := root.Get("jobs")
	table, hasTable := root.Get("jobs_file")
	switch {
	case hasJobs && hasTable:
		file.Add(table.Line, "both jobs and jobs_file are given; keep one")
	case hasTable:
		config.JobsFile = d.readJobsFile(file, table, request.over(file, root))
	case !hasJobs:
		file.Add(1, "the key jobs is missing; list the jobs, or name a table with jobs_file")
	case jobs.Kind != document.List:
		file.Reject(jobs, "expected a list of jobs, or a [[jobs]] table for each")
	case request.fixed != [4]*literal.Decimal{} || root.Has("alpha") || root.Has("beta"):
		file.Add(jobs.Line, "alpha or beta is given for every job, which is only for a table; "+
			"leave that out, since each of these jobs has its own")
	}
	return config, nil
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
	file := d.doc
	job.Items = slices.DeleteFunc(job.Items, func(n document.Node) bool {
		isMisplaced := n.Key == "now" || n.Key == "deliveries" || n.Key == "downtime"
		if isMisplaced {
			file.Add(n.Line, n.Key+" stands in a job, and belongs to the whole instance; move it above the jobs")
		}
		return isMisplaced
	})
	if !file.Object(job, allJobKeys) {
		return
	}
	var id string
	if node, ok := job.Get("id"); ok {
		if id = input.Trim(file.Text(node)); id == "" && node.Kind == document.Text {
			file.Reject(node, "give the job a name, or leave the key out")
		}
	}
	var values [4]literal.Decimal
	for c, key := range quantities {
		if i := slices.IndexFunc(job.Items, func(n document.Node) bool { return n.Key == key }); i >= 0 {
			values[c] = document.Parse(file, job.Items[i], literal.ParseAmount)
		} else {
			file.Add(job.Line, "the job has no "+key+"; add it, with 0 if that is meant")
		}
	}
	d.readJobConstraints(job)
	d.add(id, job.Line, values)
}

// readJobsFile reads the table that node names, beside the config, and returns its path.
func (d *draft) readJobsFile(config document.Reader, node document.Node, request tableRequest) string {
	path := filepath.FromSlash(config.Text(node))
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(config.Name), path)
	}
	table, err := input.Open(path)
	switch {
	case err != nil:
		config.Add(node.Line, "jobs_file cannot be read: "+err.Error())
	case !table.IsTable():
		config.Reject(node, "expected a table in CSV, TSV or xlsx, or a JSON list of jobs")
	default:
		d.source = table
		_ = d.readTable(table, request) // the table keeps its problems
	}
	return path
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
			request.fixed[c] = new(document.Parse(config, n, literal.ParseAmount))
		}
	}
	maps.Copy(request.Columns, given.Columns)
	return request
}
