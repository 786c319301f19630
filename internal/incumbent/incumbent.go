// Package incumbent holds the best schedule and bound of a search, shared by
// all of its engines and workers. Nothing enters it unchecked.
package incumbent

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// historyLimit is the number of improvements kept before older ones are thinned.
const historyLimit = 256

// Judge checks a schedule. It returns one that is at least as short, or the fault.
type Judge func(shop.Schedule) (shop.Schedule, error)

// Config sets up an Incumbent.
type Config struct {
	Began      time.Time
	Judge      Judge
	OnProgress func(shop.Progress) // may be nil
	Stop       context.CancelFunc  // called on a proof, at the gap limit, or on a contradiction
	GapLimit   float64
}

// Incumbent is safe for concurrent use. Makespan and Bound take no lock.
type Incumbent struct {
	config          Config
	makespan, bound atomic.Int64
	lent            atomic.Int64

	mu            sync.Mutex
	schedule      shop.Schedule
	shown         shop.Progress
	history       []shop.Progress
	notes         []string
	contradiction error
}

// New returns an incumbent that holds first, which the caller has checked.
func New(config Config, first shop.Schedule, bound int64, source string) *Incumbent {
	return holding(config, first, first.Makespan(), bound, source)
}

// Empty returns an incumbent that has no schedule yet.
func Empty(config Config, bound int64, source string) *Incumbent {
	return holding(config, nil, constraint.Never, bound, source)
}

func holding(config Config, first shop.Schedule, makespan, bound int64, source string) *Incumbent {
	b := &Incumbent{config: config, schedule: first}
	b.makespan.Store(makespan)
	b.shown.Makespan = b.Makespan()
	if bound > b.Makespan() {
		b.Raise(bound, source)
		return b
	}
	b.bound.Store(bound)
	b.shown.LowerBound = bound
	b.record(source)
	b.improved(source)
	return b
}

// Makespan returns the length of the best schedule, or constraint.Never.
func (b *Incumbent) Makespan() int64 { return b.makespan.Load() }

// Bound returns the best lower bound.
func (b *Incumbent) Bound() int64 { return b.bound.Load() }

// Found reports whether there is a schedule.
func (b *Incumbent) Found() bool { return b.Makespan() < constraint.Never }

// Proved reports whether the bound has reached the makespan. If none was found,
// that proves that there is no schedule.
func (b *Incumbent) Proved() bool { return b.Bound() >= b.Makespan() }

// Lend records how many of the search's workers CP-SAT has, while it runs beside the native engine.
func (b *Incumbent) Lend(workers int) { b.lent.Store(int64(workers)) }

// Lent returns how many workers the native engine must leave free.
func (b *Incumbent) Lent() int { return int(b.lent.Load()) }

// Schedule returns the best schedule, which must not be changed.
func (b *Incumbent) Schedule() shop.Schedule {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.schedule
}

// Offer keeps a schedule if it is valid and the shortest so far. An invalid
// schedule, or one that beats the bound, is a contradiction.
func (b *Incumbent) Offer(schedule shop.Schedule, source string) {
	schedule, err := b.config.Judge(schedule)
	if err != nil {
		b.Contradict(fmt.Errorf("%s gave an invalid schedule: %w", source, err))
		return
	}
	makespan := schedule.Makespan()
	b.mu.Lock()
	defer b.mu.Unlock()
	if makespan >= b.Makespan() {
		return
	}
	b.schedule = schedule
	b.makespan.Store(makespan)
	if makespan < b.Bound() {
		b.contradict(fmt.Errorf("%s found the makespan %d, against %s", source, makespan, claim(b.Bound())))
		b.shown.Makespan, b.shown.LowerBound = makespan, 0 // the bound is refuted
		b.record(source)
		return
	}
	b.improved(source)
}

// Tidy returns a schedule as the judge leaves it, for an engine to go on from. An
// invalid one is a contradiction, and comes back as it is.
func (b *Incumbent) Tidy(schedule shop.Schedule, source string) shop.Schedule {
	tidied, err := b.config.Judge(schedule)
	if err != nil {
		b.Contradict(fmt.Errorf("%s gave an invalid schedule: %w", source, err))
		return schedule
	}
	return tidied
}

