package native

import (
	"context"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/native/internal/portfolio"
	"example.com/f2rp/native/internal/presolve"
	"example.com/f2rp/native/internal/steady"
	"example.com/f2rp/shop"
)

// Prepare works out what every engine starts from and is checked against. It
// serves f2rp.Solve, and its result is of no use elsewhere. The instance must be
// valid, and an error is a fault of ours.
func Prepare(in shop.Instance, mode shop.Mode) (incumbent.Root, error) {
	return presolve.Root(in, mode)
}

// Search improves best until it has a proof or ctx ends. It is the engine behind
// f2rp.Solve, which alone can make its last argument and fills in the defaults
// of options. It returns a reason if it gave up before either.
func Search(ctx context.Context, in shop.Instance, options shop.Options, best *incumbent.Incumbent) shop.StopReason {
	return portfolio.Search(ctx, in, options.Mode, best, portfolio.SettingsFor(options))
}

// Follow returns the means to keep a new plan near an old one. It serves
// f2rp.Replan, and its result is of no use elsewhere.
func Follow(in shop.Instance, mode shop.Mode, old shop.Schedule) steady.Old {
	return steady.New(in, mode, old)
}
