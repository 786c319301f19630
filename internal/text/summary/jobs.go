package summary

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

// JobsAlign aligns the columns of [Jobs], and those of [Moves].
const JobsAlign = "lrrrrrr"

// NameWidth is the most columns that a user's name takes in a table.
const NameWidth = 32

// Jobs returns a header and a row for each job, in order of start. Of more than
// limit jobs it returns atEnds at each end, and how many it hides. If any job has
// a deadline, two more columns give that and the slack: the time left to it.
func Jobs(in shop.Instance, schedule shop.Schedule, limit, atEnds int) (rows [][]string, hidden int) {
	order := schedule.ByStart()
	if len(order) > limit {
		order, hidden = append(order[:atEnds], order[len(order)-atEnds:]...), len(order)-2*atEnds
	}
	clock, units, w := calendar.Of(in), in.ResourceScale.Format, WordsOf(in, NameWidth)
	withDeadlines := HasDeadlines(in)
	header := []string{"job", w.Machine(constraint.M1), w.Machine(constraint.M2), "takes", "returns"}
	if withDeadlines {
		header = append(header, "deadline", "slack")
	}
	rows = [][]string{header}
	for _, j := range order {
		row := []string{
			jobName(in, j),
			Pieces(schedule[j].M1, clock) + Crew(schedule[j].M1Crew),
			Pieces(schedule[j].M2, clock) + Crew(schedule[j].M2Crew),
			units(in.Jobs[j].Alpha),
			units(in.Jobs[j].Beta),
		}
		if deadline, late := in.Constraints.Of(j).Deadline, constraint.Tardiness(in, schedule, j); late > 0 {
			row = append(row, clock.EndText(*deadline), in.TimeScale.Format(late)+" late")
		} else if deadline != nil {
			row = append(row, clock.EndText(*deadline), in.TimeScale.Format(*deadline-schedule[j].End()))
		} else if withDeadlines {
			row = append(row, "", "")
		}
		rows = append(rows, row)
	}
	return rows, hidden
}

// Crew names a crew after the times of its operation. It is empty for crew 0.
func Crew(crew int) string {
	if crew == 0 {
		return ""
	}
	return fmt.Sprintf(", crew %d", crew)
}

// Late says which jobs are late, the latest first: "2 jobs are late: Alder by 12, Birch by 3". It is empty if none is.
func Late(in shop.Instance, schedule shop.Schedule) string {
	const most = 4
	var late []int
	by := func(j int) int64 { return constraint.Tardiness(in, schedule, j) }
	for j := range schedule {
		if by(j) > 0 {
			late = append(late, j)
		}
	}
	slices.SortStableFunc(late, func(j, k int) int { return cmp.Compare(by(k), by(j)) })
	var parts []string
	for _, j := range late[:min(len(late), most)] {
		parts = append(parts, jobName(in, j)+" by "+Span(in, by(j)))
	}
	switch {
	case late == nil:
		return ""
	case len(late) == 1:
		return "1 job is late: " + parts[0]
	case len(late) > most:
		parts = append(parts, fmt.Sprintf("and %d more", len(late)-most))
	}
	return fmt.Sprintf("%d jobs are late: %s", len(late), strings.Join(parts, ", "))
}

// HasDeadlines reports whether any job has a deadline.
func HasDeadlines(in shop.Instance) bool { return constraint.KindOf(shop.RuleDeadline).In(in) }

// slackRow names the jobs that are late, or else the one that is nearest to its deadline, which a
// long table may hide. The schedule must be valid, and some job must have a deadline.
func slackRow(in shop.Instance, schedule shop.Schedule) []string {
	if late := Late(in, schedule); late != "" {
		return []string{"deadlines", late}
	}
	tightest, least := -1, int64(0)
	for j, job := range in.Constraints.Jobs {
		if job.Deadline == nil {
			continue
		}
		if slack := *job.Deadline - schedule[j].End(); tightest < 0 || slack < least {
			tightest, least = j, slack
		}
	}
	slack := "none"
	if least != 0 {
		slack = Span(in, least)
	}
	return []string{"deadlines", fmt.Sprintf("all met; %s has the least slack: %s", jobName(in, tightest), slack)}
}

func jobName(in shop.Instance, j int) string { return plain.Fit(in.JobID(j), NameWidth) }
