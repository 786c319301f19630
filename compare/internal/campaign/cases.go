package campaign

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/settings"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/generate"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// Case is an instance of a campaign. Its name is unique there.
type Case struct {
	Instance shop.Instance
	Family   string // that made it, or the folder of its file
	Hash     string
}

// maxCampaignJobs bounds the jobs of all instances together, which are held in memory.
const maxCampaignJobs = 10_000_000

var generateKeys = []string{"family", "jobs", "seeds", "slack", "constraints", "late", "crews"}

// beside returns a path that the campaign gives, relative to its own file.
func (r *reader) beside(n document.Node) string {
	path := filepath.FromSlash(r.Text(n))
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(r.Name), path)
}

func (r *reader) readCases(root document.Node) {
	paths := map[string]bool{}
	for _, pattern := range r.items(root, "instances") {
		for _, path := range r.glob(pattern, paths) {
			r.readCase(path, pattern.Line)
		}
	}
	for _, table := range r.items(root, "generate") {
		r.generateCases(table)
	}
	if len(r.Cases) == 0 && r.others == nil && r.Count() == 0 {
		r.Add(1, "there are no instances; list files under instances, or add a [[generate]] table")
	}
}

// noFlags follows a remedy that names a flag for reading a table.
const noFlags = "a campaign takes no such flags; list a TOML instance that has jobs_file and gives them as keys, " +
	`such as initial_resource = 6, alpha = 1 or columns = { p = "Demolish" }`

// noteTable keeps how a table was read, if there is anything to say.
func (r *reader) noteTable(reading string, notes []string) {
	if line := strings.Join(append([]string{reading}, notes...), "; "); line != "" {
		r.Tables = append(r.Tables, line)
	}
}

func (r *reader) readCase(path string, line int) {
	const enoughErrors = 5
	if len(r.others) >= enoughErrors || r.jobs > maxCampaignJobs {
		return
	}
	config, err := shopio.ReadConfig(path, shopio.ReadOptions{})
	if err != nil {
		if strings.Contains(err.Error(), " --") {
			err = fmt.Errorf("%w\n%s: %s", err, path, noFlags)
		}
		r.others = append(r.others, err)
		return
	}
	r.Inputs = append(r.Inputs, path, config.JobsFile)
	absolute, _ := filepath.Abs(path)
	in, family := config.Instance, filepath.Base(filepath.Dir(absolute))
	if r.names[in.Name] {
		in.Name = family + "/" + filepath.Base(path)
	}
	r.addCase(in, family, line)
	r.noteTable(config.Reading, config.Notes)
}

func (r *reader) generateCases(table document.Node) {
	for _, request := range r.requests(table) {
		if r.jobs > maxCampaignJobs {
			return
		}
		made, err := generate.Instance(request)
		if err != nil {
			r.Add(table.Line, err.Error())
			return
		}
		family := request.Family
		if request.Slack != "" {
			family += " +" + request.Slack
		}
		if request.Constraints {
			family += " with constraints"
		}
		if request.Late {
			family += " with late costs"
		}
		if request.Crews.Several() {
			family += fmt.Sprintf(" with crews %d,%d", request.Crews.On(1), request.Crews.On(2))
		}
		r.addCase(made.Instance, family, table.Line)
	}
}

func (r *reader) addCase(in shop.Instance, family string, line int) {
	if r.jobs += len(in.Jobs); r.jobs > maxCampaignJobs {
		r.Add(line, fmt.Sprintf("the instances have more than %d jobs in all; split the campaign", maxCampaignJobs))
	}
	if r.names[in.Name] {
		r.Add(line, "the instance "+input.Quote(in.Name)+" is there twice; remove one")
	}
	for _, mode := range r.Modes {
		if err := constraint.CheckMode(in, mode); err != nil && r.Count() == 0 {
			r.Add(line, input.Quote(in.Name)+" has crews, but "+err.Error())
		}
	}
	r.names[in.Name] = true
	r.Cases = append(r.Cases, Case{Instance: in, Family: family, Hash: Hash(in)})
}

// glob returns the files that a pattern matches, other than those seen and the campaign itself.
func (r *reader) glob(n document.Node, seen map[string]bool) []string {
	matches, err := filepath.Glob(r.beside(n))
	if err != nil || len(matches) == 0 {
		r.Reject(n, "no file matches that, so check the pattern, which is relative to the campaign's folder")
	}
	return slices.DeleteFunc(matches, func(path string) bool {
		skip := seen[path] || path == filepath.Clean(r.Name)
		seen[path] = true
		return skip
	})
}

func (r *reader) requests(table document.Node) []generate.Request {
	if !r.Object(table, generateKeys) {
		return nil
	}
	var base generate.Request
	family, ok := table.Get("family")
	if !ok {
		r.Add(table.Line, "the key family is missing; add one such as family = \"tight\"")
		return nil
	}
	base.Family = r.Text(family)
	if slack, ok := table.Get("slack"); ok {
		base.Slack = r.Text(slack)
	}
	if constraints, ok := table.Get("constraints"); ok {
		base.Constraints = r.Bool(constraints)
	}
	if late, ok := table.Get("late"); ok {
		base.Late = r.Bool(late)
	}
	if crews, ok := table.Get("crews"); ok {
		base.Crews = settings.ReadCrews(r.Reader, crews)
	}
	var requests []generate.Request
	seeds := r.seeds(table)
	for _, jobs := range distinct(r, table, "jobs", 20, func(n document.Node) int64 { return r.Integer(n, 1, shop.MaxJobs) }) {
		for _, base.Seed = range seeds {
			base.Jobs = int(jobs)
			requests = append(requests, base)
		}
	}
	return requests
}
