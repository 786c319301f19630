package cpmodel

import (
	"context"
	"errors"
	"time"

	"example.com/f2rp/cpmodel/internal/child"
)

// watchInterval is how often a phase looks at what other engines have done.
const watchInterval = 10 * time.Millisecond

// runPhase runs a phase of the search for at most fraction * timeLeft(ctx), and stops
// it once isDone says so. Neither is an error.
func runPhase(ctx context.Context, fraction float64, isDone func() bool, phase func(context.Context) error) error {
	running, stop := context.WithCancel(ctx)
	defer stop()
	if left := timeLeft(ctx); left > 0 && fraction < 1 {
		defer time.AfterFunc(time.Duration(fraction*float64(left)), stop).Stop()
	}
	go func() {
		defer stop()
		for ticks := time.Tick(watchInterval); running.Err() == nil && !isDone(); {
			<-ticks
		}
	}()
	err := phase(running)
	if stopped := running.Err() != nil && ctx.Err() == nil; stopped && (!isFailure(err) || errors.Is(err, child.ErrKilled)) {
		return nil
	}
	return err
}
