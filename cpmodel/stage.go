package cpmodel

import (
	"context"
	"errors"
	"time"

	"example.com/f2rp/cpmodel/internal/child"
)

// watchInterval is how often a stage looks at what other engines have done.
const watchInterval = 10 * time.Millisecond

// stage runs a step of the search for at most one part in so many of the time that
// is left, and stops it once isOver says so. Neither is an error.
func stage(ctx context.Context, parts int, isOver func() bool, step func(context.Context) error) error {
	running, stop := context.WithCancel(ctx)
	defer stop()
	if left := timeLeft(ctx); left > 0 && parts > 1 {
		defer time.AfterFunc(left/time.Duration(parts), stop).Stop()
	}
	go func() {
		defer stop()
		for ticks := time.Tick(watchInterval); running.Err() == nil && !isOver(); {
			<-ticks
		}
	}()
	err := step(running)
	if stopped := running.Err() != nil && ctx.Err() == nil; stopped && (!isFailure(err) || errors.Is(err, child.ErrKilled)) {
		return nil
	}
	return err
}
