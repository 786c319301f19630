package priced

import (
	"math"
	"math/rand/v2"
	"sync/atomic"

	"example.com/f2rp/native/internal/moves"
	"example.com/f2rp/native/internal/race"
)

const source = "priced bound"

// Limits on the graph. Beyond them a pass is too slow to be repeated.
const (
	fewArcs     = 50_000
	maxArcs     = 1 << 20
	maxPassWork = 200_000_000
	// Bytes of memory, for a node with its entry in the index, an arc and a cost.
	nodeBytes, arcBytes, cellBytes = 200, 16, 4
)

// The ascent, as measured on tight pools and buffers.
const (
	walks    = 64   // sampled in each round
	hottest  = 0.07 // temperature, in typical lengths of a job
	coldest  = 0.1  // temperature, times the number of jobs, in units of time
	cooling  = 0.96
	stride   = 0.25
	momentum = 0.7
	// Without gains, all steps far from the end look alike. Most rounds then
	// fill only the last horizon steps, and one in fullEvery gives a bound.
	horizon   = 18
	fullEvery = 12
)

// Pricer raises the bound of a race, and publishes tables for the exact search.
type Pricer struct {
	*race.Task
	race   *race.Race
	model  *moves.Model
	memory int64

	table           atomic.Pointer[Table]
	best, published float64 // values, in units of time
}

// New returns a pricer for the model of a race's instance. It keeps within
// memory bytes, and ends early if the instance does not suit it.
func New(r *race.Race, model *moves.Model, memory int64) *Pricer {
	p := &Pricer{race: r, model: model, memory: memory}
	p.Task = race.NewTask(func(task *race.Task) {
		if g := p.build(task); g != nil {
			p.ascend(task, newTable(g))
		}
	})
	return p
}

// Table returns the best table so far, or nil. It never changes afterwards.
func (p *Pricer) Table() *Table { return p.table.Load() }

func (p *Pricer) build(task *race.Task) *graph {
	g := newGraph(p.model)
	if g == nil {
		return nil
	}
	const tables = 4 // one being filled, one published, one still in use, and garbage
	// With few jobs, a large graph costs the exact search more than it saves.
	worthwhile := min(max(fewArcs, 1<<min(len(g.Jobs), 30)/16), maxArcs)
	stepper := &moves.Stepper{Model: p.model}
	for arcs := 0; g.grow(stepper); arcs = g.arcCount {
		bytes := int64(len(g.nodes))*nodeBytes + int64(g.arcCount)*arcBytes + tables*g.cells()*cellBytes
		tooLarge := g.arcCount > worthwhile || int64(g.arcCount)*int64(len(g.Jobs)) > maxPassWork || bytes > p.memory
		if tooLarge || g.unsound || !task.Spend(int64(200*(g.arcCount-arcs)+2*len(g.kinds))+stepper.Work()) {
			return nil
		}
	}
	if g.finish(); g.work > maxPassWork {
		return nil
	}
	return g
}

// evaluate fills a table at the given prices, from the last step back to the first one given.
func evaluate(task *race.Task, t *Table, prices []float64, first int) bool {
	for k, price := range prices {
		t.prices[k] = cost(math.Round(price * t.perUnit))
	}
	t.fillLast()
	for step := len(t.Jobs) - 1; step >= first; step-- {
		if t.fill(step); !task.Spend(t.work / int64(len(t.Jobs))) {
			return false
		}
	}
	return true
}

// ascend raises the price of the kinds that good walks use too seldom, and lowers
// the others'. The cheapest walk alone repeats a few jobs, and would make the
// prices zigzag. So it samples many walks, at a temperature that falls.
func (p *Pricer) ascend(task *race.Task, t *Table) {
	kinds, n := len(t.kinds), len(t.Jobs)
	best, prices, velocity, uses := make([]float64, kinds), make([]float64, kinds), make([]float64, kinds), make([]float64, kinds)
	load1, load2 := p.race.In.Loads()
	total := float64(load1 + load2)
	for k, kind := range t.kinds {
		prices[k] = float64(kind.P+kind.Q) * float64(p.race.Upper()) / total
	}
	s := sampler{random: rand.New(rand.NewPCG(0, 0))}
	temperature := hottest * total / float64(n)
	for round := 0; temperature > max(coldest/float64(n), 1/t.perUnit); round, temperature = round+1, temperature*cooling {
		first := 0
		if t.rungs == 1 && round%fullEvery != 0 {
			first = max(0, n-horizon)
		}
		if !evaluate(task, t, prices, first) {
			return
		}
		if first == 0 && p.record(t, round) {
			copy(best, prices)
		}
		clear(uses)
		for range walks {
			if !task.Spend(s.walk(t, first, temperature, uses)) {
				return
			}
		}
		for k, kind := range t.kinds {
			const damping = 0.05 // keeps the step finite for a kind that no walk used
			share := uses[k] / float64(walks*kind.count)
			velocity[k] = momentum*velocity[k] + stride*temperature*math.Log((1+damping)/(share+damping))
			prices[k] = min(max(prices[k]+velocity[k], -t.maxPrice), t.maxPrice)
		}
	}
	if evaluate(task, t, prices, 0) && (p.record(t, 0) || evaluate(task, t, best, 0)) {
		p.table.Store(t)
	}
}

// record raises the bound from a filled table, and reports whether it is the best so far.
func (p *Pricer) record(t *Table, round int) bool {
	const warmUp, closed = 15, 0.8
	value := float64(t.value()) / t.perUnit
	if value <= p.best {
		return false
	}
	p.best = value
	p.race.Raise(t.timeOf(t.value()), source)
	// A copy is costly, so it waits until a good part of the gap has closed.
	if upper := float64(p.race.Upper()); round > warmUp && upper-value < closed*(upper-p.published) {
		p.published = value
		p.table.Store(t.clone())
	}
	return true
}
