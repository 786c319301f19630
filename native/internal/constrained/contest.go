package constrained

import (
	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/shop"
)

// Contest is what the searches of one model share: the figures to beat. Its
// schedules are those of the future.
type Contest struct {
	*Model
	future Future
	best   *incumbent.Incumbent
}

// NewContest returns the contest on the model of a future. The incumbent is that
// of the whole instance.
func NewContest(model *Model, future Future, best *incumbent.Incumbent) *Contest {
	return &Contest{Model: model, future: future, best: best}
}

// Found reports whether there is a schedule.
func (c *Contest) Found() bool { return c.best.Found() }

// Schedule returns the best schedule, of which there must be one.
func (c *Contest) Schedule() shop.Schedule { return c.future.Narrow(c.best.Schedule()) }

// Upper returns the makespan to beat. Without a schedule it is just past the ceiling.
func (c *Contest) Upper() int64 { return min(c.best.Makespan(), c.Ceiling+1) }

// Lower returns a makespan that no schedule beats.
func (c *Contest) Lower() int64 { return c.best.Bound() }

// Over reports whether the optimum is proved, or that there is no schedule.
func (c *Contest) Over() bool { return c.best.Proved() }

// Offer proposes a schedule, which must be valid.
func (c *Contest) Offer(schedule shop.Schedule, source string) {
	c.best.Offer(c.future.Widen(schedule), source)
}

// Raise records a lower bound.
func (c *Contest) Raise(bound int64, source string) { c.best.Raise(c.OrNone(bound), source) }

// Contradict records that a part of the engine is wrong, and stops the search.
func (c *Contest) Contradict(err error) { c.best.Contradict(err) }
