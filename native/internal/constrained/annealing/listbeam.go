package annealing

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const (
	// Each job is in one of so many quantiles of p, of q and of alpha.
	quantiles, measures = 8, 3
	// The weights of a job's bonus, in units of the time that a job adds to the schedule. The first is multiplied by n.
	balanceWeight, lagWeight = 0.0003, 0.1

	// Beyond longList jobs a prefix chooses among rollingHorizon of them, and another takes the place of its choice.
	longList, rollingHorizon, rollingBalanceWeight = 2000, 64, 0.05

	firstBeamWidth, beamGrowth = 2, 1.5
)

// listBeam builds lists by beam search. Each layer keeps the prefixes with the least
//
//	idle time - sum(bonus of their jobs).
//
// Idle time alone would leave the awkward jobs for the end. So a job's bonus falls as others like it are used up,
// and rises after each run in which it came late, as in squeaky wheel optimisation.
type listBeam struct {
	*listTimer
	utilisation
	queue   []int           // the jobs, in the order in which they become candidates
	horizon int             // the most candidates of a prefix
	groups  [][measures]int // by job: its quantile of each measure
	balance []float64       // by the jobs that are left in a quantile: its part of the bonus
	lag     []float64       // by job: the other part
	trial   shopState
}

// prefix is the first jobs of a list.
type prefix struct {
	shopState
	last   *link
	left   []int
	counts [measures][quantiles]int32 // of those left
	credit float64                    // the worth and the bonus of its jobs
}

type link struct {
	job    int
	before *link
}

// NewListBeam returns a search at ever greater widths, within memory bytes. The jobs must
// give back what they take, and have no precedences, deadlines or fixed starts.
func NewListBeam(problem *subsolver.Problem, model *constrained.Model, memory int64) *subsolver.Task {
	return subsolver.NewTask(func(task *subsolver.Task) {
		b, n := newListBeam(model), len(model.Jobs)
		widest := float64(max(1, memory/int64(2000+64*b.horizon)))
		for runs, width := 0.0, float64(firstBeamWidth); ; runs, width = runs+1, width*beamGrowth {
			best := b.run(task, int(min(width, widest)))
			if best == nil {
				return
			}
			step := lagWeight * b.unit / (1 + runs/5)
			for position, at := n-1, best.last; at != nil; position, at = position-1, at.before {
				b.list.order[position] = entry{job: int32(at.job)}
				if b.horizon == n {
					b.lag[at.job] += step * math.Pow(float64(position)/float64(n), 3)
				}
			}
			if best.makespan() < problem.Upper() {
				problem.Offer(b.schedule())
			}
		}
	})
}

func newListBeam(model *constrained.Model) *listBeam {
	n := len(model.Jobs)
	b := &listBeam{
		listTimer: newListTimer(model, newList(model, nil)), utilisation: utilisationOf(model),
		groups: make([][measures]int, n), lag: make([]float64, n),
	}
	b.queue, b.horizon = rand.New(rand.NewPCG(1, 1)).Perm(n), n
	slices.SortStableFunc(b.queue, func(j, k int) int {
		return cmp.Compare(model.Jobs[j].Head[constraint.M1], model.Jobs[k].Head[constraint.M1])
	})
	weight := balanceWeight * float64(n)
	if n > longList {
		b.horizon, weight = rollingHorizon, rollingBalanceWeight
	}
	for measure := range measures {
		key := func(job shop.Job) int64 { return [measures]int64{job.P, job.Q, job.Alpha}[measure] }
		for rank, j := range sim.Order(model.In.Jobs, key) {
			b.groups[j][measure] = rank * quantiles / n
		}
	}
	b.balance = make([]float64, b.horizon+1)
	for left := 1; left <= b.horizon; left++ {
		b.balance[left] = weight * b.unit * math.Log(float64(left))
	}
	return b
}

// run returns the best whole list, or nil if the task was closed.
func (b *listBeam) run(task *subsolver.Task, width int) *prefix {
	const workPerTrial = 100
	layer := []prefix{{shopState: b.initial()}}
	for _, j := range b.queue[:b.horizon] {
		b.admit(&layer[0], j)
	}
	for position := range b.Jobs {
		best := shortlist{width: width, cutoff: math.Inf(1)}
		for i := range layer {
			b.expand(&layer[i], position, &best)
			if task.Count(1); !task.Spend(workPerTrial * int64(len(layer[i].left))) {
				return nil
			}
		}
		best.trim()
		layer = make([]prefix, len(best.kept))
		for i, e := range best.kept {
			layer[i] = b.prefixOf(e, position)
		}
	}
	return &layer[0]
}

func (b *listBeam) expand(from *prefix, position int, best *shortlist) {
	for i, j := range from.left {
		b.simulate(&b.trial, from, position, j)
		score := b.progress(&b.trial) - b.creditWith(from, j)
		if position == b.last {
			score = float64(b.trial.makespan())
		}
		best.add(extension{from, i, score})
	}
}

func (b *listBeam) prefixOf(e extension, position int) prefix {
	from, j := e.of, e.of.left[e.index]
	to := prefix{
		last:   &link{j, from.last},
		left:   slices.Concat(from.left[:e.index], from.left[e.index+1:]),
		counts: from.counts,
		credit: b.creditWith(from, j),
	}
	for measure, group := range b.groups[j] {
		to.counts[measure][group]--
	}
	if next := b.horizon + position; next < len(b.queue) {
		b.admit(&to, b.queue[next])
	}
	b.simulate(&to.shopState, from, position, j)
	return to
}

// admit makes a job a candidate to follow a prefix.
func (b *listBeam) admit(to *prefix, j int) {
	to.left = append(to.left, j)
	for measure, group := range b.groups[j] {
		to.counts[measure][group]++
		to.credit -= b.balance[to.counts[measure][group]]
	}
}

func (b *listBeam) simulate(to *shopState, from *prefix, position, j int) {
	to.copyFrom(&from.shopState)
	b.list.order[position] = entry{job: int32(j)}
	b.start(to, position)
}

func (b *listBeam) creditWith(from *prefix, j int) float64 {
	credit := from.credit + b.worth[j] + b.lag[j]
	for measure, group := range b.groups[j] {
		credit += b.balance[from.counts[measure][group]]
	}
	return credit
}

// extension is a prefix with one more job.
type extension struct {
	of    *prefix
	index int // in its left
	score float64
}

// shortlist holds the extensions with the least scores. Equal scores count once, as they are mostly of one state.
type shortlist struct {
	width  int
	kept   []extension
	cutoff float64
}

func (s *shortlist) add(e extension) {
	if e.score >= s.cutoff {
		return
	}
	if s.kept = append(s.kept, e); len(s.kept) > 2*s.width {
		s.trim()
	}
}

func (s *shortlist) trim() {
	const roundingError = 1e-12
	slices.SortFunc(s.kept, func(a, b extension) int { return cmp.Compare(a.score, b.score) })
	s.kept = slices.CompactFunc(s.kept, func(a, b extension) bool { return math.Abs(a.score-b.score) <= roundingError*math.Abs(a.score) })
	if len(s.kept) >= s.width {
		s.kept, s.cutoff = s.kept[:s.width], s.kept[s.width-1].score
	}
}
