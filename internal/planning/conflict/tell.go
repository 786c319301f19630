package conflict

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// tell writes the story of a missed deadline or fixed start.
func (t *teller) tell(missed shop.Constraint) string {
	c := t.trace(missed)
	obstacles := distinct(c.obstacles)
	slices.SortStableFunc(obstacles, func(a, b shop.Constraint) int { return cmp.Compare(t.span(a).Start, t.span(b).Start) })
	var reasons []string
	if links := t.links(missed, c.links); links != "" {
		reasons = append(reasons, "it "+links)
	}
	if len(obstacles) > 0 {
		reasons = append(reasons, series(obstacles, t.obstacle, ", ", ", and "))
	}
	head, earliest := t.miss(missed)
	causes := distinct(slices.Concat([]shop.Constraint{missed}, c.links, obstacles))
	return fmt.Sprintf("%s, since %s.%s%s", head, strings.Join(reasons, ", and "), earliest, t.advice(causes))
}

// miss says what cannot be, and how near the job can come to it.
func (t *teller) miss(c shop.Constraint) (head, earliest string) {
	name, course := t.Job(c.Job), t.course(c.Job)
	if c.Key == shop.RuleDeadline {
		return fmt.Sprintf("%s cannot end by %s", name, t.Time(t.End(*t.In.Constraints.Jobs[c.Job].Deadline))),
			fmt.Sprintf(" %s ends %s at the earliest.", name, t.AtEnd(course[constraint.M2].end))
	}
	m, fixed := t.interval(c)
	verb := "start"
	if constraint.IsPast(t.In, c) {
		verb = "have begun"
	}
	head = fmt.Sprintf("%s cannot %s on %s %s", name, verb, t.Machine(m), t.AtStart(fixed.Start))
	if l := course[m]; l.ready > fixed.Start {
		earliest = fmt.Sprintf(" %s starts there %s at the earliest.", name, t.AtStart(l.start))
	}
	return head, earliest
}

// links writes a chain as it follows "it": "comes after Alder, which is released at time 90".
// The last job's own work is named where nothing else accounts for the time.
func (t *teller) links(missed shop.Constraint, links []shop.Constraint) string {
	last, origin := missed.Job, shop.Constraint{}
	var parts []string
	for _, link := range links {
		if link.Key != shop.RuleAfter {
			origin = link
			break
		}
		last = link.Other
		parts = append(parts, t.predicate(link))
	}
	if hidden := len(parts) - mostNamed + 1; hidden > 1 {
		parts = append(parts[:mostNamed-2], fmt.Sprintf("comes, by way of %d more jobs, after %s", hidden, t.Job(last)))
	}
	var own []string
	if origin.Key != "" {
		own = append(own, t.origin(last, origin))
	}
	if len(parts) == 0 || origin.Key == "" {
		own = append(own, t.work(last, missed, origin)...)
	}
	if len(own) > 0 {
		parts = append(parts, strings.Join(own, " and "))
	}
	return strings.Join(parts, ", which ")
}

// origin states the constraint with which a chain begins, to follow the name of its job j.
func (t *teller) origin(j int, c shop.Constraint) string {
	switch c.Key {
	case shop.RuleNow:
		var where string
		if t.course(j)[constraint.M2].cause == now {
			where = " on " + t.Machine(constraint.M2)
		}
		return fmt.Sprintf("cannot start%s before now (%s)", where, t.Time(t.Start(t.In.Constraints.Now)))
	case shop.RuleDeliveries:
		return fmt.Sprintf("cannot get its %s before the delivery %s",
			t.amount(t.In.Jobs[j].Alpha), t.AtStart(t.course(j)[constraint.M1].ready))
	}
	return t.predicate(c)
}

// work says how long job j takes from the origin of a chain to what is missed, if that is any time.
func (t *teller) work(j int, missed, origin shop.Constraint) []string {
	job, course := t.In.Jobs[j], t.course(j)
	ticks, where := job.P+job.Q, ""
	only := func(m constraint.Machine) { ticks, where = m.Length(job), " on "+t.Machine(m) }
	m, isStart := constraint.MachineOf(missed)
	switch isOwnStart := isStart && j == missed.Job; {
	case isOwnStart && course[m].ready <= t.span(missed).Start:
		if t.blocks(course[m].obstacles[0]).Start <= t.span(missed).Start {
			return nil // its length plays no part
		}
		only(m)
	case isOwnStart && m == constraint.M1:
		return nil
	case origin.Key == shop.RuleM2Start || course[constraint.M2].cause == now:
		only(constraint.M2)
	case isOwnStart:
		only(constraint.M1)
	}
	if ticks == 0 && origin.Key != "" {
		return nil
	}
	return []string{"takes " + t.Span(ticks) + where}
}

// obstacle says how a downtime or a fixed start holds a job up.
func (t *teller) obstacle(c shop.Constraint) string {
	if c.Key == shop.RuleDowntime {
		return t.fact(c)
	}
	return fmt.Sprintf("%s is on %s %s", t.Job(c.Job), t.machineOf(c), t.During(t.blocks(c)))
}

// distinct returns a list without its repeats, in order.
func distinct(list []shop.Constraint) []shop.Constraint {
	seen := map[shop.Constraint]bool{}
	return slices.DeleteFunc(list, func(c shop.Constraint) bool {
		repeat := seen[c]
		seen[c] = true
		return repeat
	})
}
