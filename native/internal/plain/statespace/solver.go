// Package statespace bounds the makespan by Lagrangian state-space relaxation, in the
// modes without preemption.
//
// The exact dynamic program of package transition has the set of started jobs in its
// state. The relaxation replaces that set by a resource bucket: the rounded sums of its
// gains and of its losses. A relaxed path from the first bucket to the last may then
// start one job twice and another never.
//
// The constraint that a path starts each kind k of job exactly count[k] times is dualised,
// with the multiplier lambda[k]. For any lambda,
//
//	makespan >= min over paths of (time - sum(lambda[k] * starts[k])) + sum(lambda[k] * count[k]).
//
// This holds since every schedule maps to a path with starts = count that takes no longer:
//   - its jobs lead exactly to the last bucket (axis.go);
//   - the pool of each bucket on the way is at least its own settled pool (grid.go);
//   - state aggregation never lengthens the time to go (aggregation.go);
//   - times are only rounded down (scale.go).
//
// The minimum is a shortest path in an acyclic graph (table.go). The multipliers maximise
// a smoothed dual (dual.go), first at a coarse resolution and then at finer ones.
package statespace

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/native/internal/subsolver"
)

// The ascent, as measured on tight pools and buffers. A temperature is that of the soft
// minimum in the smoothed dual, in units of the mean p + q.
const (
	firstTemperature = 0.05  // of the first table
	laterTemperature = 0.008 // of a finer one, which starts from the multipliers so far
	cooling          = 0.7
	maxPauses        = 8   // rounds without cooling, while the proximal term holds a multiplier back
	samplePaths      = 100 // sampled in each round
	samplingFactor   = 2   // paths are sampled hotter by this, to find arcs that the next multipliers may use
)

// Solver raises a problem's lower bound, and publishes tables for the beam search.
type Solver struct {
	*subsolver.Task
	problem  *subsolver.Problem
	model    *transition.Model
	mirrored bool // the model is that of the mirror
	limits   limits
	sampler  sampler

	multipliers []float64              // lambda, by kind, in units of time
	table       *atomic.Pointer[Table] // the best so far; a published table never changes
	value       float64                // of that table, in units of time
}

// New returns a solver for a problem's instance, or for its mirror, which publishes in table.
// It keeps within memory bytes, and ends when no finer table is in reach. It must be closed.
func New(problem *subsolver.Problem, memory int64, table *atomic.Pointer[Table]) *Solver {
	s := &Solver{problem: problem, model: transition.NewModel(problem.Plain(), problem.Mode), table: table, limits: defaultLimits(memory)}
	if s.mirrored = suitsMirror(s.model); s.mirrored {
		s.model = transition.NewModel(problem.Plain().Mirror(), problem.Mode)
	}
	s.sampler.random = rand.New(rand.NewPCG(0, 0))
	s.Task = subsolver.NewTask(s.run)
	return s
}

// suitsMirror reports whether the mirror of a model is the better one to relax. Long
// queues are made of small jobs, and forgetting one loses its work on M2. So that
// is the direction in which the small jobs have less of it.
func suitsMirror(m *transition.Model) bool {
	var excess float64
	for _, job := range m.Jobs {
		excess += float64(job.Q-job.P) / float64(job.Size()+1)
	}
	return excess > 0
}

// run begins with the coarsest table, and then refines whichever parameter raised the
// bound most when it was last refined.
func (s *Solver) run(task *subsolver.Task) {
	res := coarsest
	gr := s.build(task, res, nil)
	if gr == nil || !s.ascend(task, gr, firstTemperature, res.temperature) {
		return
	}
	improved := newImprovements()
	for {
		improved.markExhausted(gr, res)
		param, open := improved.best()
		if !open {
			return
		}
		finer, temperature := gr, 2*res.temperature
		switch param {
		case byTemperature:
		case byBuckets:
			finer, temperature = s.build(task, res.finer(param), gr.graph), laterTemperature
		default:
			finer, temperature = s.build(task, res.finer(param), nil), laterTemperature
		}
		if finer == nil {
			improved[param] = exhausted
			continue
		}
		res, gr = res.finer(param), finer
		before := s.value
		if !s.ascend(task, gr, temperature, res.temperature) {
			return
		}
		improved[param] = s.value - before
	}
}

// ascend optimises the multipliers on a grid, at a falling temperature. Each round fills
// the table, which gives a bound, adds near-shortest paths to a subgraph, and maximises
// the smoothed dual of that. It returns false if the task was closed.
func (s *Solver) ascend(task *subsolver.Task, gr *grid, temperature, final float64) bool {
	load1, load2 := s.problem.Plain().Loads()
	total := float64(max(1, load1+load2))
	if s.multipliers == nil {
		for _, k := range gr.kinds {
			s.multipliers = append(s.multipliers, float64(k.P+k.Q)*float64(s.problem.Upper())/total)
		}
	}
	t := newTable(gr)
	t.Mirrored = s.mirrored
	var sampled subgraph
	for pauses := 0; temperature > final; {
		if !s.evaluate(task, t) {
			return false
		}
		absolute := temperature * total / float64(len(gr.Jobs))
		for range samplePaths {
			if !task.Spend(s.sampler.sample(t, samplingFactor*absolute, &sampled)) {
				return false
			}
		}
		work := int64(200 * len(sampled.edges))
		sampled.normalise()
		fitWork, heldBack := sampled.fit(gr.kinds, s.multipliers, absolute)
		sampled.dropUnused()
		if heldBack && pauses < maxPauses {
			pauses++
		} else {
			temperature *= cooling
		}
		if !task.Spend(work + fitWork) {
			return false
		}
	}
	if !s.evaluate(task, t) {
		return false
	}
	if value := float64(t.value()) / t.perUnit; value > s.value || s.table.Load() == nil {
		s.value = value
		s.table.Store(t)
	}
	return true
}

// evaluate fills a table at the present multipliers, and raises the bound from it.
func (s *Solver) evaluate(task *subsolver.Task, t *Table) bool {
	for k, multiplier := range s.multipliers {
		if math.IsNaN(multiplier) {
			multiplier = 0 // a fit that went astray must not reach the table
		}
		s.multipliers[k] = min(max(multiplier, -t.maxMultiplier), t.maxMultiplier)
		t.multipliers[k] = cost(math.Round(s.multipliers[k] * t.perUnit))
	}
	targets := make([]target, len(t.kinds))
	for i, b := range slices.Backward(t.buckets) {
		t.fill(bucketIndex(i), targets)
		if !task.Spend(b.work) {
			return false
		}
	}
	task.Count(1)
	s.problem.Raise(t.timeOf(t.value()))
	return true
}
