package native

import (
	"context"
	"math"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// coolingParts keeps each cooling of an annealer to one part in so many of the time limit.
const coolingParts = 5

// Search improves best until it has a proof or ctx ends. It is the engine behind
// f2rp.Solve, which alone can make its last argument and fills in the defaults
// of options. It returns a reason if it gave up before either.
func Search(ctx context.Context, in shop.Instance, options shop.Options, best *incumbent.Incumbent) shop.StopReason {
	if best.Proved() || ctx.Err() != nil {
		return ""
	}
	if plain, ok := paper.Of(in); ok {
		return searchPaper(ctx, plain, options, best)
	}
	return searchConstrained(ctx, in, options, best)
}

// searchPaper is Search for the paper's problem. Best must hold a schedule of that
// very instance, as preparePaper gives one, and must not be proved yet.
//
// A freer mode starts from a search of each stricter one, whose schedules are
// valid for it and come sooner.
func searchPaper(
	ctx context.Context, in paper.Instance, options shop.Options, best *incumbent.Incumbent,
) shop.StopReason {
	shared := newBounders(subsolver.New(in, options.Mode, best, true), options)
	defer shared.close()

	allowed := allowedWork(options)
	modes := modesToSearch(in, options.Mode)
	stricter, final := modes[:len(modes)-1], modes[len(modes)-1]
	if sim.Interrupted(best.Schedule()) {
		stricter = nil // a start that has left the stricter modes behind
	}
	for i, mode := range stricter {
		work := stricterWork(len(in.Jobs), modes[i+1], allowed)
		s := newStage(subsolver.New(in, mode, best, false), options, min(work/2, allowed/coolingParts), shared)
		s.pricing = modes[i+1] == shop.Preemptive // for the schedules that its table leads to
		s.runWhileItPays(ctx, work*int64(options.Workers))
		s.close()
		if ctx.Err() != nil || best.Proved() {
			return ""
		}
	}

	s := newStage(subsolver.New(in, final, best, true), options, allowed/coolingParts, shared)
	defer s.close()
	s.coarse = newCoarseSearch(s.race, options)
	s.run(ctx, math.MaxInt64)
	if ctx.Err() != nil || best.Proved() {
		return ""
	}
	return s.whyStuck()
}

// allowedWork returns the work that each worker has time for.
func allowedWork(options shop.Options) int64 {
	const endless = math.MaxInt64 / 4096
	if options.TimeLimit > 0 {
		return min(int64(options.TimeLimit), endless)
	}
	return endless
}

// modesToSearch returns the modes to search, the last of which has the optimum of mode.
func modesToSearch(in paper.Instance, mode shop.Mode) []shop.Mode {
	modes := []shop.Mode{shop.Permutation}
	if mode != shop.Permutation && !special.Find(in, special.Johnson(in.Jobs)).PermutationSuffices() {
		modes = append(modes, shop.NonPermutation)
	}
	if mode == shop.Preemptive {
		modes = append(modes, shop.Preemptive)
	}
	return modes
}
