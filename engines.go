package f2rp

import (
	"context"
	"sync"
	"time"

	"example.com/f2rp/cpmodel"
	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// CP-SAT gains on the native engine in looking for a first schedule, up to firstScheduleJobs, with
// preemption, up to preemptiveJobs, and with crews, up to crewJobs (docs/benchmarks.md).
const firstScheduleJobs, preemptiveJobs, crewJobs = 200, 30, 16

// runEngine runs the engine that the options name. Without constraints, auto is
// the native engine: on no kind of instance that was measured does CP-SAT gain more
// in the same time (docs/benchmarks.md).
func runEngine(ctx context.Context, in shop.Instance, options Options, best *incumbent.Incumbent) (shop.StopReason, error) {
	switch {
	case options.Engine == shop.EngineCP:
		return cpmodel.Search(ctx, in, options, best)
	case options.Engine == shop.EngineNative || !in.Constrained() || len(in.Jobs) > firstScheduleJobs:
		return native.Search(ctx, in, options, best), nil
	}
	options.MemoryLimit = max(1, options.MemoryLimit/2) // for each engine
	ctx, stop := context.WithCancel(ctx)
	var assistant sync.WaitGroup
	assistant.Go(func() { assist(ctx, in, options, best) })
	defer assistant.Wait()
	defer stop()
	return native.Search(ctx, in, options, best), nil
}

// assist lets CP-SAT work beside the native engine, on half of the workers, in
// spells that double in length. Each spell starts from the best that either has found.
//
// The native engine has a head start as long as a second opinion. That settles most
// small instances, and so it has had its say on whatever CP-SAT goes on to prove.
func assist(ctx context.Context, in shop.Instance, options Options, best *incumbent.Incumbent) {
	headStart := opinionTime(options)
	alone := options.Workers == 1 // so the two engines take turns
	options.Workers = max(1, options.Workers/2)
	wait(ctx, headStart)
	for spell := 4 * headStart; ctx.Err() == nil && cpsatHelps(in, options.Mode, best); spell *= 2 {
		if !cpsatSpell(ctx, in, options, best, spell) {
			return
		}
		if alone {
			wait(ctx, spell)
		}
	}
}

func cpsatHelps(in shop.Instance, mode shop.Mode, best *incumbent.Incumbent) bool {
	return !best.Found() || mode == shop.Preemptive && len(in.Jobs) <= preemptiveJobs ||
		in.Constraints.Crews.Several() && len(in.Jobs) <= crewJobs
}

// cpsatSpell runs CP-SAT for a while, and reports whether it could run again.
func cpsatSpell(
	ctx context.Context, in shop.Instance, options Options, best *incumbent.Incumbent, spell time.Duration,
) bool {
	ctx, cancel := context.WithTimeout(ctx, spell)
	defer cancel()
	best.Lend(options.Workers)
	defer best.Lend(0)
	gaveUp, err := cpmodel.Search(ctx, in, options, best)
	if err != nil {
		best.Note("using the native engine alone, since " + err.Error())
	}
	return err == nil && gaveUp == ""
}

// wait returns after a while, or when ctx ends.
func wait(ctx context.Context, while time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(while):
	}
}
