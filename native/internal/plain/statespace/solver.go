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
// Deliveries are steps of a path too, whose times are dualised (phases.go, window.go).
package statespace

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/native/internal/subsolver"
)

// The ascent, as measured on tight pools and buffers. A temperature is that of the soft
// minimum in the smoothed dual, in units of the mean p + q.
const (
	firstTemperature = 0.05  // of the first table
	laterTemperature = 0.008 // of a finer one, which starts from the multipliers so far
	phaseDamping     = 8     // in mean p + q: see smoothedDual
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
	phases   *phases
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
	in := problem.Plain()
	mirrored := suitsMirror(in)
	if mirrored {
		in = in.Mirror()
	}
	s := NewWithDeliveries(problem, in, constraint.Supply{{Units: in.InitialResource}}, 0, constraint.Never, memory, table)
	s.mirrored = mirrored
	return s
}

// NewWithDeliveries is New for a relaxation of a problem with constraints. Each schedule that ends before toBeat must,
// from a time on, be one of that instance under that supply. The instance must be feasible, and have all the supply as its pool.
func NewWithDeliveries(
	problem *subsolver.Problem, in paper.Instance, supply constraint.Supply, from, toBeat, memory int64, table *atomic.Pointer[Table],
) *Solver {
	model := transition.NewModel(in, problem.Mode)
	s := &Solver{
		problem: problem, model: model,
		phases: newPhases(supply, from, toBeat),
		table:  table, limits: defaultLimits(memory),
	}
	s.sampler.random = rand.New(rand.NewPCG(0, 0))
	s.Task = subsolver.NewTask(s.run)
	return s
}

// suitsMirror reports whether the mirror of an instance is the better one to relax. Long
// queues are made of small jobs, and forgetting one loses its work on M2. So that
// is the direction in which the small jobs have less of it.
func suitsMirror(in paper.Instance) bool {
	var excess float64
	for _, job := range in.Jobs {
		excess += float64(job.Q-job.P) / float64(max(job.Alpha, job.Beta)+1)
	}
	return excess > 0
}

// run begins with the coarsest table, and then refines whichever parameter raised the
// bound most when it was last refined.
func (s *Solver) run(task *subsolver.Task) {
	res, gr := s.buildFirst(task)
	if gr == nil || !s.ascend(task, gr, firstTemperature, res.temperature) {
		return
	}
	improved := newImprovements()
	if gr.hasPhases {
		improved[byQueue] = 1 // it pays least there
	}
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

// buildFirst returns the first resolution, and its grid or nil. With phases the multipliers take many
// rounds, and a path gains much by forgetting a job. So the queue is longer, and all else coarser.
func (s *Solver) buildFirst(task *subsolver.Task) (resolution, *grid) {
	res := coarsest
	if len(s.phases.supply) == 1 {
		return res, s.build(task, res, nil)
	}
	res.queue, res.ticks = min(3, maxQueue(s.model)), 3
	gr := s.build(task, res, nil)
	if gr != nil && gr.work > s.limits.work/5 {
		res.buckets /= 2
		gr = s.build(task, res, gr.graph)
	}
	if gr != nil && gr.work > s.limits.work/3 {
		return res, nil
	}
	return res, gr
}

// ascend optimises the multipliers on a grid, at a falling temperature. Each round fills
// the table, which gives a bound, adds near-shortest paths to a subgraph, and maximises
// the smoothed dual of that. It returns false if the task was closed.
func (s *Solver) ascend(task *subsolver.Task, gr *grid, temperature, final float64) bool {
	var total float64
	for _, job := range gr.Jobs {
		total += float64(job.P + job.Q)
	}
	total = max(1, total)
	typical := total / float64(len(gr.Jobs))
	if s.multipliers == nil {
		for _, k := range gr.kinds {
			s.multipliers = append(s.multipliers, float64(k.P+k.Q)*min(1, float64(s.problem.Upper()-s.phases.from)/total))
		}
	}
	t := newTable(gr)
	t.Mirrored = s.mirrored
	var sampled subgraph
	for round, pauses := 1, 0; temperature > final; round++ {
		if !s.evaluate(task, t) {
			return false
		}
		s.sampler.visited = s.sampler.visited[:0]
		absolute := temperature * typical
		for range samplePaths {
			if !task.Spend(s.sampler.sample(t, samplingFactor*absolute, &sampled)) {
				return false
			}
		}
		if t.skipped = nil; gr.work > corridorWork && round%roundsPerWhole != 0 {
			t.keepCorridor(s.sampler.visited)
		}
		work := int64(200 * len(sampled.edges))
		sampled.normalise()
		fitWork, heldBack := sampled.fit(gr.kinds, s.multipliers, s.phases, absolute, phaseDamping*typical)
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
	if t.skipped = nil; !s.evaluate(task, t) {
		return false
	}
	if value := float64(t.value()) / t.perUnit; value > s.value || s.table.Load() == nil {
		s.value = value
		s.table.Store(t)
	}
	return true
}

// evaluate fills a table at the present multipliers, and raises the bound from it.
// It returns false if the task was closed, or the windows of the phases leave no path.
func (s *Solver) evaluate(task *subsolver.Task, t *Table) bool {
	for k, multiplier := range s.multipliers {
		if math.IsNaN(multiplier) {
			multiplier = 0 // a fit that went astray must not reach the table
		}
		s.multipliers[k] = min(max(multiplier, -t.maxMultiplier), t.maxMultiplier)
		t.multipliers[k] = cost(math.Round(s.multipliers[k] * t.perUnit))
	}
	s.phases.slack = t.slack()
	s.phases.noteBound(s.problem.Lower())
	s.phases.round(t.weights)
	t.phases = *s.phases
	targets := make([]target, len(t.kinds))
	for i, b := range slices.Backward(t.buckets) {
		if t.nodesIn(bucketIndex(i)) == 0 {
			continue
		}
		t.fill(bucketIndex(i), targets)
		if !task.Spend(b.work) {
			return false
		}
	}
	task.Count(1)
	if t.skipped == nil {
		if len(t.costsIn(0)) == 0 || t.costs[0] > unreachable/2 {
			s.problem.Raise(s.phases.toBeat)
			return false
		}
		s.problem.Raise(min(s.phases.toBeat, s.phases.from+t.timeOf(t.value())))
	}
	return true
}
