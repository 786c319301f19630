package chart

import (
	"fmt"
	"html/template"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/text/page"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// maxListed is the most rows in each of the tables of this file.
const maxListed = 1000

// listing returns a section with a table of some rows. Hidden counts those that it leaves out.
func listing(heading string, rows [][]string, align string, hidden int) page.Section {
	section := page.Section{Heading: heading, Table: rows, Align: align}
	if hidden > 0 {
		section.Text = fmt.Sprintf("This shows %d of %d.", len(rows)-1, len(rows)-1+hidden)
	}
	return section
}

func movesSection(in shop.Instance, moves shop.Moves) page.Section {
	rows, hidden := summary.Moves(in, moves, maxListed)
	section := listing("Jobs that moved", rows, summary.JobsAlign, hidden)
	section.Text = "How much later (+) or sooner (-) than in the old plan. " + section.Text
	return section
}

func chainSection(in shop.Instance, chain []shop.Wait) page.Section {
	rows, hidden := summary.Chain(in, chain, maxListed)
	section := listing("What holds up the end", rows, "", hidden)
	section.Text = summary.ChainInBrief(in, chain) + " " + section.Text
	return section
}

// withWaits adds to a table of all jobs what each waited for before it started.
func withWaits(in shop.Instance, schedule shop.Schedule, causes *sim.Waits, rows [][]string) [][]string {
	for _, m := range constraint.Machines {
		rows[0] = append(rows[0], wordsFor(in).machine(m)+" waited for")
		for i, j := range schedule.ByStart() {
			rows[i+1] = append(rows[i+1], summary.WaitedFor(in, causes.Of(sim.Place{Job: j, Machine: m})))
		}
	}
	return rows
}

func conflictSections(in shop.Instance, mode shop.Mode, conflict *shop.Conflict) []page.Section {
	if conflict == nil || len(conflict.Constraints) == 0 {
		return nil
	}
	rows, hidden := summary.Conflict(in, *conflict, maxListed)
	rows = slices.Insert(rows, 0, []string{"constraint", "what it asks"})
	heading := "These cannot all hold"
	if len(conflict.Constraints) == 1 {
		heading = "This cannot hold"
	}
	section := listing(heading, rows, "", hidden)
	if sketch := drawConflict(in, mode, conflict); sketch != nil {
		section.Text, section.Figures = sketchCaption+" "+section.Text, []template.HTML{sketch.figure()}
	}
	return []page.Section{section}
}

// constraintSections lists the constraints, in a folded table for each kind that is present.
func constraintSections(in shop.Instance) []page.Section {
	w := wordsFor(in)
	sections := []page.Section{w.jobConstraints(), w.downtime(), w.deliveries()}
	for i := range sections {
		sections[i].Folded = true
	}
	return slices.DeleteFunc(sections, func(section page.Section) bool { return len(section.Table) == 1 })
}

func (w words) jobConstraints() page.Section {
	rows := [][]string{{"job", releaseName, "deadline", "late cost", "after", "fixed on " + w.machine(constraint.M1), "fixed on " + w.machine(constraint.M2)}}
	text := func(time *int64, write func(int64) string) string {
		if time == nil {
			return ""
		}
		return write(*time)
	}
	hidden, release := 0, constraint.KindOf(shop.RuleRelease).Time
	jobs := w.in.Constraints.Jobs
	for j, job := range jobs {
		switch alone := (shop.Instance{Constraints: shop.Constraints{Jobs: jobs[j : j+1]}}); {
		case !alone.Constrained():
		case len(rows) > maxListed:
			hidden++
		default:
			var cost string
			if job.LateCost > 0 {
				cost = w.in.Constraints.CostScale.Format(job.LateCost)
			}
			rows = append(rows, []string{
				w.name(j),
				text(release(&jobs[j]), w.clock.StartText),
				text(job.Deadline, w.clock.EndText),
				cost,
				w.names(job.After),
				text(job.M1Start, w.clock.StartText),
				text(job.M2Start, w.clock.StartText),
			})
		}
	}
	return listing("Constraints on jobs", withoutEmptyColumns(rows), "", hidden)
}

func withoutEmptyColumns(rows [][]string) [][]string {
	for c := len(rows[0]) - 1; c >= 0; c-- {
		if !slices.ContainsFunc(rows[1:], func(row []string) bool { return row[c] != "" }) {
			for i := range rows {
				rows[i] = slices.Delete(rows[i], c, c+1)
			}
		}
	}
	return rows
}

func (w words) downtime() page.Section {
	rows, all := [][]string{{"machine", "down"}}, w.in.Constraints.Downtime
	for i := range min(len(all), maxListed) {
		m, down := constraint.DowntimeAt(w.in, i)
		rows = append(rows, []string{w.machine(m), w.span(down)})
	}
	return listing("Downtime", rows, "lr", len(all)-maxListed)
}

func (w words) deliveries() page.Section {
	rows, all := [][]string{{"time", "amount"}}, w.in.Constraints.Deliveries
	for _, delivery := range all[:min(len(all), maxListed)] {
		rows = append(rows, []string{w.clock.StartText(delivery.Time), w.amount(delivery.Amount)})
	}
	return listing("Deliveries", rows, "rr", len(all)-maxListed)
}
