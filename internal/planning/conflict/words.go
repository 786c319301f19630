package conflict

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// A message names at most mostNamed things in a row, each cut to nameWidth columns.
const mostNamed, nameWidth = 6, 40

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
	list  []shop.Constraint
	kept  shop.Instance // with only the list, and the past if the list has now
	clock calendar.Clock
}

func newWriter(r Request, list []shop.Constraint) writer {
	return writer{Request: r, list: list, kept: keepWithPast(r.In, list), clock: calendar.Of(r.In)}
}

// enumeration lists the constraints. It takes whether they could hold if no job needed the pool.
func (w writer) enumeration(withoutPool Answer) string {
	cause, causes := "with these machines and this pool", w.list
	switch withoutPool {
	case Feasible:
		cause = fmt.Sprintf("since the pool has too few %s in time", w.resource())
		causes = slices.Concat([]shop.Constraint{{Key: shop.RulePool}}, causes)
	case Infeasible:
		work := "the work"
		if w.Mode == shop.Permutation {
			work += " in one order"
		}
		cause = fmt.Sprintf("since %s and %s have no room for %s, however large the pool", w.machine(1), w.machine(2), work)
	}
	lead := "These cannot all hold"
	if len(w.list) == 1 {
		lead = "This cannot hold"
	}
	text := fmt.Sprintf("%s, %s: %s.", lead, cause, series(w.list, w.fact, "; ", "; and "))
	if running := w.unlistedUnderWay(); len(running) > 0 {
		text += fmt.Sprintf(" The past stays as it was: %s.", series(running, w.underWay, ", ", ", and "))
	}
	return text + w.advice(causes)
}

// underWay says how much is left of an operation that began before now.
func (w writer) underWay(c shop.Constraint) string {
	left := w.span(c).End - w.In.Constraints.Now
	return fmt.Sprintf("%s has %s to go on %s", w.job(c.Job), summary.Span(w.In, left), w.machine(machineOf(c)))
}

// unlistedUnderWay returns the unlisted past starts whose operations have not ended by now.
func (w writer) unlistedUnderWay() []shop.Constraint {
	return slices.DeleteFunc(unlistedPast(w.In, w.list), func(c shop.Constraint) bool {
		return w.span(c).End <= w.In.Constraints.Now
	})
}

// span returns the time of a stop, or of an operation that runs unbroken from its fixed start.
func (w writer) span(c shop.Constraint) shop.Piece {
	if c.Key == shop.RuleDowntime {
		stop := w.In.Constraints.Downtime[c.Index]
		return shop.Piece{Start: stop.Start, End: stop.End}
	}
	start := constraint.Opens(w.In, c.Job, constraint.Numbered(machineOf(c)))
	return shop.Piece{Start: start, End: start + constraint.Numbered(machineOf(c)).Length(w.In.Jobs[c.Job])}
}

// fact states a constraint as a clause.
func (w writer) fact(c shop.Constraint) string {
	switch c.Key {
	case shop.RuleNow:
		return fmt.Sprintf("nothing more starts before now (%s)", w.begin(w.In.Constraints.Now))
	case shop.RuleDeliveries:
		late := constraint.SupplyOf(w.In)
		return fmt.Sprintf("the pool waits for %s to be delivered, from %s on",
			w.amount(late.Total()-late[0].Units), w.begin(late[1].Time))
	case shop.RuleDowntime:
		return w.occupation(c, w.span(c))
	}
	return w.job(c.Job) + " " + w.predicate(c)
}

// predicate states a constraint on a job, to follow the job's name.
func (w writer) predicate(c shop.Constraint) string {
	limits := w.In.Constraints.Of(c.Job)
	switch c.Key {
	case shop.RuleDeadline:
		return "must end by " + w.end(*limits.Deadline)
	case shop.RuleRelease:
		return "is released " + w.atBegin(limits.Release)
	case shop.RuleAfter:
		return "comes after " + w.job(c.Other)
	}
	verb := "is fixed to start"
	if isPast(w.In, c) {
		verb = "began"
	}
	return fmt.Sprintf("%s on %s %s", verb, w.machine(machineOf(c)), w.atBegin(w.span(c).Start))
}

// occupation says how a stop, or an operation with a fixed start, takes up its machine.
func (w writer) occupation(c shop.Constraint, span shop.Piece) string {
	when := fmt.Sprintf("from %s to %s", w.begin(span.Start), w.end(span.End))
	if span.Start == span.End {
		when = "for an instant " + w.atBegin(span.Start)
	}
	if c.Key == shop.RuleDowntime {
		return fmt.Sprintf("%s is down %s", w.machine(w.In.Constraints.Downtime[c.Index].Machine), when)
	}
	return fmt.Sprintf("%s is on %s %s", w.job(c.Job), w.machine(machineOf(c)), when)
}

// remedy says how to loosen a constraint, or the pool.
func (w writer) remedy(c shop.Constraint) string {
	switch c.Key {
	case shop.RulePool:
		return "add " + w.resource()
	case shop.RuleDeliveries:
		return "bring a delivery forward"
	case shop.RuleDowntime:
		stop := w.In.Constraints.Downtime[c.Index]
		return fmt.Sprintf("move the stop of %s %s", w.machine(stop.Machine), w.atBegin(stop.Start))
	case shop.RuleDeadline:
		return fmt.Sprintf("give %s a later deadline", w.job(c.Job))
	case shop.RuleRelease:
		return fmt.Sprintf("release %s sooner", w.job(c.Job))
	case shop.RuleAfter:
		return fmt.Sprintf("let %s start before %s ends", w.job(c.Job), w.job(c.Other))
	}
	return fmt.Sprintf("change the %s of %s", c.Key, w.job(c.Job))
}

// advice ends a message with what to do about its causes. Now is not for the
// planner to move, and a start from an old plan is not in their instance.
func (w writer) advice(causes []shop.Constraint) string {
	var text string
	own := slices.DeleteFunc(slices.Clone(causes), func(c shop.Constraint) bool { return c == now || w.Inherited[c] })
	if len(own) > 0 {
		text = " To settle this, " + series(own, w.remedy, ", ", ", or ") + "."
	}
	inherited := slices.DeleteFunc(slices.Clone(causes), func(c shop.Constraint) bool { return !w.Inherited[c] })
	if len(inherited) == 0 {
		return text
	}
	name := func(c shop.Constraint) string { return w.job(c.Job) + " on " + w.machine(machineOf(c)) }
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

// begin and end write the time at which something begins or ends: its date, or else "time 120".
func (w writer) begin(tick int64) string { return summary.Time(w.clock.StartText(tick)) }
func (w writer) end(tick int64) string   { return summary.Time(w.clock.EndText(tick)) }

// atBegin and atEnd put "at" or "on" before it.
func (w writer) atBegin(tick int64) string { return summary.At(w.clock.StartText(tick)) }
func (w writer) atEnd(tick int64) string   { return summary.At(w.clock.EndText(tick)) }

func (w writer) job(j int) string { return plain.Fit(w.In.JobID(j), nameWidth) }

func (w writer) machine(machine int) string {
	return plain.Fit(w.In.Labels.Machine(machine), nameWidth)
}

func (w writer) resource() string {
	return plain.Fit(cmp.Or(w.In.Labels.Resource, "units"), nameWidth)
}

func (w writer) amount(units int64) string {
	number := w.In.ResourceScale.Format(units)
	if number == "1" {
		return "1 unit" // a label is a plural
	}
	return number + " " + w.resource()
}
