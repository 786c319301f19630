package ui

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/timeline"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// This file turns the true starts and ends into the project's fixed starts and lengths.
// A row has a job's name, and then its start and its end on each machine.

// progress is a project and its old plan, on some day.
type progress struct {
	reading
	old   shop.Schedule
	today int64
}

func progressOf(asked request) (p progress, err error) {
	if p.reading, err = asked.Project.read(); err != nil {
		return p, errors.New("mend the project first")
	}
	if p.jobLines == nil {
		return p, errors.New("this project is too long to edit here")
	}
	old, err := p.storedPlan(asked.Plan, true)
	if err != nil || old.Schedule == nil {
		return p, errors.Join(err, errors.New("there is no plan to go on from"))
	}
	p.old = old.Schedule
	if p.today, err = p.ticks(asked.Today, timeline.Opening); err != nil {
		err = fmt.Errorf("today is %s; %w", input.Quote(asked.Today), err)
	}
	return p, err
}

func (p progress) ticks(text string, role timeline.Role) (int64, error) {
	t, err := literal.ParseTime(strings.TrimSpace(text))
	if err != nil {
		return 0, err
	}
	ticks, _, err := timeline.Of(p.Instance).Read(t, role)
	if errors.Is(err, timeline.ErrNoCalendar) {
		err = errors.New("the project has no start date, so give a number")
	}
	return ticks, err
}

// planned returns the start and the end that an operation has by the project, or else by the old plan.
func (p progress) planned(j int, m constraint.Machine) (span shop.Piece, isKnown bool) {
	fixed, pieces := constraint.Fixed(p.Instance, j, m), *m.Pieces(&p.old[j])
	switch {
	case fixed != nil:
		span.Start = *fixed
	case len(pieces) > 0 && pieces[0].Start < p.today:
		span.Start = pieces[0].Start
	default:
		return span, false
	}
	span.End = span.Start + m.Length(p.Instance.Jobs[j])
	return span, true
}

// pastOfPlan answers with the rows as they are if all has gone to plan. New jobs come last.
func pastOfPlan(_ context.Context, asked request, out *reply) error {
	p, err := progressOf(asked)
	if err != nil {
		return err
	}
	order, clock := p.old.ByStart(), calendar.Of(p.Instance)
	for j := range p.old {
		if p.old[j].M1 == nil {
			order = append(order, j)
		}
	}
	rows := [][]string{}
	for _, j := range order {
		row := []string{p.Instance.JobID(j), "", "", "", ""}
		for _, m := range constraint.Machines {
			if span, isKnown := p.planned(j, m); isKnown {
				row[startColumn(m)], row[startColumn(m)+1] = clock.StartText(span.Start), endText(clock, span)
			}
		}
		rows = append(rows, row)
	}
	return send(out, map[string][][]string{"rows": rows})
}

// endText is empty for an operation of no length, whose last day would lie before its first.
func endText(clock calendar.Clock, span shop.Piece) string {
	if span.Start == span.End {
		return ""
	}
	return clock.EndText(span.End)
}

// recordPast answers with the edits that put the rows into the project, or with their problems.
func recordPast(_ context.Context, asked request, out *reply) error {
	p, err := progressOf(asked)
	if err != nil {
		return err
	}
	index := map[string]int{}
	for j := range p.Instance.Jobs {
		index[p.Instance.JobID(j)] = j
	}
	answer := struct {
		Edits    []edit   `json:"edits"`
		Problems []remark `json:"problems"`
	}{[]edit{{place{settingsSheet, -1, "now"}, asked.Today}}, []remark{}}
	rowOf, reported := map[int]int{}, make(shop.Schedule, len(p.Instance.Jobs))
	for i, row := range asked.Rows {
		row = append(row, make([]string, 5)...)
		j, isJob := index[row[0]]
		for m := constraint.M1; isJob && m <= constraint.M2; m++ {
			pieces, column, err := p.report(j, m, row)
			if err != nil {
				answer.Problems = append(answer.Problems, remark{place{Row: i, Field: fmt.Sprint(column)}, err.Error()})
			}
			rowOf[j], *m.Pieces(&reported[j]) = i, pieces
			answer.Edits = append(answer.Edits, p.editsFor(j, m, pieces)...)
		}
	}
	if len(answer.Problems) == 0 && p.Options.Mode != shop.Preemptive { // the rows do not show pauses
		for _, fault := range p.impossible(reported) {
			answer.Problems = append(answer.Problems, remark{place{Row: rowOf[fault.Job], Field: fmt.Sprint(startColumn(fault.Machine))}, p.whyNot(fault)})
		}
	}
	for i, hasCommas := 0, asked.Project.hasDecimalCommas(); hasCommas && i < len(answer.Edits); i++ {
		answer.Edits[i].Value = strings.Replace(answer.Edits[i].Value, ".", ",", 1)
	}
	return send(out, answer)
}

