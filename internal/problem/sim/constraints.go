package sim

import (
	"fmt"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// checkConstraints holds each job with well-formed pieces to the side constraints.
// Deliveries are part of the check of the pool.
func (c *checker) checkConstraints() {
	stops := [...]constraint.Stops{1: constraint.StopsOf(c.in, constraint.M1), 2: constraint.StopsOf(c.in, constraint.M2)}
	for _, j := range c.sound {
		c.checkReleaseAndDeadline(j)
		c.checkAfter(j)
		for machine := 1; machine <= 2; machine++ {
			c.checkFixedStart(j, machine)
			c.checkNow(j, machine)
			c.checkDowntime(j, machine, stops[machine])
		}
	}
}

func (c *checker) checkReleaseAndDeadline(j int) {
	job, start, end := c.in.Constraints.Of(j), c.schedule[j].Start(), c.schedule[j].End()
	if early := job.Release - start; early > 0 {
		c.report(shop.RuleRelease, j, 1, start, early,
			fmt.Sprintf("starts %s, %s before its release %s", summary.At(c.start(start)), c.span(early), summary.At(c.start(job.Release))))
	}
	if job.Deadline != nil && end > *job.Deadline {
		late := end - *job.Deadline
		c.report(shop.RuleDeadline, j, 2, end, late,
			fmt.Sprintf("ends %s, %s past its deadline of %s", summary.At(c.end(end)), c.span(late), c.end(*job.Deadline)))
	}
}

func (c *checker) checkAfter(j int) {
	start := c.schedule[j].Start()
	for _, other := range c.in.Constraints.Of(j).After {
		if len(c.schedule[other].M2) == 0 {
			continue // which is a fault of the other job
		}
		if end := c.schedule[other].End(); start < end {
			c.report(shop.RuleAfter, j, 1, start, end-start, fmt.Sprintf(
				"starts %s, but comes after %s, which ends %s", summary.At(c.start(start)), c.in.JobID(other), summary.At(c.end(end))))
		}
	}
}

func (c *checker) checkFixedStart(j, machine int) {
	fixed, start := constraint.Fixed(c.in, j, constraint.Numbered(machine)), c.pieces(j, machine)[0].Start
	if fixed == nil || start == *fixed {
		return
	}
	rule := [...]shop.Rule{1: shop.RuleM1Start, 2: shop.RuleM2Start}[machine]
	c.report(rule, j, machine, start, max(start-*fixed, *fixed-start),
		fmt.Sprintf("starts on %s %s, but is fixed to start %s",
			c.machine(machine), summary.At(c.start(start)), summary.At(c.start(*fixed))))
}

func (c *checker) checkNow(j, machine int) {
	now, pieces := c.in.Constraints.Now, c.pieces(j, machine)
	first := pieces[0]
	if first.Start < now && constraint.Fixed(c.in, j, constraint.Numbered(machine)) == nil {
		c.report(shop.RuleNow, j, machine, first.Start, now-first.Start, fmt.Sprintf(
			"starts on %s %s, before now, which is %s, and has no fixed start",
			c.machine(machine), summary.At(c.start(first.Start)), c.start(now)))
	}
	if len(pieces) > 1 && first.End < now {
		c.report(shop.RuleNow, j, machine, first.End, now-first.End,
			fmt.Sprintf("is interrupted on %s %s, before now, which is %s",
				c.machine(machine), summary.At(c.start(first.End)), c.start(now)))
	}
}

// checkDowntime reports the first stop that each piece meets.
func (c *checker) checkDowntime(j, machine int, stops constraint.Stops) {
	for _, piece := range c.pieces(j, machine) {
		ahead := stops.From(piece.Start)
		if len(ahead) == 0 || piece.End <= ahead[0].Start {
			continue
		}
		stop := ahead[0]
		start, end := max(piece.Start, stop.Start), min(piece.End, stop.End)
		message := fmt.Sprintf("runs on %s %s, during its downtime from %s to %s",
			c.machine(machine), summary.At(c.start(start)), c.start(stop.Start), c.end(stop.End))
		if stop.Start == stop.End {
			message = fmt.Sprintf("runs on %s across its downtime, an instant %s", c.machine(machine), summary.At(c.start(start)))
		}
		c.report(shop.RuleDowntime, j, machine, start, end-start, message)
	}
}