// Raise keeps a lower bound if it is the highest so far. A bound above the best
// makespan is a contradiction.
func (b *Incumbent) Raise(bound int64, source string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch {
	case bound > b.Makespan():
		b.contradict(fmt.Errorf("%s gave %s, against a schedule of makespan %d", source, claim(bound), b.Makespan()))
	case bound > b.Bound():
		b.bound.Store(bound)
		b.improved(source)
	}
}

// claim puts a bound into words.
func claim(bound int64) string {
	if bound == constraint.Never {
		return "the claim that there is no schedule"
	}
	return fmt.Sprintf("the bound %d", bound)
}

// Announce shows figures that an engine has reached but cannot hand over yet.
// They count as progress only, never as the result.
func (b *Incumbent) Announce(makespan, bound int64, source string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.show(makespan, bound, source)
	b.stopAtGapLimit(b.shown)
}

// Expect is Announce for figures that are only known to be no better than the
// engine's own. They are not shown, but may be enough to stop for.
func (b *Incumbent) Expect(makespan, bound int64) {
	b.stopAtGapLimit(shop.Progress{Makespan: min(makespan, b.Makespan()), LowerBound: max(bound, b.Bound())})
}

func (b *Incumbent) stopAtGapLimit(p shop.Progress) {
	if b.config.GapLimit > 0 && p.Makespan < constraint.Never && p.Gap() <= b.config.GapLimit {
		b.config.Stop()
	}
}

// Contradict records that an engine is wrong, and stops the search.
func (b *Incumbent) Contradict(err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.contradict(err)
}

// Contradiction returns the first contradiction, or nil. After one, Bound cannot be trusted.
func (b *Incumbent) Contradiction() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.contradiction
}

// Note adds a remark for the result, once.
func (b *Incumbent) Note(note string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !slices.Contains(b.notes, note) {
		b.notes = append(b.notes, note)
	}
}

// Notes returns the remarks so far.
func (b *Incumbent) Notes() []string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clone(b.notes)
}

// History returns the improvements, cut back to what the final figures confirm.
func (b *Incumbent) History(makespan, bound int64) []shop.Progress {
	b.mu.Lock()
	defer b.mu.Unlock()
	history := slices.Clone(b.history)
	for i, step := range history {
		history[i].Makespan, history[i].LowerBound = max(step.Makespan, makespan), min(step.LowerBound, bound)
		if i > 0 {
			history[i].LowerBound = max(history[i].LowerBound, history[i-1].LowerBound)
		}
	}
	return slices.CompactFunc(history, func(x, y shop.Progress) bool {
		return x.Makespan == y.Makespan && x.LowerBound == y.LowerBound
	})
}

func (b *Incumbent) contradict(err error) {
	if b.contradiction == nil {
		b.contradiction = err
	}
	b.config.Stop()
}

func (b *Incumbent) improved(source string) {
	b.show(b.Makespan(), b.Bound(), source)
	b.stopAtGapLimit(b.shown)
	if b.Proved() {
		b.config.Stop()
	}
}

func (b *Incumbent) show(makespan, bound int64, source string) {
	makespan = max(min(makespan, b.shown.Makespan), b.shown.LowerBound)
	bound = min(max(bound, b.shown.LowerBound), makespan)
	if makespan != b.shown.Makespan || bound != b.shown.LowerBound {
		b.shown.Makespan, b.shown.LowerBound = makespan, bound
		b.record(source)
	}
}

func (b *Incumbent) record(source string) {
	if b.shown.Makespan == constraint.Never {
		return
	}
	b.shown.Elapsed, b.shown.Source = time.Since(b.config.Began), source
	if len(b.history) == historyLimit {
		for i := range historyLimit / 2 {
			b.history[i] = b.history[2*i]
		}
		b.history = b.history[:historyLimit/2]
	}
	b.history = append(b.history, b.shown)
	if b.config.OnProgress != nil {
		b.config.OnProgress(b.shown)
	}
}
