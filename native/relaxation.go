package native

import (
	"context"
	"fmt"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/constrained/annealing"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const relaxationSource = "the instance without its constraints"

// relaxation serves a contest by searching its relaxation with the whole engine
// for the paper's problem, on one worker. Its bounds hold for the contest, and its
// schedules are guides, which are all that is needed where constraints are few.
type relaxation struct {
	ctx     context.Context // of the search that it is part of
	contest *constrained.Contest
	options shop.Options

	from     int64 // the time at which the relaxation begins
	toBeat   int64 // the makespan that it was made for
	best     *incumbent.Incumbent
	stage    *stage // nil until the first turn
	follower *annealing.Annealer
	followed int64 // the makespan of the last guide
	ended    bool
}

func newRelaxation(ctx context.Context, contest *constrained.Contest, options shop.Options) *relaxation {
	options.Workers, options.Method = 1, shop.MethodAll
	options.MemoryLimit /= 4
	return &relaxation{ctx: ctx, contest: contest, options: options}
}

// promising reports whether the relaxation may still raise the bound.
func (r *relaxation) promising() bool { return !r.ended || r.outdated() }

// outdated reports whether a better schedule has made a delivery of the relaxation useless.
func (r *relaxation) outdated() bool {
	return r.contest.UsefulSupply(r.contest.Upper()) < r.contest.UsefulSupply(r.toBeat)
}

// Run searches until the budget runs out.
func (r *relaxation) Run(budget *subsolver.Budget) {
	const slice = 2_000_000
	if r.stage == nil || r.outdated() {
		r.close()
		if r.begin(); r.ended {
			return
		}
	}
	for spent := int64(0); !r.ended && budget.Spend(spent); {
		before := r.stage.spent
		r.stage.run(r.ctx, before+slice)
		spent = r.stage.spent - before
		r.ended = spent == 0
		r.report()
	}
	r.guide()
}

func (r *relaxation) begin() {
	r.toBeat, r.followed = r.contest.Upper(), constraint.Never
	left, from := r.contest.Relaxation(r.toBeat)
	root, err := preparePaper(left, r.contest.Mode)
	if err == nil {
		err = root.Construct(r.ctx)
	}
	r.ended = true
	switch {
	case err != nil:
		r.contest.Contradict(fmt.Errorf("on %s, %w", relaxationSource, err))
		return
	case root.Shortage != nil:
		r.contest.Raise(r.toBeat, relaxationSource)
		return
	case root.Optimal != nil:
		root.Quick, root.Bound = root.Optimal, root.Optimal.Makespan()
	}
	config := incumbent.Config{Began: time.Now(), Judge: root.Judge, Stop: func() {}}
	r.from, r.ended = from, false
	r.best = incumbent.New(config, root.Quick, root.Bound, "construction")
	modes := modesToSearch(left, r.contest.Mode)
	final := subsolver.New(left, modes[len(modes)-1], r.best, true)
	r.stage = newStage(final, r.options, allowedWork(r.options)/coolingParts/2, newBounders(final, r.options))
	r.stage.coarse = newCoarseSearch(final, r.options)
	r.follower = annealing.New(r.contest, 0, 0, 0)
	r.report()
}

// report hands on the bound. The relaxation ends once it can rise no higher than the contest's.
func (r *relaxation) report() {
	if err := r.best.Contradiction(); err != nil {
		r.contest.Contradict(fmt.Errorf("on %s, %w", relaxationSource, err))
		r.ended = true
		return
	}
	r.contest.Raise(min(r.toBeat, r.from+r.best.Bound()), relaxationSource)
	r.ended = r.ended || r.from+r.best.Makespan() <= r.contest.Lower()
}

// guide tries the relaxation's best schedule under the constraints, if it is new.
func (r *relaxation) guide() {
	if r.best.Makespan() < r.followed {
		r.followed = r.best.Makespan()
		r.follower.Adopt(r.best.Schedule())
	}
}

func (r *relaxation) close() {
	if r.stage != nil {
		r.stage.close()
		r.stage.bounders.close()
		r.stage = nil
	}
}
