package shopio

import (
	"fmt"
	"io"
	"strings"

	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// A schedule of more than longSchedule jobs is shown by its two ends.
const (
	longSchedule = 30
	shownAtEnds  = 10
)

func writeResultText(w io.Writer, in shop.Instance, r shop.Result) {
	fmt.Fprint(w, plain.Table(summary.Rows(in, r), ""))
	writeReasonText(w, in, r)
	if len(r.Schedule) > 0 {
		writeJobsText(w, in, r.Schedule)
	}
	if r.Moves != nil && len(r.Moves.Moved) > 0 {
		rows, hidden := summary.Moves(in, *r.Moves, longSchedule)
		fmt.Fprint(w, "\n", plain.Table(rows, summary.JobsAlign))
		if hidden > 0 {
			fmt.Fprintf(w, "... and %d more that moved no further; -o FILE.xlsx or --json has them all\n", hidden)
		}
	}
}

// writeReasonText says why there is no schedule, if there is none.
func writeReasonText(w io.Writer, in shop.Instance, r shop.Result) {
	if reason := summary.Reason(in, r); reason != "" {
		fmt.Fprint(w, "\n", plain.Text(reason), "\n")
	}
	if r.Conflict != nil && len(r.Conflict.Constraints) > 0 {
		writeConflictText(w, in, *r.Conflict)
	}
}

func writeJobsText(w io.Writer, in shop.Instance, schedule shop.Schedule) {
	rows, hidden := summary.Jobs(in, schedule, longSchedule, shownAtEnds)
	lines := strings.SplitAfter(plain.Table(rows, summary.JobsAlign), "\n")
	if hidden > 0 {
		lines[shownAtEnds] += fmt.Sprintf("... %d more jobs; -o FILE.csv or --json has them all\n", hidden)
	}
	fmt.Fprint(w, "\n", strings.Join(lines, ""))
}

func writeConflictText(w io.Writer, in shop.Instance, conflict shop.Conflict) {
	heading := "These cannot hold together, though not all of them may be to blame:"
	switch {
	case len(conflict.Constraints) == 1:
		heading = "This constraint cannot hold:"
	case conflict.Minimal:
		heading = "These cannot hold together, and each is part of the clash:"
	}
	rows, hidden := summary.Conflict(in, conflict, longSchedule)
	for i, row := range rows {
		rows[i] = append([]string{""}, row...)
	}
	fmt.Fprint(w, "\n", heading, "\n", plain.Table(rows, ""))
	if hidden > 0 {
		fmt.Fprintf(w, "  ... and %d more; --json lists them all\n", hidden)
	}
}
