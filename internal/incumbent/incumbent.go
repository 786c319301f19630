// Package incumbent holds the best schedule and lower bound of a search, shared by
// all of its engines and subsolvers. Nothing enters it unchecked. A search of a
// [Derived] problem has an incumbent of its own, which reports to its parent's.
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
	OnSchedule func(shop.Schedule) // likewise
	Stop       context.CancelFunc  // called on a proof, at the gap limit, or on a contradiction
	GapLimit   float64

	// Objective gives the value of a valid schedule, from 0 to below [constraint.Never].
	// Less is better. If it is nil, the value is the makespan.
	Objective func(shop.Schedule) int64

	// LateCost, unless it is nil, comes before that value: the better of two schedules
	// is the cheaper. A lower bound then holds for those that cost no more than the best.
	LateCost func(shop.Schedule) int64
}

// Incumbent is safe for concurrent use. Upper and Lower take no lock.
type Incumbent struct {
	config Config
	upper  *atomic.Int64 // the parent's, if the two share a schedule
	lower  atomic.Int64
	lent   atomic.Int64

	cost      atomic.Int64 // of the best schedule. It is stored after upper, and loaded before it.
	lowerCost atomic.Int64

	parent  *Incumbent // nil unless the problem is derived
	derived Derived
	source  string // of what the parent gets

	mu            sync.Mutex
	schedule      shop.Schedule
	shown         shop.Progress
	history       []shop.Progress
	notes         []string
	counters      []*Counter
	contradiction error
}

// New returns an incumbent that holds first, which the caller has checked.
func New(config Config, first shop.Schedule, bound int64, source string) *Incumbent {
	return holding(config, first, config.valueOf(first), bound, source)
}

// Empty returns an incumbent that has no schedule yet.
func Empty(config Config, bound int64, source string) *Incumbent {
	return holding(config, nil, constraint.Never, bound, source)
}

func (c Config) valueOf(schedule shop.Schedule) int64 {
	if c.Objective == nil {
		return schedule.Makespan()
	}
	return c.Objective(schedule)
}

func holding(config Config, first shop.Schedule, value, bound int64, source string) *Incumbent {
	b := &Incumbent{config: config, schedule: first, upper: new(atomic.Int64)}
	b.upper.Store(value)
	b.cost.Store(config.costOf(first))
	if first != nil && config.OnSchedule != nil {
		config.OnSchedule(first)
	}
	b.shown.Makespan, b.shown.LateCost = b.Upper(), b.UpperCost()
	if bound > b.Upper() {
		b.Raise(bound, source)
		return b
	}
	b.lower.Store(bound)
	b.shown.LowerBound = bound
	b.record(source)
	b.improved(source)
	return b
}

// Upper returns the value of the best schedule, or [constraint.Never] if there is none yet.
func (b *Incumbent) Upper() int64 { return b.upper.Load() }

// Lower returns the best lower bound. [constraint.Never] says that there is no schedule.
func (b *Incumbent) Lower() int64 {
	if b.sharesSchedule() {
		return max(b.lower.Load(), b.parent.Lower())
	}
	return b.lower.Load()
}

// Found reports whether there is a schedule.
func (b *Incumbent) Found() bool { return b.Upper() < constraint.Never }

// Proved reports whether the bounds have reached the late cost and the makespan. If none
// was found, that proves that there is no schedule.
func (b *Incumbent) Proved() bool {
	return b.Lower() == constraint.Never || b.LowerCost() >= b.UpperCost() && b.Lower() >= b.Upper()
}

// Lend records how many of the search's workers CP-SAT has, while it runs beside the native engine.
func (b *Incumbent) Lend(workers int) { b.lent.Store(int64(workers)) }

// Lent returns how many workers the native engine must leave free.
func (b *Incumbent) Lent() int {
	if b.sharesSchedule() {
		return b.parent.Lent()
	}
	return int(b.lent.Load())
}

