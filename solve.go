package f2rp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"example.com/f2rp/cpmodel"
	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// Options say how to solve. They are declared in shop, so that files can set them.
type Options = shop.Options

// ErrEngineFailure is wrapped by the error of a search in which an engine made a
// claim that the checks refute. It is a fault of f2rp or CP-SAT, not of the input.
var ErrEngineFailure = errors.New("engine failure")

// Solve returns the best schedule that it finds for an instance, and the best
// lower bound that it proves. It is safe to call concurrently.
//
// The search ends at a proof, at a limit in options, or when ctx ends. None of
// these is an error, and neither is an infeasible instance or a crash of CP-SAT:
// the result says what happened. The error is for an invalid instance or option,
// for a missing library under [shop.EngineCP] ([cpmodel.ErrNoLibrary]), or for
// [ErrEngineFailure]. With the last, the result still holds the best schedule
// that passed the simulator, and a bound that owes nothing to the engines.
//
// With constraints, the search can end before any schedule is found or ruled out,
// as [shop.Unknown]. If there is none, the result's Conflict says why.
//
// A proof by CP-SAT gets a second opinion: the native engine looks for a better
// schedule, for up to a second, even if the time limit has passed or ctx has ended.
func Solve(ctx context.Context, in shop.Instance, options Options) (shop.Result, error) {
	return solve(ctx, in, options, runEngine)
}

// engine improves best until ctx ends, and gives a reason if it stops sooner.
type engine func(ctx context.Context, in shop.Instance, options Options, best *incumbent.Incumbent) (shop.StopReason, error)

func solve(ctx context.Context, in shop.Instance, options Options, run engine) (shop.Result, error) {
	s := search{run: run, began: time.Now()}
	if err := checkRequest(in, options); err != nil {
		return shop.Result{}, err
	}
	return s.solveOrExplain(ctx, in, options, nil)
}

// search is one run of an engine, between its preparation and its checks.
type search struct {
	run   engine
	began time.Time
	// known is a lower bound that an earlier search has proved, or zero.
	known int64
	// anyBoundIsProof is set if the caller rules out a V on a bound that falls
	// short of the makespan. Such a bound then needs the checks of a proof.
	anyBoundIsProof bool
}

// once runs the engine on a request that has passed checkRequest.
func (s search) once(ctx context.Context, in shop.Instance, options Options) (shop.Result, error) {
	options.Workers = cmp.Or(options.Workers, runtime.GOMAXPROCS(0))
	options.MemoryLimit = cmp.Or(options.MemoryLimit, shop.DefaultMemoryLimit)
	ctx, cancel := withTimeLimit(ctx, time.Now(), options.TimeLimit)
	defer cancel()
	root, err := prepare(ctx, in, options.Mode)
	if err != nil {
		return shop.Result{}, err
	}
	result := shop.Result{
		Mode:            options.Mode,
		Engine:          options.Engine,
		InitialResource: in.InitialResource,
		MinimumResource: root.Minimum,
	}
	if root.Shortage != nil {
		result.Status, result.StoppedBy, result.Shortage = shop.Infeasible, shop.StoppedByProof, root.Shortage
		result.Elapsed = time.Since(s.began)
		return result, nil
	}

	searching, stop := context.WithCancel(ctx)
	defer stop()
	config := incumbent.Config{
		Began:      s.began,
		Judge:      root.Judge,
		OnProgress: options.OnProgress,
		OnSchedule: options.OnSchedule,
		Stop:       stop,
		GapLimit:   options.GapLimit,
		LateCost:   incumbent.CostOf(in),
	}
	best, err := firstIncumbent(in, root, options, config)
	if err != nil {
		return shop.Result{}, err
	}
	if !options.Cold {
		best.RaiseCost(root.CostBound, "the root bound")
	}
	best.Raise(s.known, "a larger pool")
	gaveUp, err := s.run(searching, in, options, best)
	if err != nil {
		return shop.Result{}, err
	}
	stopped := cmp.Or(gaveUp, stopReason(ctx))
	if gaveUp == "" && ctx.Err() == nil && withinGapLimit(options, best.Upper(), best.Lower()) &&
		withinGapLimit(options, best.UpperCost(), best.LowerCost()) {
		stopped = shop.StoppedByGapLimit
	}
	if options.Engine == shop.EngineCP && s.restsOnTheEngine(root, best) {
		result.SecondOpinion = secondOpinion(ctx, in, options, root, best)
	}
	err = conclude(&result, root, best, stopped)
	result.Schedule = sim.WithCrews(in, result.Schedule, options.Start)
	result.Elapsed = time.Since(s.began) - result.SecondOpinion
	return result, err
}

