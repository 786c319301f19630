package conflict

import (
	"fmt"
	"slices"
	"strings"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// A message names at most mostNamed things in a row, each cut to nameWidth columns.
const mostNamed, nameWidth = 6, 40

// AllowLate is the sentence that a message has if its conflict holds a deadline.
const AllowLate = " With --allow-late, deadlines may be missed, and the plan is the least late one."

// Shortage returns the conflict of an instance whose pool is too small whatever its constraints.
func Shortage(in shop.Instance, minimum int64) *shop.Conflict {
	w := newWriter(Request{In: in}, nil)
	cause := "No constraint is to blame: the pool is too small"
	if len(in.Constraints.Deliveries) > 0 {
		cause += ", even with every delivery there from the start"
	}
	remedy := fmt.Sprintf(". Add at least %s.", w.amount(minimum-in.InitialResource))
	return &shop.Conflict{Minimal: true, Message: cause + remedy}
}

// writer puts a conflict into words.
type writer struct {
	Request
	*constraint.Words
	list  []shop.Constraint
	kept  shop.Instance // with only the list, and the past if the list has now
	extra int64         // an addition to V that is known to leave a schedule, or 0
}

func newWriter(r Request, list []shop.Constraint) writer {
	w := writer{Request: r, Words: summary.WordsOf(r.In, nameWidth), list: list, kept: keepWithPast(r.In, list)}
	w.Amount = w.amount
	return w
}

// enumeration lists the constraints. It takes whether they could hold if no job needed the pool.
func (w writer) enumeration(withoutPool Answer) string {
	cause := "with these machines and this pool"
	switch withoutPool {
	case Feasible:
		cause = fmt.Sprintf("since the pool has too few %s in time", summary.Resource(w.In))
	case Infeasible:
		work := "the work"
		if w.Mode == shop.Permutation {
			work += " in one order"
		}
		cause = fmt.Sprintf("since %s and %s have no room for %s, however large the pool", w.Machine(constraint.M1), w.Machine(constraint.M2), work)
	}
	lead := "These cannot all hold"
	if len(w.list) == 1 {
		lead = "This cannot hold"
	}
	text := fmt.Sprintf("%s, %s: %s.", lead, cause, series(w.list, w.fact, "; ", "; and "))
	if running := w.unlistedUnderWay(); len(running) > 0 {
		text += fmt.Sprintf(" The past stays as it was: %s.", series(running, w.underWay, ", ", ", and "))
	}
	return text + w.advice(w.list)
}

// underWay says how much is left of an operation that began before now.
func (w writer) underWay(c shop.Constraint) string {
	left := w.span(c).End - w.In.Constraints.Now
	return fmt.Sprintf("%s has %s to go on %s", w.Job(c.Job), w.Span(left), w.machineOf(c))
}

// unlistedUnderWay returns the unlisted past starts whose operations have not ended by now.
func (w writer) unlistedUnderWay() []shop.Constraint {
	return slices.DeleteFunc(unlistedPast(w.In, w.list), func(c shop.Constraint) bool {
		return w.span(c).End <= w.In.Constraints.Now
	})
}

// interval returns the machine and the time of a downtime, or of an operation that runs unbroken from its fixed start.
func (w writer) interval(c shop.Constraint) (constraint.Machine, shop.Piece) {
	m, isStart := constraint.MachineOf(c)
	if !isStart {
		return constraint.DowntimeAt(w.In, c.Index)
	}
	start := constraint.FixedOrNow(w.In, c.Job, m)
	return m, shop.Piece{Start: start, End: start + m.Length(w.In.Jobs[c.Job])}
}

// span is the time of an interval.
func (w writer) span(c shop.Constraint) shop.Piece {
	_, span := w.interval(c)
	return span
}

// machineOf names the machine of an interval.
func (w writer) machineOf(c shop.Constraint) string {
	m, _ := w.interval(c)
	return w.Machine(m)
}

// fact states a constraint as a clause.
func (w writer) fact(c shop.Constraint) string {
	if constraint.KindOf(c.Key).OfJob {
		return w.Job(c.Job) + " " + w.predicate(c)
	}
	return w.predicate(c)
}

// predicate is fact without the name of the job.
func (w writer) predicate(c shop.Constraint) string {
	return constraint.KindOf(c.Key).Clause(w.Words, c)
}

// remedy says how to loosen a constraint, or the pool.
func (w writer) remedy(c shop.Constraint) string {
	if c.Key == shop.RulePool {
		return "add " + w.amount(w.extra)
	}
	return constraint.KindOf(c.Key).Remedy(w.Words, c)
}

// advice ends a message with what to do about its causes. Now is not for the
// planner to move, and a start from an old plan is not in their instance.
func (w writer) advice(causes []shop.Constraint) string {
	var text string
	own := slices.DeleteFunc(slices.Clone(causes), func(c shop.Constraint) bool { return c == now || w.Inherited[c] })
	if w.extra > 0 {
		own = slices.Insert(own, 0, shop.Constraint{Key: shop.RulePool})
	}
	if len(own) > 0 {
		text = " To settle this, " + series(own, w.remedy, ", ", ", or ") + "."
	}
	if slices.ContainsFunc(w.list, func(c shop.Constraint) bool { return c.Key == shop.RuleDeadline }) {
		text += AllowLate
	}
	inherited := slices.DeleteFunc(slices.Clone(causes), func(c shop.Constraint) bool { return !w.Inherited[c] })
	if len(inherited) == 0 {
		return text
	}
	name := func(c shop.Constraint) string { return w.Job(c.Job) + " on " + w.machineOf(c) }
	subject := "start of %s comes"
	if len(inherited) > 1 {
		subject = "starts of %s come"
	}
	return text + fmt.Sprintf(" The "+subject+" from the old plan. If the work went otherwise, give the true start "+
		"as the job's m1_start or m2_start, or plan again from an earlier now.", series(inherited, name, ", ", " and "))
}

// series writes the first few items in a row, and how many more there are.
func series[T any](items []T, write func(T) string, between, beforeLast string) string {
	var parts []string
	for _, item := range items[:min(len(items), mostNamed)] {
		parts = append(parts, write(item))
	}
	if len(items) > mostNamed {
		parts[mostNamed-1] = fmt.Sprintf("%d more", len(items)-mostNamed+1)
	}
	last := len(parts) - 1
	if last < 1 {
		return strings.Join(parts, "")
	}
	return strings.Join(parts[:last], between) + beforeLast + parts[last]
}

func (w writer) amount(units int64) string {
	number := w.In.ResourceScale.Format(units)
	if number == "1" {
		return "1 unit" // a label is a plural
	}
	return number + " " + summary.Resource(w.In)
}
