package summary

import (
	"fmt"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// Faults puts the simulator's faults into words. Names stay whole, and as the user wrote them.
func Faults(in shop.Instance, facts ...constraint.Fault) (faults []shop.Fault) {
	if len(facts) == 0 {
		return nil
	}
	w := WordsOf(in, 0)
	w.Job, w.Machine = in.JobID, func(m constraint.Machine) string { return in.Labels.Machine(m.Number()) }
	for _, f := range facts {
		fault := shop.Fault{Rule: f.Rule, Time: f.Time, Amount: f.Amount}
		switch {
		case f.Job == constraint.NoJob:
			fault.Message = fmt.Sprintf("the schedule has %d jobs, and the instance has %d", f.Other, len(in.Jobs))
		case f.Missing:
			fault.JobID, fault.Message = w.Job(f.Job), w.Job(f.Job)+" is missing from the schedule"
		default:
			fault.JobID, fault.Machine, fault.Message = w.Job(f.Job), f.Machine.Number(), w.Job(f.Job)+" "+breach(w, f)
		}
		faults = append(faults, fault)
	}
	return faults
}

// breach says how an operation breaks a rule, after its job's name.
func breach(w *constraint.Words, f constraint.Fault) string {
	job, machine, first := w.Jobs[f.Job], w.Machine(f.Machine), w.Machine(constraint.M1)
	at, since := w.AtStart(f.Time), "from "+Time(w.Start(f.Time))
	switch f.Rule {
	case shop.RuleListed:
		return "never runs on " + machine
	case shop.RulePieces:
		if f.Paused {
			return fmt.Sprintf("is interrupted on %s %s, which only the preemptive mode allows", machine, at)
		}
		return fmt.Sprintf("runs on %s from %s to %s; pieces run forwards, one after another, from %s",
			machine, w.Start(f.Piece.Start), w.End(f.Piece.End), Time(w.Start(0)))
	case shop.RuleLength:
		length := f.Machine.Length(job)
		return fmt.Sprintf("runs for %s on %s %s, but needs %s", w.Span(length+f.Amount), machine, since, w.Span(length))
	case shop.RulePrecedence:
		return fmt.Sprintf("starts on %s %s, %s before it ends on %s", machine, at, w.Span(f.Amount), first)
	case shop.RuleOverlap:
		if f.Amount == 0 {
			return fmt.Sprintf("needs %s for an instant %s, in the middle of %s", machine, at, w.Job(f.Other))
		}
		return fmt.Sprintf("overlaps %s on %s for %s %s", w.Job(f.Other), machine, w.Span(f.Amount), since)
	case shop.RulePermutation:
		return fmt.Sprintf("follows %s on %s but goes before it on %s, %s", w.Job(f.Other), first, machine, at)
	case shop.RulePool:
		units := w.ResourceScale.Format
		return fmt.Sprintf("needs %s to start on %s %s, but the pool holds %s: %s short",
			w.Amount(job.Alpha), machine, at, units(job.Alpha-f.Amount), units(f.Amount))
	}
	return constraint.KindOf(f.Rule).Breach(w, f)
}
