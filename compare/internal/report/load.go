// Package report checks a campaign's runs, sums them up, and writes the tables and plots.
package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"example.com/f2rp/compare/internal/campaign"
	"example.com/f2rp/compare/internal/runs"
	"example.com/f2rp/internal/text/plain"
)

// Report is a campaign's runs, checked.
type Report struct {
	Contradictions []string
	Warnings       []string

	name    string
	solvers []string
	runs    []*run                      // by instance, mode, seed and solver
	runsOf  map[string][]*run           // the same, by the solver's name
	known   map[string][]campaign.Known // by the instance's name
}

// Load reads and checks the runs in a folder.
func Load(dir string) (*Report, error) {
	plan, err := runs.ReadPlan(dir)
	if err != nil {
		return nil, err
	}
	all, damaged, err := readRuns(dir)
	if err != nil {
		return nil, err
	}
	if len(all) == 0 && plan == nil {
		return nil, fmt.Errorf("%s: there are no runs in it; give the --out folder of `f2rp compare`", dir)
	}
	if plan == nil {
		plan = latestPlan(dir, all)
	}
	r := &Report{name: plan.Name, known: groupBy(plan.Known, func(k campaign.Known) string { return k.Instance })}
	if len(damaged) > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s cannot be read, the first at %s; running the campaign again replaces them", plain.Count(len(damaged), "line"), slices.Min(damaged)))
	}
	r.crossCheck(r.keep(*plan, all))
	return r, nil
}

// readRuns returns the runs in the order in which they finished, and the places of lines that are none.
func readRuns(dir string) (all []*run, damaged []string, err error) {
	var mu sync.Mutex
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	instances := &instanceCache{parsed: map[string]*instance{}}
	for line, err := range runs.Lines(dir) {
		group.Go(func() error {
			if err != nil {
				return err
			}
			r := &run{place: line.Place}
			readable := json.Unmarshal(line.Data, &r.Record) == nil && r.Problem != nil
			if readable {
				r.simulate(line.Data, instances)
			}
			mu.Lock()
			defer mu.Unlock()
			if readable {
				all = append(all, r)
			} else {
				damaged = append(damaged, line.Place)
			}
			return runs.CheckFormat(line.Place, r.Format)
		})
	}
	err = group.Wait()
	slices.SortFunc(all, func(a, b *run) int { return cmp.Or(a.Finished.Compare(b.Finished), strings.Compare(a.place, b.place)) })
	return all, damaged, err
}

// latestPlan stands in for a missing plan: the latest instance and solver of each name.
func latestPlan(dir string, all []*run) *runs.Plan {
	absolute, _ := filepath.Abs(dir)
	plan := &runs.Plan{Name: filepath.Base(absolute)}
	places := [2]map[string]int{{}, {}}
	for _, r := range all {
		for kind, named := range [2]runs.Named{{Name: r.Instance, Hash: r.InstanceHash}, {Name: r.Solver, Hash: r.SolverHash}} {
			list := [2]*[]runs.Named{&plan.Instances, &plan.Solvers}[kind]
			if _, seen := places[kind][named.Name]; !seen {
				places[kind][named.Name], *list = len(*list), append(*list, named)
			}
			(*list)[places[kind][named.Name]] = named
		}
		if !slices.Contains(plan.Modes, r.Mode) {
			plan.Modes = append(plan.Modes, r.Mode)
		}
		if !slices.Contains(plan.Seeds, r.Seed) {
			plan.Seeds = append(plan.Seeds, r.Seed)
		}
	}
	return plan
}

func placesOf[T comparable](list []T) map[T]int {
	places := make(map[T]int, len(list))
	for i, item := range list {
		places[item] = i
	}
	return places
}

// groupBy returns the items that have each key, in their order.
func groupBy[T any, K comparable](items []T, key func(T) K) map[K][]T {
	groups := map[K][]T{}
	for _, item := range items {
		groups[key(item)] = append(groups[key(item)], item)
	}
	return groups
}

// keep takes the runs of a plan, and of two with one key the first. It returns
// them with such repeats, which must agree too.
func (r *Report) keep(plan runs.Plan, all []*run) []*run {
	for _, solver := range plan.Solvers {
		r.solvers = append(r.solvers, solver.Name)
	}
	instances, solvers, modes, seeds := placesOf(plan.Instances), placesOf(plan.Solvers), placesOf(plan.Modes), placesOf(plan.Seeds)
	ranks, seen := map[*run][]int{}, map[runs.Key]bool{}
	for _, run := range all {
		instance, hasInstance := instances[runs.Named{Name: run.Instance, Hash: run.InstanceHash}]
		solver, hasSolver := solvers[runs.Named{Name: run.Solver, Hash: run.SolverHash}]
		mode, hasMode := modes[run.Mode]
		seed, hasSeed := seeds[run.Seed]
		if hasInstance && hasSolver && hasMode && hasSeed && !seen[run.Key] {
			r.runs, ranks[run], seen[run.Key] = append(r.runs, run), []int{instance, mode, seed, solver}, true
		}
	}
	slices.SortFunc(r.runs, func(a, b *run) int { return slices.Compare(ranks[a], ranks[b]) })
	r.runsOf = groupBy(r.runs, func(run *run) string { return run.Solver })
	if left := len(all) - len(r.runs); left > 0 {
		r.Warnings = append(r.Warnings, "left out: "+plain.Count(left, "run")+" that repeat another, or whose instance, solver, limits or build of f2rp is not the campaign's now")
	}
	if planned := len(instances) * len(solvers) * len(modes) * len(seeds); len(r.runs) < planned {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the campaign is not finished: %d of its %d runs are here", len(r.runs), planned))
	}
	return slices.DeleteFunc(all, func(run *run) bool { return !seen[run.Key] })
}
