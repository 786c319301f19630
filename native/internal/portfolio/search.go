package portfolio

import (
	"context"
	"math"
	"slices"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/objective"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// Settings say how to search.
type Settings struct {
	// Objective is nil for the makespan. If not, the incumbent must judge by its Value.
	Objective *objective.Objective

	ctx     context.Context // for what takes no budget: the construction of a first schedule
	table   []*spec
	method  shop.Method
	workers int
	seed    int64
	memory  int64 // bytes
	work    int64 // that each worker is expected to have time for
	limit   int64 // on the work of all workers together
	cooling int64 // the most work for one cooling of an annealer
}

// SettingsFor returns the settings for options whose defaults have been filled in.
func SettingsFor(options shop.Options) Settings {
	const endless, coolings = math.MaxInt64 / 4096, 5
	work := int64(endless)
	if options.TimeLimit > 0 {
		work = min(options.TimeLimit.Nanoseconds(), endless)
	}
	return Settings{
		table:   subsolvers,
		method:  options.Method,
		workers: options.Workers,
		seed:    options.Seed,
		memory:  options.MemoryLimit,
		work:    work,
		limit:   math.MaxInt64,
		cooling: work / coolings,
	}
}

// without returns the settings without the subsolvers of those names.
func (s Settings) without(names ...string) Settings {
	s.table = slices.DeleteFunc(slices.Clone(s.table), func(row *spec) bool { return slices.Contains(names, row.name) })
	return s
}

// Search improves best until it has a proof or ctx ends, and returns a reason if it gave up
// before either. Without constraints, best must have a schedule.
func Search(ctx context.Context, in shop.Instance, mode shop.Mode, best *incumbent.Incumbent, settings Settings) shop.StopReason {
	if best.Proved() || ctx.Err() != nil {
		return ""
	}
	if settings.Objective == nil && constrained.Supports(in) {
		simpler, open := simplify(in, mode, best)
		if !open {
			return ""
		}
		in, mode, best = simpler.Instance, simpler.Mode, best.Derive(simpler, "the simplified instance")
	}
	settings.ctx = ctx
	p := newPortfolio(in, mode, best, settings)
	defer p.close()
	p.run(subsolver.NewBudget(ctx, settings.limit))
	switch {
	case best.Proved() || ctx.Err() != nil:
		return ""
	case slices.ContainsFunc(p.members, isShortOfMemory):
		return shop.StoppedByMemoryLimit
	}
	return shop.StoppedByWorkLimit
}

// simplify returns a problem with the same least makespan. It reports false if the past
// leaves nothing to search, and then tells best what follows.
func simplify(in shop.Instance, mode shop.Mode, best *incumbent.Incumbent) (simpler incumbent.Derived, open bool) {
	const source = "the past"
	if plain, isPlain := paper.Of(in); isPlain {
		simpler = restrictionTo(in, strictestWithTheOptimum(plain, mode))
		simpler.Bound = incumbent.Same[int64] // both modes have the same optimum
		return simpler, true
	}
	residual, possible := constrained.ResidualOf(in, mode)
	switch {
	case !possible:
		best.Raise(constraint.Never, source)
	case len(residual.Jobs) == 0:
		best.Offer(residual.Lift(shop.Schedule{}), source)
		best.RaiseCost(residual.SunkCost(), source)
		best.Raise(residual.Ended(), source)
	}
	return residual.Derived(mode), possible && len(residual.Jobs) > 0
}

// strictestWithTheOptimum returns the permutation mode in place of the non-permutation
// one, where Lemma 3, 4 or 4a says that some permutation is optimal.
func strictestWithTheOptimum(in paper.Instance, mode shop.Mode) shop.Mode {
	if mode == shop.NonPermutation && special.Find(in, special.Johnson(in.Jobs)).PermutationSuffices() {
		return shop.Permutation
	}
	return mode
}

// isShortOfMemory reports whether a member has ended without a proof that more memory might give.
func isShortOfMemory(m *member) bool {
	s, is := m.solver.(interface{ ShortOfMemory() bool })
	return is && s.ShortOfMemory()
}
