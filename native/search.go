package native

import (
	"context"
	"math"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/native/internal/bound"
	"example.com/f2rp/native/internal/race"
	"example.com/f2rp/native/internal/sim"
	"example.com/f2rp/native/internal/special"
	"example.com/f2rp/shop"
)

const (
	// A stricter mode gets this much work for each pair of jobs on each worker,
	// and no more than one part in stageParts of the time limit.
	stageWork  = 50_000
	stageParts = 5
	// No cooling takes more than one part in coolingParts of the time limit.
	coolingParts = 5
	// partnerTrials is how long the partners bound climbs.
	partnerTrials = 20_000
)

// Search improves best until it has a proof or ctx ends. It is the engine behind
// f2rp.Solve, which alone can make its last argument and fills in the defaults
// of options. It returns a reason if it gave up before either.
//
// A freer mode starts from a search of each stricter one, whose schedules are
// valid for it and come sooner.
func Search(ctx context.Context, in shop.Instance, options shop.Options, best *incumbent.Incumbent) shop.StopReason {
	if best.Proved() || ctx.Err() != nil {
		return ""
	}
	var shared []*race.Task
	if options.Mode != shop.Preemptive && options.Method != shop.MethodLocalSearch {
		shared = append(shared, partnersTask(race.New(in, options.Mode, best, true)))
		defer shared[0].Close()
	}
	allowed := int64(math.MaxInt64 / 4096) // for each worker
	if options.TimeLimit > 0 {
		allowed = min(allowed, int64(options.TimeLimit))
	}
	modes, n := stages(in, options.Mode), int64(len(in.Jobs))
	if sim.Interrupted(best.Schedule()) {
		modes = modes[len(modes)-1:] // a start that has left the stricter modes behind
	}
	for i, mode := range modes {
		final, work := i == len(modes)-1, int64(math.MaxInt64)
		cooling := allowed / coolingParts
		if !final {
			work = min(allowed/stageParts, stageWork*n*n)
			work, cooling = work*int64(options.Workers), work/2
		}
		if ctx.Err() == nil {
			s := newStage(race.New(in, mode, best, final), options, cooling, shared)
			s.run(ctx, work)
		}
	}
	if ctx.Err() == nil && !best.Proved() {
		return shop.StoppedByMemoryLimit // a branch and bound alone, with no room to finish
	}
	return ""
}

// stages returns the modes to search, the last of which has the optimum of mode.
func stages(in shop.Instance, mode shop.Mode) []shop.Mode {
	modes := []shop.Mode{shop.Permutation}
	if mode != shop.Permutation && !special.Find(in, special.Johnson(in.Jobs)).PermutationSuffices() {
		modes = append(modes, shop.NonPermutation)
	}
	if mode == shop.Preemptive {
		modes = append(modes, shop.Preemptive)
	}
	return modes
}

// partnersTask climbs the bound of that name, on the instance and its mirror.
func partnersTask(r *race.Race) *race.Task {
	return race.NewTask(func(task *race.Task) {
		sides := [2]*bound.Partners{bound.NewPartners(r.In), bound.NewPartners(r.In.Mirror())}
		for trial := 0; trial < partnerTrials && task.Spend(sides[trial%2].Work()); trial++ {
			if value := sides[trial%2].Try(); value > r.Lower() {
				r.Raise(value, "partners bound")
			}
		}
	})
}
