// Package report checks a campaign's runs, sums them up, and writes the tables and plots.
package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"example.com/f2rp"
	"example.com/f2rp/compare/internal/campaign"
	"example.com/f2rp/compare/internal/runs"
	"example.com/f2rp/internal/plain"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// Report is a campaign's runs, checked.
type Report struct {
	Contradictions []string
	Warnings       []string

	plan    runs.Plan
	solvers []string
	runs    []*run // by instance, mode, seed and solver
}

// run is a stored run without its schedule.
type run struct {
	runs.Record
	place           string
	jobs            int
	scale           shop.Scale
	makespan, bound int64
	stoppedBy       shop.StopReason
	seconds         float64
	fault           string // why it cannot be believed
}

func (r *run) failed() bool {
	return r.Status == runs.Failed || r.stoppedBy == shop.StoppedByEngineFailure || r.fault != ""
}

func (r *run) proved() bool { return !r.failed() && r.Status != shop.Feasible }

// scheduled reports whether the run has a schedule that passed the simulator.
func (r *run) scheduled() bool {
	return r.fault == "" && (r.Status == shop.Optimal || r.Status == shop.Feasible)
}

// gap counts a run with no schedule to show as wholly open.
func (r *run) gap() float64 {
	if !r.scheduled() && !r.proved() {
		return 1
	}
	return shop.Progress{Makespan: r.makespan, LowerBound: r.bound}.Gap()
}

func (r *run) String() string {
	return fmt.Sprintf("%s (%s, seed %d)", r.Solver, r.Mode, r.Seed)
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
	r := &Report{}
	if len(damaged) > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s cannot be read, the first at %s; running the campaign again replaces them", plain.Count(len(damaged), "line"), slices.Min(damaged)))
	}
	if plan == nil {
		plan = latestPlan(dir, all)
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

// instance is a run's problem, parsed.
type instance struct {
	shop.Instance
	text     []byte
	hash     string
	feasible bool
	err      error
}

// instanceCache keeps the latest few instances, since an instance's runs lie together.
type instanceCache struct {
	mu     sync.Mutex
	parsed map[string]*instance
}

func (c *instanceCache) get(hash string, text []byte) *instance {
	c.mu.Lock()
	in := c.parsed[hash]
	c.mu.Unlock()
	if in != nil && bytes.Equal(in.text, text) {
		return in
	}
	config, err := shopio.DecodeConfig(bytes.NewReader(text), "problem.json", shopio.ReadOptions{})
	analysis, _ := native.Inspect(config.Instance) // valid, unless err says otherwise
	in = &instance{Instance: config.Instance, text: text, hash: campaign.Hash(config.Instance), feasible: analysis.Shortage == nil, err: err}
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.parsed) > 16 {
		clear(c.parsed)
	}
	c.parsed[hash] = in
	return in
}

// simulate takes a run's figures from its line, and checks its schedule again.
func (r *run) simulate(line []byte, instances *instanceCache) {
	in := instances.get(r.InstanceHash, r.Problem)
	r.Problem, r.jobs, r.scale = nil, len(in.Jobs), in.TimeScale
	if in.err != nil || in.hash != r.InstanceHash {
		r.fault = "its problem is not the instance that it was run on"
		return
	}
	if r.Status == runs.Failed {
		r.stoppedBy, r.seconds = shop.StoppedByEngineFailure, r.Options.TimeLimit
		return
	}
	stored, err := shopio.DecodeSchedule(bytes.NewReader(line), "run.json", in.Instance, shopio.ReadOptions{})
	result, faults := stored.Result, stored.Faults
	r.makespan, r.bound, r.stoppedBy, r.seconds = result.Makespan, result.LowerBound, result.StoppedBy, result.Elapsed.Seconds()
	if result.Schedule != nil {
		faults = append(faults, native.Check(stored.Instance, r.Mode, result.Schedule)...)
	}
	switch {
	case err != nil:
		r.fault, _, _ = strings.Cut(err.Error(), "\n")
	case len(faults) > 0:
		r.fault = faults[0].Message
	case stored.Instance.TimeScale != in.TimeScale:
		r.fault = "its times have more decimals than the instance's"
	case r.Status == shop.Infeasible && in.feasible:
		r.fault = "it says infeasible, against Lemma 1"
	case strings.HasPrefix(r.Error, f2rp.ErrEngineFailure.Error()):
		r.fault = r.Error
	}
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

// keep takes the runs of a plan, and of two with one key the first. It returns
// them with such repeats, which must agree too.
func (r *Report) keep(plan runs.Plan, all []*run) []*run {
	r.plan = plan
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
	if left := len(all) - len(r.runs); left > 0 {
		r.Warnings = append(r.Warnings, "left out: "+plain.Count(left, "run")+" that repeat another, or whose instance, solver or build of f2rp is not the campaign's now")
	}
	if planned := len(instances) * len(solvers) * len(modes) * len(seeds); len(r.runs) < planned {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the campaign is not finished: %d of its %d runs are here", len(r.runs), planned))
	}
	return slices.DeleteFunc(all, func(run *run) bool { return !seen[run.Key] })
}
