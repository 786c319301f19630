// Package statespace is a Lagrangian bound for the modes without preemption.
//
// It walks the steps of package moves, but does not remember which jobs have
// started: only a cell, which says about how much they have gained and lost. A walk
// from the first cell to the last may then start one job twice and another never.
// Each start earns the job's price, and every job's price is paid back once at the end.
//
// Every schedule gives such a walk, which breaks even and is no longer:
//   - its jobs climb each ladder exactly to the top (ladder.go);
//   - the pool of each cell on its way is no less than its own (grid.go);
//   - blurring a floor never makes the rest longer (blur.go).
//
// So the cheapest walk is a lower bound at any prices and at any fineness. The
// pricer fits the prices to a coarse table first, and then to finer and finer ones.
package statespace

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/native/internal/subsolver"
)

// The ascent, as measured on tight pools and buffers. Temperatures are in typical lengths of a job.
const (
	firstHeat  = 0.05  // of the first table
	laterHeat  = 0.008 // of a finer one, which starts from the prices before
	cooling    = 0.7
	maxPauses  = 8   // rounds without cooling, while some price has far to go
	walks      = 100 // sampled in each round
	walkerHeat = 2   // times the temperature, so that walks find arcs that the next prices may use
)

// Pricer raises the bound of a race, and publishes tables for the exact search.
type Pricer struct {
	*subsolver.Task
	problem *subsolver.Problem
	model   *transition.Model
	limits  limits
	sampler sampler

	prices   []float64              // by kind, in units of time
	mirrored bool                   // the model is that of the mirror
	table    *atomic.Pointer[Table] // the best so far, which never changes once it is there
	value    float64                // of that table, in units of time
}

// New returns a pricer of a problem's instance, or of its mirror, which publishes in table.
// It keeps within memory bytes, and ends when no finer table is in reach. It must be closed.
func New(r *subsolver.Problem, memory int64, table *atomic.Pointer[Table]) *Pricer {
	p := &Pricer{problem: r, model: transition.NewModel(r.Plain(), r.Mode), table: table, limits: defaultLimits(memory)}
	if p.mirrored = suitsMirror(p.model); p.mirrored {
		p.model = transition.NewModel(r.Plain().Mirror(), r.Mode)
	}
	p.sampler.random = rand.New(rand.NewPCG(0, 0))
	p.Task = subsolver.NewTask(p.run)
	return p
}

// suitsMirror reports whether the mirror of a model is the better one to price. Long
// queues are made of small jobs, and forgetting one loses its work on M2. So
// that is the side on which the small jobs have less of it.
func suitsMirror(m *transition.Model) bool {
	var excess float64
	for _, job := range m.Jobs {
		excess += float64(job.Q-job.P) / float64(job.Size()+1)
	}
	return excess > 0
}

// run begins with the coarsest table, and then refines whichever aspect raised the
// bound most when it was last refined.
func (p *Pricer) run(task *subsolver.Task) {
	f := coarsest
	r := p.build(task, f, nil)
	if r == nil || !p.ascend(task, r, firstHeat, f.heat) {
		return
	}
	promised := newPromises()
	for {
		promised.strike(r, f)
		a, open := promised.best()
		if !open {
			return
		}
		finer, heat := r, 2*f.heat
		switch a {
		case heatAspect:
		case rungsAspect:
			finer, heat = p.build(task, f.finer(a), r.graph), laterHeat
		default:
			finer, heat = p.build(task, f.finer(a), nil), laterHeat
		}
		if finer == nil {
			promised[a] = exhausted
			continue
		}
		f, r = f.finer(a), finer
		before := p.value
		if !p.ascend(task, r, heat, f.heat) {
			return
		}
		promised[a] = p.value - before
	}
}

// ascend fits the prices to a grid, at a falling temperature. In each round it fills
// the table, which gives a bound, and adds the walks that now look good to the
// sketch. It returns false if the task was closed.
func (p *Pricer) ascend(task *subsolver.Task, r *grid, heat, leastHeat float64) bool {
	load1, load2 := p.problem.Plain().Loads()
	total := float64(max(1, load1+load2))
	if p.prices == nil {
		for _, k := range r.kinds {
			p.prices = append(p.prices, float64(k.P+k.Q)*float64(p.problem.Upper())/total)
		}
	}
	t := newTable(r)
	t.Mirrored = p.mirrored
	var s sketch
	for pauses := 0; heat > leastHeat; {
		if !p.evaluate(task, t) {
			return false
		}
		temperature := heat * total / float64(len(r.Jobs))
		for range walks {
			if !task.Spend(p.sampler.walk(t, walkerHeat*temperature, &s)) {
				return false
			}
		}
		work := int64(200 * len(s.edges))
		s.tidy()
		fitWork, heldBack := s.fit(r.kinds, p.prices, temperature)
		s.age()
		if heldBack && pauses < maxPauses {
			pauses++
		} else {
			heat *= cooling
		}
		if !task.Spend(work + fitWork) {
			return false
		}
	}
	if !p.evaluate(task, t) {
		return false
	}
	if value := float64(t.value()) / t.perUnit; value > p.value || p.table.Load() == nil {
		p.value = value
		p.table.Store(t)
	}
	return true
}

// evaluate fills a table at the present prices, and raises the bound from it.
func (p *Pricer) evaluate(task *subsolver.Task, t *Table) bool {
	for k, price := range p.prices {
		if math.IsNaN(price) {
			price = 0 // a fit that went astray must not reach the table
		}
		p.prices[k] = min(max(price, -t.maxPrice), t.maxPrice)
		t.prices[k] = cost(math.Round(p.prices[k] * t.perUnit))
	}
	onwards := make([]onward, len(t.kinds))
	for i, c := range slices.Backward(t.cells) {
		t.fill(cellIndex(i), onwards)
		if !task.Spend(c.work) {
			return false
		}
	}
	task.Count(1)
	p.problem.Raise(t.timeOf(t.value()))
	return true
}
