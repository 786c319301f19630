package summary

import (
	"fmt"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/shop"
)

// Conflict returns a row for each of the first limit constraints of a conflict,
// with its key and what it asks for, and how many more there are.
func Conflict(in shop.Instance, conflict shop.Conflict, limit int) (rows [][]string, hidden int) {
	shown, clock := conflict.Constraints[:min(len(conflict.Constraints), limit)], calendar.Of(in)
	for _, c := range shown {
		rows = append(rows, []string{string(c.Key), demand(in, c, clock)})
	}
	return rows, len(conflict.Constraints) - len(shown)
}

// demand says what a constraint of the instance asks for.
func demand(in shop.Instance, c shop.Constraint, clock calendar.Clock) string {
	fixed := func(machine int) string {
		start := At(clock.StartText(constraint.Opens(in, c.Job, constraint.Numbered(machine))))
		return fmt.Sprintf("%s starts on %s %s", jobName(in, c.Job), machineName(in, machine), start)
	}
	switch c.Key {
	case shop.RuleRelease:
		return jobName(in, c.Job) + " starts no sooner than " + clock.StartText(in.Constraints.Of(c.Job).Release)
	case shop.RuleDeadline:
		return jobName(in, c.Job) + " ends by " + clock.EndText(*in.Constraints.Of(c.Job).Deadline)
	case shop.RuleAfter:
		return jobName(in, c.Job) + " comes after " + jobName(in, c.Other)
	case shop.RuleM1Start:
		return fixed(1)
	case shop.RuleM2Start:
		return fixed(2)
	case shop.RuleDowntime:
		stop := in.Constraints.Downtime[c.Index]
		when := period(shop.Piece{Start: stop.Start, End: stop.End}, clock)
		return fmt.Sprintf("%s is down %s (entry %d)", machineName(in, stop.Machine), when, c.Index+1)
	case shop.RuleNow:
		return "nothing new starts before " + clock.StartText(in.Constraints.Now)
	default:
		return "the " + Amount(in, delivered(in)) + " to be delivered come no sooner than their times"
	}
}
