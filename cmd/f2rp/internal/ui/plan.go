package ui

import (
	"bytes"
	"html/template"
	"slices"
	"strings"

	"example.com/f2rp/cmd/f2rp/internal/chart"
	"example.com/f2rp/internal/planning/conflict"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// planView is a result in a planner's words.
type planView struct {
	Result  string        `json:"result"` // in JSON
	Status  shop.Status   `json:"status"`
	Title   string        `json:"title"`
	Text    string        `json:"text"`
	Changes string        `json:"changes"` // from the old plan
	Misfit  string        `json:"misfit"`  // why a plan that was opened is no longer valid
	Chart   template.HTML `json:"chart"`

	Comparison *comparison `json:"comparison"`

	Header  []string  `json:"header"`
	Jobs    []jobView `json:"jobs"` // in order of start
	Clashes []clash   `json:"clashes"`
	Ways    []action  `json:"ways"` // out of a conflict, for the project as a whole
	Details []string  `json:"details"`
}

// comparison sets a changed project's plan beside the present one.
type comparison struct {
	Difference string        `json:"difference"`
	Changed    template.HTML `json:"changed"`
	Present    template.HTML `json:"present"`
}

type jobView struct {
	Index int      `json:"index"` // in the chart
	Row   int      `json:"row"`   // in the sheet, or -1
	Cells []string `json:"cells"`
	Waits []string `json:"waits"`
	Start string   `json:"start"`
	// Pinned is set for a fixed start, and Begun if that is past.
	Pinned bool `json:"pinned"`
	Begun  bool `json:"begun"`
}

// clash is one constraint of a conflict, at its cell.
type clash struct {
	remark
	Ways []action `json:"ways"`
}

// action is a button, and what it changes.
type action struct {
	Label string `json:"label"`
	Edits []edit `json:"edits"`
}

// view words a result.
func (r reading) view(result shop.Result) (*planView, error) {
	in := labelled(r.Instance)
	var stored bytes.Buffer
	err := r.WriteResult(&stored, result, shopio.JSON)
	v := &planView{
		Result: stored.String(), Status: result.Status, Chart: chart.ResultFigure(in, result),
		Jobs: []jobView{}, Clashes: []clash{}, Ways: []action{}, Details: slices.Clone(result.Notes),
	}
	for _, row := range summary.Rows(in, result) {
		v.Details = append(v.Details, row[0]+": "+row[1])
	}
	switch {
	case result.Status == shop.Unknown:
		v.Title, v.Text = "No plan was found yet", "There may still be one. Search for longer, or loosen a date."
	case result.Schedule == nil:
		v.Title = "No plan can do all this"
		r.explainConflict(v, result)
	default:
		v.Title, v.Text = title(in, result.Makespan), summary.Assurance(in, result)
		if result.Moves != nil {
			v.Changes = "Beside the old plan: " + summary.Changes(in, result) + "."
		}
		r.listJobs(v, result.Schedule)
	}
	return v, err
}

func title(in shop.Instance, makespan int64) string {
	if clock := calendar.Of(in); clock.EndDate(makespan) != "" && makespan > 0 {
		return "The work ends " + summary.At(clock.EndText(makespan)) + ", after " + summary.Span(in, makespan)
	}
	return "The work ends at time " + summary.Span(in, makespan)
}

func (r reading) listJobs(v *planView, schedule shop.Schedule) {
	in := labelled(r.Instance)
	if len(schedule) > mostRows {
		return
	}
	rows, _ := summary.Jobs(in, schedule, mostRows, 0)
	for i := range rows {
		rows[i] = slices.Delete(rows[i], 3, 5) // what a job takes and gives back is in its sheet
	}
	v.Header = []string{"Job", in.Labels.M1, in.Labels.M2, "Deadline", "Time to spare"}[:len(rows[0])]
	v.Header = append(v.Header, "Its start waited for")
	causes, clock, sheetRows := sim.WaitsOf(in, schedule), calendar.Of(in), r.jobRows()
	for i, j := range schedule.ByStart() {
		fixed := constraint.Fixed(in, j, constraint.M1)
		job := jobView{Index: j, Row: -1, Start: clock.StartText(schedule[j].Start()), Pinned: fixed != nil, Begun: fixed != nil && *fixed < in.Constraints.Now}
		if len(sheetRows) > 0 {
			job.Row = sheetRows[j]
		}
		job.Cells, rows[i+1][0] = rows[i+1], in.JobID(j)
		for _, m := range constraint.Machines {
			waited := summary.WaitedFor(in, causes.Of(sim.Place{Job: j, Machine: m}))
			if job.Waits = append(job.Waits, in.Labels.Machine(m.Number())+" waited for "+waited+"."); m == constraint.M1 {
				job.Cells = append(job.Cells, waited)
			}
		}
		v.Jobs = append(v.Jobs, job)
	}
}

func (r reading) explainConflict(v *planView, result shop.Result) {
	in, extra := labelled(r.Instance), result.MinimumResource-result.InitialResource
	c := result.Conflict
	if c == nil || result.Shortage != nil {
		c = conflict.Shortage(in, result.MinimumResource)
	}
	if result.Conflict != nil {
		extra = result.Conflict.ExtraResource // under constraints, the least pool of the jobs alone may not do
	}
	v.Text = strings.NewReplacer(conflict.AllowLate, "", "No constraint is to blame: ", "").Replace(inPageWords(c.Message))
	if extra > 0 {
		pool := edit{place{settingsSheet, -1, poolKey}, in.ResourceScale.Format(in.InitialResource + extra)}
		v.Ways = append(v.Ways, action{"Start with " + summary.More(in, extra), []edit{pool}})
	}
	if r.jobLines == nil {
		return
	}
	const mostClashes = 50
	texts, _ := summary.Conflict(in, *c, mostClashes)
	for i, text := range texts {
		v.Clashes = append(v.Clashes, r.clashOf(c.Constraints[i], text[1]))
	}
	if strings.Contains(c.Message, conflict.AllowLate) {
		all := action{Label: "Allow lateness, and keep it least"}
		for j, job := range in.Constraints.Jobs {
			if constraint.HardDeadline(job) != nil {
				all.Edits = append(all.Edits, edit{r.cellOf(j, shop.RuleLateCost), "1"})
			}
		}
		v.Ways = append(v.Ways, all)
	}
}

func (r reading) cellOf(j int, key shop.Rule) place {
	return place{jobsSheet, r.jobLines[j] - firstLine, string(key)}
}

// hasBegun reports whether a constraint is a fixed start in the past.
func (r reading) hasBegun(c shop.Constraint) bool {
	return slices.ContainsFunc(constraint.Machines[:], func(m constraint.Machine) bool {
		return c.Key == m.StartKey() && *constraint.Fixed(r.Instance, c.Job, m) < r.Instance.Constraints.Now
	})
}

func (r reading) clashOf(c shop.Constraint, text string) clash {
	var at place
	ways := []action{}
	offer := func(label string, at place, value string) { ways = append(ways, action{label, []edit{{at, value}}}) }
	switch c.Key {
	case shop.RuleDeliveries:
		at = place{"Deliveries", -1, "time"}
	case shop.RuleNow:
		at = place{settingsSheet, -1, string(c.Key)}
	case shop.RuleDowntime:
		at = place{downtimeSheet, r.stopLines[c.Index] - firstLine, ""}
		offer("Drop this stop", at, "")
	case shop.RuleAfter:
		at = r.cellOf(c.Job, c.Key)
		r.Instance.Constraints.Jobs = slices.Clone(r.Instance.Constraints.Jobs)
		job := &r.Instance.Constraints.Jobs[c.Job]
		job.After = slices.DeleteFunc(slices.Clone(job.After), func(other int) bool { return other == c.Other })
		jobs := shopio.Config{Instance: r.Instance}.Grids().Sheets[0]
		offer("Drop this link", at, jobs.Rows[c.Job][jobs.Columns[at.Field]])
	default:
		if at = r.cellOf(c.Job, c.Key); c.Key == shop.RuleDeadline {
			offer("Let it be late", r.cellOf(c.Job, shop.RuleLateCost), "1")
		}
		if r.hasBegun(c) {
			offer("It has not begun", at, "")
		} else {
			offer("Drop this date", at, "")
		}
	}
	return clash{remark{at, text}, ways}
}
