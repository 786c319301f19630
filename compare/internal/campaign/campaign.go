// Package campaign reads campaign files, and lays out the runs that they ask for.
package campaign

import (
	"errors"
	"math"
	"slices"
	"time"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/settings"
	"example.com/f2rp/shop"
)

// Campaign is instances times modes times solvers times seeds.
type Campaign struct {
	Title   string
	Cases   []Case
	Modes   []shop.Mode
	Seeds   []int64
	Solvers []Solver
	Known   []Known
	Inputs  []string // the paths of the files that it was read from
	Tables  []string // a line for each table that it read: which column became what, and what was left out
}

// Solver is an engine with its options, apart from the mode and the seed.
type Solver struct {
	Name    string
	Options shop.Options
}

// Job is one run to be made.
type Job struct {
	Case   *Case
	Solver *Solver
	Mode   shop.Mode
	Seed   int64
}

const defaultTimeLimit = 10 * time.Second

var (
	campaignKeys = []string{"name", "instances", "generate", "modes", "seeds", "time_limit", "gap", "workers", "memory_limit", "known", "known_column", "solver", "format"}
	solverKeys   = []string{"name", "engine", "method", "encoding", "plain_model", "cold", "time_limit", "gap", "workers", "memory_limit"}
)

// Read reads a campaign, with its instances and its known values.
func Read(path string, name string) (*Campaign, error) {
	file, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	if file.IsTable() {
		return nil, file.Fail(0, "a campaign is TOML or JSON, not a table; see configs/campaign-quick.toml for an example")
	}
	r := reader{Reader: document.Reader{File: file}, Campaign: &Campaign{Title: name, Inputs: []string{path}}, names: map[string]bool{}}
	root, err := r.Tree(document.Records{Key: "solver", Limit: 1000})
	if err != nil {
		return nil, err
	}
	if err := settings.CheckFormat(r.Reader, root); err != nil {
		return nil, err
	}
	if _, isInstance := root.Get("initial_resource"); isInstance {
		return nil, file.Fail(1, "this is an instance, not a campaign; name it under instances in a campaign file")
	}
	if r.Object(root, campaignKeys); file.Err() == nil {
		r.read(root)
	}
	return r.Campaign, errors.Join(append(r.others, file.Err())...)
}

type reader struct {
	document.Reader
	*Campaign
	names  map[string]bool // of the cases
	jobs   int             // of all cases
	others []error         // of the files that the campaign names
}

// items returns the items under a key, if it is there.
func (r *reader) items(object document.Node, key string) []document.Node {
	n, _ := object.Get(key)
	return n.List()
}

func (r *reader) read(root document.Node) {
	if n, ok := root.Get("name"); ok {
		r.Title = r.Text(n)
	}
	r.Modes = distinct(r, root, "modes", shop.NonPermutation, func(n document.Node) (mode shop.Mode) {
		settings.Choose(r.Reader, n, &mode)
		return mode
	})
	r.Seeds = r.seeds(root)
	shared := shop.Options{TimeLimit: defaultTimeLimit}
	settings.Read(r.Reader, root, &shared)
	for _, n := range r.items(root, "solver") {
		r.readSolver(n, shared)
	}
	if len(r.Solvers) == 0 {
		r.Add(1, "there is no solver; add a [[solver]] table with a name and an engine")
	}
	r.readCases(root)
	r.readKnown(root)
}

func (r *reader) seeds(object document.Node) []int64 {
	return distinct(r, object, "seeds", 1, func(n document.Node) int64 { return r.Integer(n, math.MinInt64, math.MaxInt64) })
}

// distinct reads a list with no repeats, which is fallback alone if its key is absent.
func distinct[T comparable](r *reader, object document.Node, key string, fallback T, read func(document.Node) T) []T {
	list, given := object.Get(key)
	if !given {
		return []T{fallback}
	}
	var values []T
	seen := map[T]bool{}
	for _, n := range list.List() {
		sound := r.Count()
		value := read(n)
		if seen[value] && r.Count() == sound {
			r.Reject(n, "it is listed twice, so remove one")
		}
		values, seen[value] = append(values, value), true
	}
	if len(values) == 0 {
		r.Add(list.Line, key+" is empty; list at least one, or leave the key out")
	}
	return values
}

func (r *reader) readSolver(n document.Node, options shop.Options) {
	if !r.Object(n, solverKeys) {
		return
	}
	settings.Read(r.Reader, n, &options)
	solver := Solver{Name: options.Engine.String(), Options: options}
	if name, ok := n.Get("name"); ok {
		solver.Name = r.Text(name)
	}
	if err := options.Validate(); err != nil {
		r.Add(n.Line, err.Error())
	}
	if slices.ContainsFunc(r.Solvers, func(s Solver) bool { return s.Name == solver.Name }) {
		r.Add(n.Line, "another solver is called "+input.Quote(solver.Name)+"; give each its own name")
	}
	r.Solvers = append(r.Solvers, solver)
}

// Jobs returns the runs of one shard, for 1 <= shard <= shards. Each solver's runs
// are dealt round-robin, so that the shards take about equally long. Solvers meet an
// instance side by side, so that a drift in the machine's speed hits all alike.
func (c *Campaign) Jobs(shard, shards int) []Job {
	var jobs []Job
	for i := range c.Cases {
		for s := range c.Solvers {
			dealt := (s*len(c.Cases) + i) * len(c.Modes) * len(c.Seeds) // the runs of earlier solvers, and this one's on earlier cases
			for _, mode := range c.Modes {
				for _, seed := range c.Seeds {
					if dealt%shards == shard-1 {
						jobs = append(jobs, Job{Case: &c.Cases[i], Solver: &c.Solvers[s], Mode: mode, Seed: seed})
					}
					dealt++
				}
			}
		}
	}
	return jobs
}
