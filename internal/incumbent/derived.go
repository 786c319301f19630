package incumbent

import (
	"time"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// Derived is a problem that is made from another, its parent, with the way in which
// its results carry back. A relaxation gives the parent bounds, a restriction gives it
// schedules, and an equivalent problem gives it both.
type Derived struct {
	Instance shop.Instance
	Mode     shop.Mode

	// Bound turns a lower bound into one for the parent. It is nil if none carries back.
	Bound func(int64) int64

	// Lift turns a schedule into a valid one for the parent, or into nil. It is nil if
	// none carries back.
	Lift func(shop.Schedule) shop.Schedule

	// Project is the reverse of Lift. It is set only if every schedule lifts to one of the
	// same value. The problem then has no best schedule but its parent's, and the
	// parent's lower bound holds for it. In a restriction, that schedule may be of a freer mode.
	Project func(shop.Schedule) shop.Schedule
	// SunkCost goes with Project. It is the late cost that Lift adds. A bound on the cost then carries back too.
	SunkCost int64

	// Without Project, the problem starts from First, which is valid or nil, and from FirstBound.
	First      shop.Schedule
	FirstBound int64
}

// Same is a Bound, a Lift or a Project that changes nothing.
func Same[T int64 | shop.Schedule](value T) T { return value }

// Derive returns the incumbent of a derived problem, which passes each improvement and
// each contradiction on to b. Without Project, b credits them and their work to source.
func (b *Incumbent) Derive(d Derived, source string) *Incumbent {
	if d.Project != nil {
		return &Incumbent{config: Config{Stop: func() {}}, upper: b.upper, parent: b, derived: d, source: source}
	}
	config := Config{Began: time.Now(), Judge: sim.Judge(d.Instance, d.Mode), Stop: func() {}, LateCost: CostOf(d.Instance)}
	child := Empty(config, 0, source)
	if d.First != nil {
		child = New(config, d.First, 0, source)
	}
	child.parent, child.derived, child.source = b, d, source
	child.Raise(d.FirstBound, source)
	if d.First != nil {
		child.lift(d.First, source)
	}
	return child
}

// sharesSchedule reports whether the best schedule is that of the parent.
func (b *Incumbent) sharesSchedule() bool { return b.derived.Project != nil }

// creditFor returns the name by which the parent knows a source.
func (b *Incumbent) creditFor(source string) string {
	if b.sharesSchedule() {
		return source
	}
	return b.source
}

// lift offers a schedule to the parent, if it carries back.
func (b *Incumbent) lift(schedule shop.Schedule, source string) {
	if b.derived.Lift == nil {
		return
	}
	if lifted := b.derived.Lift(schedule); lifted != nil {
		b.parent.Offer(lifted, b.creditFor(source))
	}
}

// carryBack raises the parent's bound, if bounds carry back.
func (b *Incumbent) carryBack(bound int64, source string) {
	if b.derived.Bound != nil {
		b.parent.Raise(b.derived.Bound(bound), b.creditFor(source))
	}
}
