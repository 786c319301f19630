// Package portfolio is the native engine: an algorithm portfolio whose subsolvers take
// turns on the workers and share one incumbent, as CP-SAT's do.
//
// subsolvers.go has the table of subsolvers, weights.go their shares of the time, and this
// file the main loop. A subsolver in derived.go runs a portfolio of its own on a derived problem.
package portfolio

import (
	"cmp"
	"slices"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/plain/lagrangian"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const (
	// In each round, a subsolver is owed its weight times a quantum of work on each worker. The
	// quantum grows by half from round to round, so that an easy problem ends soon.
	firstQuantum, longestQuantum = 200_000, 30_000_000

	// checkWork is about the work for each job of checking a schedule, with which any time slice may end.
	checkWork = 2000

	// longestSlice is the most quanta in a time slice, so that workers are handed out afresh in time.
	longestSlice = 4
)

// portfolio is the search of one problem.
type portfolio struct {
	*subsolver.Problem
	settings Settings
	best     *incumbent.Incumbent
	model    *constrained.Model // nil without constraints, or with any that it does not support
	tables   lagrangian.Tables  // with constraints, those of the relaxation

	members    []*member
	freeMemory int64

	round      []turn // what is left of the present one
	quantum    int64
	slice      *subsolver.Budget // the present time slice, or nil
	spent      int64             // in the slices before it
	improvedAt int64             // the work spent when the schedule last improved
}

// turn is the work on each worker that a member is still owed in this round.
type turn struct {
	*member
	work int64
}

// newPortfolio takes the subsolvers that support a problem. It must be closed.
func newPortfolio(in shop.Instance, mode shop.Mode, best *incumbent.Incumbent, settings Settings) *portfolio {
	p := &portfolio{settings: settings, best: best, tables: lagrangian.NewTables(), freeMemory: settings.memory, quantum: firstQuantum}
	has, horizon := featuresOf(in, mode, settings), constraint.Never
	if has.constraints != 0 && !has.objective && constrained.Supports(in) {
		p.model = constrained.New(in, mode)
		horizon = p.model.Horizon
	}
	p.Problem = subsolver.NewProblem(in, mode, horizon, best, "the root bound")
	for _, s := range settings.table {
		if s.supports.include(has) && s.isAllowedBy(settings.method) && (s.applies == nil || s.applies(p)) {
			problem := subsolver.NewProblem(in, mode, horizon, best, s.name)
			p.members = append(p.members, &member{spec: s, problem: problem, counter: best.Counter(s.name)})
		}
	}
	return p
}

// run is the main loop. It ends with the budget, or when nothing is left to do.
func (p *portfolio) run(budget *subsolver.Budget) {
	for budget.Spend(0) && p.ready() {
		p.step(budget)
	}
}

// ready reports whether the problem is open and some subsolver can go on. It begins a round if need be.
func (p *portfolio) ready() bool {
	if p.Solved() || p.best.Contradiction() != nil {
		return false
	}
	p.round = slices.DeleteFunc(p.round, func(t turn) bool { return t.work <= 0 || !t.Ready() })
	if len(p.round) == 0 {
		p.beginRound()
	}
	return len(p.round) > 0
}

// step runs one time slice. The first turns of the round get a worker each, and work side by side
// until the shortest of them is over.
func (p *portfolio) step(budget *subsolver.Budget) {
	workers := min(p.settings.workers-p.best.Lent(), budget.Workers)
	if workers == 0 {
		time.Sleep(time.Millisecond) // until CP-SAT hands its worker back
		return
	}
	turns := p.firstTurns(workers)
	work := longestSlice * p.quantum
	for _, t := range turns {
		work = min(work, t.work)
	}
	upper, tasks := p.Upper(), p.assign(turns, workers)
	p.slice = budget.Slice(work*int64(workers), p.Solved)
	subsolver.Together(len(tasks), func(i int) { tasks[i].Run(p.slice.For(tasks[i].counter, tasks[i].workers)) })

	if !budget.Spend(0) { // the slice was cut short, so the rest is still owed
		work = min(work, 1+p.slice.Spent()/int64(workers))
	}
	for i := range turns {
		turns[i].work -= work
	}
	p.spent, p.slice = p.spent+work*int64(workers), nil
	if p.Upper() < upper {
		p.improvedAt = p.spent
	}
}

// beginRound gives a turn to each subsolver that has a weight and can go on: the longest turn
// first, so that the workers end together, and that of the annealers last.
func (p *portfolio) beginRound() {
	if p.spent > 0 {
		p.quantum = max(min(p.quantum*3/2, longestQuantum), checkWork*int64(p.jobs()))
	}
	var last []turn
	for _, m := range p.members {
		weight := p.weightOf(m)
		if weight == 0 || !p.start(m) {
			continue
		}
		if t := (turn{m, 1 + int64(weight*float64(p.quantum))}); m.fillsIn {
			last = append(last, t)
		} else {
			p.round = append(p.round, t)
		}
	}
	slices.SortStableFunc(p.round, func(a, b turn) int { return cmp.Compare(b.work, a.work) })
	p.round = append(p.round, last...)
}

// firstTurns returns those of the next time slice. The annealers take theirs alone.
func (p *portfolio) firstTurns(workers int) []turn {
	count := 1
	for count < min(workers, len(p.round)) && !p.round[count].fillsIn {
		count++
	}
	return p.round[:count]
}

// assignment is a member, and its workers in one time slice.
type assignment struct {
	*member
	workers int
}

// assign gives each turn a worker. The others go to the first that can use more than one,
// or else to the annealers, on top of their own turn.
func (p *portfolio) assign(turns []turn, workers int) []assignment {
	var tasks []assignment
	spare := workers - len(turns)
	for _, t := range turns {
		task := assignment{t.member, 1}
		if t.fillsIn || t.isParallel() {
			task.workers, spare = 1+spare, 0
		}
		tasks = append(tasks, task)
	}
	if last := p.round[len(p.round)-1]; spare > 0 && last.fillsIn {
		tasks = append(tasks, assignment{last.member, spare})
	}
	return tasks
}

func (p *portfolio) jobs() int { return len(p.Instance.Jobs) }

// work returns all that has been spent, up to this moment.
func (p *portfolio) work() int64 {
	if p.slice == nil {
		return p.spent
	}
	return p.spent + p.slice.Spent()
}

func (p *portfolio) close() {
	for _, m := range p.members {
		if m.solver != nil {
			m.Close()
		}
	}
}