// prepare returns what is known of an instance without a search, with its first schedule.
func prepare(ctx context.Context, in shop.Instance, mode shop.Mode) (incumbent.Root, error) {
	root, err := native.Prepare(in, mode)
	if err == nil {
		err = root.Construct(ctx)
	}
	if err != nil {
		return root, fmt.Errorf("%w: %w", ErrEngineFailure, err)
	}
	return root, nil
}

// restsOnTheEngine reports whether best holds a proof that nothing but the
// engine's word supports, and that the audit can neither confirm nor refute.
func (s search) restsOnTheEngine(root incumbent.Root, best *incumbent.Incumbent) bool {
	isProof := best.Proved() || best.LowerCost() > root.CostBound || s.anyBoundIsProof
	isNew := best.Lower() > max(root.Bound, s.known) || best.LowerCost() > root.CostBound
	return isProof && isNew && root.Optimal == nil && best.Contradiction() == nil
}

func checkRequest(in shop.Instance, options Options) error {
	if err := errors.Join(in.Validate(), options.Validate(), constraint.CheckMode(in, options.Mode)); err != nil {
		return err
	}
	if err := checkStart(in, options); err != nil {
		return err
	}
	if options.Engine == shop.EngineCP {
		_, err := cpmodel.Library()
		return err
	}
	return nil
}

func checkStart(in shop.Instance, options Options) error {
	if options.Start == nil {
		return nil
	}
	if faults := native.Check(in, options.Mode, options.Start); len(faults) > 0 {
		return fmt.Errorf("the start schedule is not valid in the %s mode: %w", options.Mode, faults[0])
	}
	return nil
}

// firstIncumbent returns the incumbent that the engine starts from.
func firstIncumbent(in shop.Instance, root incumbent.Root, options Options, config incumbent.Config) (*incumbent.Incumbent, error) {
	first, bound, source := root.Quick, root.Bound, "construction"
	switch {
	case options.Cold:
		first, bound, source = root.Thrifty, 0, "Lemma 1"
	case root.Optimal != nil && options.Engine != shop.EngineCP:
		first, bound, source = root.Optimal, max(bound, root.Optimal.Makespan()), root.Case
	case options.Start != nil && (first == nil || !sim.Beats(in, first, options.Start)):
		first, source = options.Start, "start"
	}
	if first == nil {
		return incumbent.Empty(config, bound, source), nil
	}
	first, err := root.Judge(first)
	if err != nil {
		return nil, fmt.Errorf("%w: the schedule from %s is invalid: %w", ErrEngineFailure, source, err)
	}
	return incumbent.New(config, first, bound, source), nil
}

// withTimeLimit returns a context that ends at began + limit. A limit of zero is none.
func withTimeLimit(ctx context.Context, began time.Time, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit <= 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, began.Add(limit))
}

// withinGapLimit reports whether the relative gap is at most options.GapLimit.
func withinGapLimit(options Options, makespan, bound int64) bool {
	return shop.Progress{Makespan: makespan, LowerBound: bound}.Gap() <= options.GapLimit
}

// stopReason is why a search ended that neither proved its result nor gave up.
// CP-SAT keeps its own clock, so it may return just before the deadline.
func stopReason(ctx context.Context) shop.StopReason {
	if errors.Is(ctx.Err(), context.Canceled) {
		return shop.StoppedByInterrupt
	}
	return shop.StoppedByTimeLimit
}
