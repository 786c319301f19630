package summary

import (
	"fmt"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

// JobsAlign aligns the columns of [Jobs], and those of [Moves].
const JobsAlign = "lrrrrrr"

// nameWidth is the most columns that a user's name takes in a table.
const nameWidth = 32

// Jobs returns a header and a row for each job, in order of start. Of more than
// limit jobs it returns atEnds at each end, and how many it hides. If any job has
// a deadline, two more columns give that and the slack: the time left to it.
func Jobs(in shop.Instance, schedule shop.Schedule, limit, atEnds int) (rows [][]string, hidden int) {
	order := schedule.ByStart()
	if len(order) > limit {
		order, hidden = append(order[:atEnds], order[len(order)-atEnds:]...), len(order)-2*atEnds
	}
	clock, units, w := calendar.Of(in), in.ResourceScale.Format, WordsOf(in, nameWidth)
	withDeadlines := HasDeadlines(in)
	header := []string{"job", w.Machine(constraint.M1), w.Machine(constraint.M2), "takes", "returns"}
	if withDeadlines {
		header = append(header, "deadline", "slack")
	}
	rows = [][]string{header}
	for _, j := range order {
		row := []string{
			jobName(in, j),
			Pieces(schedule[j].M1, clock),
			Pieces(schedule[j].M2, clock),
			units(in.Jobs[j].Alpha),
			units(in.Jobs[j].Beta),
		}
		if deadline := in.Constraints.Of(j).Deadline; deadline != nil {
			row = append(row, clock.EndText(*deadline), in.TimeScale.Format(*deadline-schedule[j].End()))
		} else if withDeadlines {
			row = append(row, "", "")
		}
		rows = append(rows, row)
	}
	return rows, hidden
}

// HasDeadlines reports whether any job has a deadline.
func HasDeadlines(in shop.Instance) bool { return constraint.KindOf(shop.RuleDeadline).In(in) }

// slackRow names the job that is nearest to its deadline, which a long table may
// hide. The schedule must be valid, and some job must have a deadline.
func slackRow(in shop.Instance, schedule shop.Schedule) []string {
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

func jobName(in shop.Instance, j int) string { return plain.Fit(in.JobID(j), nameWidth) }
