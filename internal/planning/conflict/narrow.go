package conflict

import (
	"context"
	"slices"
	"time"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// Answer says whether an instance has a schedule.
type Answer uint8

// The answers.
const (
	OutOfTime  Answer = iota // more time may tell
	Unknowable               // more time will not tell
	Feasible
	Infeasible
)

// Each search of a round has timeLimitGrowth times the time limit of those in the last.
const firstTimeLimit, timeLimitGrowth, longestTimeLimit = 200 * time.Millisecond, 4, 1000 * time.Hour

// Request is an instance that is proved to have no schedule, with the means to decide others like it.
type Request struct {
	In   shop.Instance
	Mode shop.Mode
	// Refutes reports whether an instance is seen to have no schedule without a search.
	Refutes func(shop.Instance) bool
	// Decide searches until the first schedule, a proof, or the end of its context.
	Decide func(context.Context, shop.Instance) Answer
	// Inherited has the fixed starts that come from an old plan, not from the planner.
	Inherited map[shop.Constraint]bool
}

// Find returns the conflict of an instance with no [Shortage], by a deletion filter. It starts from all constraints,
// and drops some only on a proof that the rest still conflict, so the list is true whenever ctx ends.
// A conflict of k among n constraints takes O(k log n) decisions in each round. Ctx must have a deadline.
func Find(ctx context.Context, r Request) *shop.Conflict {
	n := narrowing{Request: r, list: constraint.Entries(r.In), verdicts: map[shop.Constraint]verdict{}}
	if ctx.Err() == nil && r.Refutes(r.In) {
		n.round(ctx, n.propagate)
	}
	extra, timeLimit := r.ExtraResource(ctx, 0), firstTimeLimit
	for ctx.Err() == nil && len(n.open()) > 0 {
		n.round(ctx, n.search(ctx, timeLimit))
		if n.wantsTime {
			timeLimit = min(timeLimit*timeLimitGrowth, longestTimeLimit)
		}
	}
	w := newWriter(r, n.list)
	w.extra = extra
	message, told := w.story()
	if !told {
		message = w.enumeration(n.search(ctx, timeLimit)(withoutPool(w.kept)))
	}
	if !n.all(needed, partOfTheReason) {
		message += " The search stopped before it had shown that each constraint in the list plays a part."
	}
	return &shop.Conflict{Constraints: n.list, Minimal: n.all(needed), ExtraResource: extra, Message: message}
}

// decider decides an instance with a certain effort.
type decider func(shop.Instance) Answer

// narrowing is a conflict on its way to being minimal.
type narrowing struct {
	Request
	list      []shop.Constraint // always a conflict
	verdicts  map[shop.Constraint]verdict
	wantsTime bool // a search of the last round ran out of time
}

// verdict is why an entry is still on the list.
type verdict uint8

const (
	pending verdict = iota
	undecidable
	needed // the rest of the list has a schedule
	// partOfTheReason is needed in the planner's instance. The rest of the list, kept
	// alone, is a conflict only because unlisted work of the past must then wait for now.
	partOfTheReason
)

// verdictOf gives the verdict on an entry from the answer for the rest of the list.
var verdictOf = map[Answer]verdict{OutOfTime: pending, Unknowable: undecidable, Feasible: needed}

// all reports whether each entry has one of some verdicts.
func (n *narrowing) all(verdicts ...verdict) bool {
	return !slices.ContainsFunc(n.list, func(c shop.Constraint) bool { return !slices.Contains(verdicts, n.verdicts[c]) })
}

// propagate decides without a search, which is what cuts a long list down quickly.
func (n *narrowing) propagate(in shop.Instance) Answer {
	if n.Refutes(in) {
		return Infeasible
	}
	return OutOfTime
}

func (r Request) search(ctx context.Context, timeLimit time.Duration) decider {
	return func(in shop.Instance) Answer {
		if ctx.Err() != nil {
			return OutOfTime
		}
		ctx, cancel := context.WithTimeout(ctx, timeLimit)
		defer cancel()
		return r.Decide(ctx, in)
	}
}

// open returns the entries that may yet be dropped.
func (n *narrowing) open() []shop.Constraint {
	return slices.DeleteFunc(slices.Clone(n.list), func(c shop.Constraint) bool { return n.verdicts[c] != pending })
}

// round tries to drop each open entry. Now goes first, since a conflict without
// it can name the past starts that are to blame. Those go last.
func (n *narrowing) round(ctx context.Context, decide decider) {
	var present, future, past []shop.Constraint
	for _, c := range n.open() {
		switch {
		case c == now:
			present = append(present, c)
		case constraint.IsPast(n.In, c):
			past = append(past, c)
		default:
			future = append(future, c)
		}
	}
	slices.Reverse(future) // a conflict is easier to follow without deliveries and downtime
	n.wantsTime = false
	for _, block := range [][]shop.Constraint{present, future, past} {
		n.drop(ctx, decide, block)
	}
}

// drop takes a block of entries off the list, or else what it can of each half.
// The block has only past starts, or none.
func (n *narrowing) drop(ctx context.Context, decide decider, block []shop.Constraint) {
	if len(block) == 0 || ctx.Err() != nil {
		return
	}
	gone := setOf(block)
	rest := slices.DeleteFunc(slices.Clone(n.list), func(c shop.Constraint) bool { return gone[c] })
	answer := decide(constraint.Keep(n.In, rest))
	verdict := verdictOf[answer]
	if answer == Infeasible && len(unlistedPast(n.In, rest)) > 0 {
		answer = decide(keepWithEasyPast(n.In, rest))
		if verdict = verdictOf[answer]; answer == Feasible {
			verdict = partOfTheReason
		}
	}
	n.wantsTime = n.wantsTime || answer == OutOfTime
	switch {
	case answer == Infeasible:
		n.list = rest
		if constraint.IsPast(n.In, block[0]) && slices.Contains(rest, now) {
			clear(n.verdicts) // the schedules that showed entries to be needed had this past
		}
	case len(block) == 1:
		n.verdicts[block[0]] = verdict
	default:
		n.drop(ctx, decide, block[:len(block)/2])
		n.drop(ctx, decide, block[len(block)/2:])
	}
}

// withoutPool returns the instance with jobs that need no resource.
func withoutPool(in shop.Instance) shop.Instance {
	in.Jobs = slices.Clone(in.Jobs)
	for j := range in.Jobs {
		in.Jobs[j].Alpha, in.Jobs[j].Beta = 0, 0
	}
	return in
}
