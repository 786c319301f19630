package f2rp

import (
	"context"

	"example.com/f2rp/cpmodel"
	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// runEngine gives all of auto's time to the native engine: on no kind of instance
// that was measured does CP-SAT gain more in the same time (docs/benchmarks.md).
func runEngine(ctx context.Context, in shop.Instance, options Options, best *incumbent.Incumbent) (shop.StopReason, error) {
	if options.Engine == shop.EngineCP {
		return cpmodel.Search(ctx, in, options, best)
	}
	if _, err := cpmodel.Library(); err != nil && options.Engine == shop.EngineAuto {
		best.Note("using the native engine alone, since " + err.Error())
	}
	return native.Search(ctx, in, options, best), nil
}
