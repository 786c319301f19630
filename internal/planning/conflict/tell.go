package conflict

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/summary"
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
	name, course, machine := t.job(c.Job), t.course(c.Job), machineOf(c)
	if c.Key == shop.RuleDeadline {
		return fmt.Sprintf("%s cannot end by %s", name, t.end(*t.In.Constraints.Jobs[c.Job].Deadline)),
			fmt.Sprintf(" %s ends %s at the earliest.", name, t.atEnd(course.on[2].end))
	}
	verb, fixed := "start", t.span(c).Start
	if isPast(t.In, c) {
		verb = "have begun"
	}
	head = fmt.Sprintf("%s cannot %s on %s %s", name, verb, t.machine(machine), t.atBegin(fixed))
	if l := course.on[machine]; l.ready > fixed {
		earliest = fmt.Sprintf(" %s starts there %s at the earliest.", name, t.atBegin(l.start))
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
		parts = append(parts[:mostNamed-2], fmt.Sprintf("comes, by way of %d more jobs, after %s", hidden, t.job(last)))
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
		if t.course(j).on[2].cause == now {
			where = " on " + t.machine(2)
		}
		return fmt.Sprintf("cannot start%s before now (%s)", where, t.begin(t.In.Constraints.Now))
	case shop.RuleDeliveries:
		return fmt.Sprintf("cannot get its %s before the delivery %s",
			t.amount(t.In.Jobs[j].Alpha), t.atBegin(t.course(j).on[1].ready))
	}
	return t.predicate(c)
}

// work says how long job j takes from the origin of a chain to what is missed, if that is any time.
func (t *teller) work(j int, missed, origin shop.Constraint) []string {
	job, course := t.In.Jobs[j], t.course(j)
	ticks, machine := job.P+job.Q, 0
	switch own := machineOf(missed); {
	case j == missed.Job && own != 0 && course.on[own].ready <= t.span(missed).Start:
		if t.blocks(course.on[own].obstacles[0]).Start <= t.span(missed).Start {
			return nil // its length plays no part
		}
		ticks, machine = constraint.Numbered(own).Length(t.In.Jobs[j]), own
	case j == missed.Job && own == 1:
		return nil
	case origin.Key == shop.RuleM2Start || course.on[2].cause == now:
		ticks, machine = job.Q, 2
	case j == missed.Job && own == 2:
		ticks, machine = job.P, 1
	}
	switch {
	case ticks == 0 && origin.Key != "":
		return nil
	case machine == 0:
		return []string{"takes " + summary.Span(t.In, ticks)}
	}
	return []string{fmt.Sprintf("takes %s on %s", summary.Span(t.In, ticks), t.machine(machine))}
}

// obstacle says how a stop or a fixed start holds a job up.
func (t *teller) obstacle(c shop.Constraint) string { return t.occupation(c, t.blocks(c)) }

// distinct returns a list without its repeats, in order.
func distinct(list []shop.Constraint) []shop.Constraint {
	seen := map[shop.Constraint]bool{}
	return slices.DeleteFunc(list, func(c shop.Constraint) bool {
		repeat := seen[c]
		seen[c] = true
		return repeat
	})
}