func startColumn(m constraint.Machine) int { return 1 + 2*int(m) }

// report reads one operation from a row: no pieces if it has not begun, or else a problem and its column.
func (p progress) report(j int, m constraint.Machine, row []string) (pieces []shop.Piece, column int, err error) {
	column = startColumn(m)
	began, ended := strings.TrimSpace(row[column]), strings.TrimSpace(row[column+1])
	if began == "" {
		if ended != "" {
			err = errors.New("there is an end and no start; give the start, or clear the end")
		}
		return nil, column, err
	}
	start, err := p.ticks(began, timeline.FixedStart)
	if err == nil && m == constraint.M2 && start < p.today && strings.TrimSpace(row[1]) == "" {
		err = errors.New("the second stage has begun and the first has not; give that start too, or clear this one")
	}
	if firstEnd, unread := p.ticks(row[2], timeline.DowntimeEnd); err == nil && m == constraint.M2 && unread == nil && start < firstEnd {
		err = errors.New("that is before the first stage ends; give a later start, or clear this stage if it has not begun")
	}
	end := start + m.Length(p.Instance.Jobs[j])
	if err == nil && ended != "" {
		column++
		if end, err = p.ticks(ended, timeline.DowntimeEnd); err == nil && end < start {
			err = errors.New("that is before its start")
		}
	}
	return []shop.Piece{{Start: start, End: end}}, column, err
}

// editsFor returns the edits that give an operation its reported start and length.
func (p progress) editsFor(j int, m constraint.Machine, pieces []shop.Piece) (edits []edit) {
	in, cell := p.Instance, p.cellOf(j, m.StartKey())
	if pieces == nil {
		if constraint.Fixed(in, j, m) != nil {
			edits = []edit{{cell, ""}}
		}
		return edits
	}
	edits = []edit{{cell, calendar.Of(in).StartText(pieces[0].Start)}}
	if length := pieces[0].End - pieces[0].Start; length != m.Length(in.Jobs[j]) {
		edits = append(edits, edit{p.cellOf(j, [...]shop.Rule{"p", "q"}[m]), in.TimeScale.Format(length)})
	}
	return edits
}

// impossible returns the past starts that other reported work rules out, as when a job overran
// and the next is still listed as planned. For the simulator, the work that has not begun starts today.
func (p progress) impossible(reported shop.Schedule) []sim.Fault {
	for j := range reported {
		for _, m := range constraint.Machines {
			if pieces := m.Pieces(&reported[j]); *pieces == nil {
				*pieces = []shop.Piece{{Start: p.today, End: p.today + 1}}
			}
		}
	}
	return slices.DeleteFunc(sim.Check(p.Instance, p.Options.Mode, reported), func(f sim.Fault) bool {
		return f.Time >= p.today || !slices.Contains([]shop.Rule{shop.RuleOverlap, shop.RulePool, shop.RuleAfter}, f.Rule)
	})
}

func (p progress) whyNot(f sim.Fault) string {
	const remedy = "; give the true start, or clear the dates if it has not begun"
	switch f.Rule {
	case shop.RuleOverlap:
		return "its crew was still busy with " + p.Instance.JobID(f.Other) + remedy
	case shop.RuleAfter:
		return "it comes after " + p.Instance.JobID(f.Other) + ", which had not ended" + remedy
	}
	return "it needed " + summary.More(p.Instance, f.Amount) + " than the pool held" + remedy + ", or add a delivery"
}