// Schedule returns the best schedule, which must not be changed.
func (b *Incumbent) Schedule() shop.Schedule {
	if b.sharesSchedule() {
		return b.derived.Project(b.parent.Schedule())
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.schedule
}

// Offer keeps a schedule if it is valid and the best so far. An invalid
// schedule, or one that beats the bound, is a contradiction.
func (b *Incumbent) Offer(schedule shop.Schedule, source string) {
	if b.sharesSchedule() {
		b.lift(schedule, source)
		return
	}
	schedule, err := b.config.Judge(schedule)
	if err != nil {
		b.Contradict(fmt.Errorf("%s gave an invalid schedule: %w", source, err))
	} else if b.keep(schedule, source) {
		b.lift(schedule, source)
	}
}

// Try is Offer for a schedule that may well be invalid, or nil. It reports whether it was kept.
func (b *Incumbent) Try(schedule shop.Schedule, source string) bool {
	if schedule == nil || !b.IsBeatenBy(b.config.costOf(schedule), b.config.valueOf(schedule)) {
		return false
	}
	_, err := b.config.Judge(schedule)
	if err == nil {
		b.Offer(schedule, source)
	}
	return err == nil
}

// keep reports whether a valid schedule is the best so far.
func (b *Incumbent) keep(schedule shop.Schedule, source string) bool {
	cost, value := b.config.costOf(schedule), b.config.valueOf(schedule)
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.IsBeatenBy(cost, value) {
		return false
	}
	b.schedule = schedule
	b.upper.Store(value)
	b.cost.Store(cost)
	if b.config.OnSchedule != nil {
		b.config.OnSchedule(schedule)
	}
	if cost < b.LowerCost() {
		b.contradict(fmt.Errorf("%s found the late cost %d, against the bound %d", source, cost, b.LowerCost()))
	}
	if value < b.Lower() {
		b.contradict(fmt.Errorf("%s found the makespan %d, against %s", source, value, claim(b.Lower())))
		b.shown.Makespan, b.shown.LowerBound = value, 0 // the bound is refuted
		b.record(source)
	} else {
		b.improved(source)
	}
	return true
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
	case b.sharesSchedule():
		// The best schedule may be none of this problem's, so only the parent can check a bound.
		b.lower.Store(max(b.lower.Load(), bound))
		b.carryBack(bound, source)
	case bound > b.Upper():
		b.contradict(fmt.Errorf("%s gave %s, against a schedule of makespan %d", source, claim(bound), b.Upper()))
	case bound > b.Lower():
		b.lower.Store(bound)
		b.improved(source)
		b.carryBack(bound, source)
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
	b.stopAtGapLimit(shop.Progress{
		LateCost: b.UpperCost(), LateCostLowerBound: b.LowerCost(),
		Makespan: min(makespan, b.Upper()), LowerBound: max(bound, b.Lower()),
	})
}

func (b *Incumbent) stopAtGapLimit(p shop.Progress) {
	if b.config.GapLimit > 0 && p.Makespan < constraint.Never && IsWithin(p, b.config.GapLimit) {
		b.config.Stop()
	}
}

// Contradict records that an engine is wrong, and stops the search.
func (b *Incumbent) Contradict(err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.contradict(err)
}

// Contradiction returns the first contradiction, or nil. After one, Lower cannot be trusted.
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
		if history[i].LowerBound = min(step.LowerBound, bound); step.LateCost == b.UpperCost() {
			history[i].Makespan = max(step.Makespan, makespan)
		}
		if i > 0 {
			history[i].LowerBound = max(history[i].LowerBound, history[i-1].LowerBound)
		}
	}
	return slices.CompactFunc(history, func(x, y shop.Progress) bool {
		return x.Makespan == y.Makespan && x.LowerBound == y.LowerBound && x.LateCost == y.LateCost && x.LateCostLowerBound == y.LateCostLowerBound
	})
}

func (b *Incumbent) contradict(err error) {
	if b.contradiction == nil {
		b.contradiction = err
	}
	if b.parent != nil {
		b.parent.Contradict(fmt.Errorf("in %s, %w", b.source, err))
	}
	b.config.Stop()
}

func (b *Incumbent) improved(source string) {
	if counter := b.findCounter(source); counter != nil {
		counter.improvements++
	}
	b.show(b.Upper(), b.Lower(), source)
	b.stopAtGapLimit(b.shown)
	if b.Proved() {
		b.config.Stop()
	}
}

func (b *Incumbent) show(makespan, bound int64, source string) {
	before := b.shown
	if b.shown.LateCost != b.UpperCost() {
		b.shown.Makespan = b.Upper() // a cheaper schedule may be longer
	}
	makespan = max(min(makespan, b.shown.Makespan), b.shown.LowerBound)
	bound = min(max(bound, b.shown.LowerBound), makespan)
	b.shown.Makespan, b.shown.LowerBound = makespan, bound
	b.shown.LateCost, b.shown.LateCostLowerBound = b.UpperCost(), b.LowerCost()
	if b.shown != before {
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
