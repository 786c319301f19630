package report

import (
	"bytes"
	"fmt"
	"strings"
	"sync"

	"example.com/f2rp"
	"example.com/f2rp/compare/internal/campaign"
	"example.com/f2rp/compare/internal/runs"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// run is a stored run without its schedule.
type run struct {
	runs.Record
	place           string
	jobs            int
	constrained     bool
	scale           shop.Scale
	makespan, bound int64
	mayBeLate       bool
	costScale       shop.Scale
	cost, costBound int64 // of lateness
	stoppedBy       shop.StopReason
	seconds         float64
	subsolvers      []shop.Subsolver
	fault           string // why it cannot be believed
}

func (r *run) failed() bool {
	return r.Status == runs.Failed || r.stoppedBy == shop.StoppedByEngineFailure || r.fault != ""
}

func (r *run) proved() bool {
	return !r.failed() && (r.Status == shop.Optimal || r.Status == shop.Infeasible)
}

// scheduled reports whether the run has a schedule that passed the simulator.
func (r *run) scheduled() bool {
	return r.fault == "" && (r.Status == shop.Optimal || r.Status == shop.Feasible)
}

// bounded reports whether the run has a bound, which one that ended unknown has too.
func (r *run) bounded() bool { return r.scheduled() || r.fault == "" && r.Status == shop.Unknown }

// ruledOut reports whether the run claims that there is no schedule.
func (r *run) ruledOut() bool { return r.fault == "" && r.Status == shop.Infeasible }

// time counts a failed run at its time limit.
func (r *run) time() float64 {
	if r.failed() {
		return max(r.seconds, r.Options.TimeLimit)
	}
	return r.seconds
}

// gap counts a run with no schedule to show as wholly open.
func (r *run) gap() float64 {
	if !r.scheduled() && !r.proved() {
		return 1
	}
	return max(shop.Progress{Makespan: r.makespan, LowerBound: r.bound}.Gap(), shop.Progress{Makespan: r.cost, LowerBound: r.costBound}.Gap())
}

func (r *run) String() string {
	return fmt.Sprintf("%s (%s, seed %d)", r.Solver, r.Mode, r.Seed)
}

// instance is a run's problem, parsed.
type instance struct {
	shop.Instance
	text     []byte
	genuine  bool // it can be read, and has the hash that the run names
	feasible bool // by Lemma 1, which cannot tell that under constraints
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
	in = &instance{Instance: config.Instance, text: text, genuine: err == nil && campaign.Hash(config.Instance) == hash}
	if !in.Constrained() {
		analysis, _ := native.Inspect(in.Instance) // valid, unless err says otherwise
		in.feasible = analysis.Shortage == nil
	}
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
	r.constrained, r.mayBeLate, r.costScale = in.Constrained(), in.HasLateCosts(), in.LateCostScale()
	if !in.genuine {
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
	r.subsolvers, r.cost, r.costBound = result.Subsolvers, result.LateCost, result.LateCostLowerBound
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
	case r.Status == shop.Unknown && !r.constrained:
		r.fault = "it says unknown, though Lemma 1 decides an instance without constraints"
	case strings.HasPrefix(r.Error, f2rp.ErrEngineFailure.Error()):
		r.fault = r.Error
	}
}
