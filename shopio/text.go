package shopio

import (
	"fmt"
	"io"
	"strings"

	"example.com/f2rp/internal/plain"
	"example.com/f2rp/internal/summary"
	"example.com/f2rp/shop"
)

// A schedule of more than longSchedule jobs is shown by its two ends.
const (
	longSchedule = 30
	shownAtEnds  = 10
	idWidth      = 32
)

func writeResultText(w io.Writer, in shop.Instance, r shop.Result) {
	fmt.Fprint(w, plain.Table(summary.Rows(in, r), ""))
	if r.Shortage != nil {
		fmt.Fprint(w, "\n", plain.Text(summary.Shortage(in, r.MinimumResource, *r.Shortage)), "\n")
	}
	order := r.Schedule.ByStart()
	if len(order) == 0 {
		return
	}
	rows := [][]string{{"job", "M1", "M2", "takes", "returns"}}
	for i, j := range order {
		if len(order) <= longSchedule || i < shownAtEnds || i >= len(order)-shownAtEnds {
			timing, job := r.Schedule[j], in.Jobs[j]
			rows = append(rows, []string{
				plain.Fit(in.JobID(j), idWidth), summary.Pieces(timing.M1, in.TimeScale), summary.Pieces(timing.M2, in.TimeScale),
				in.ResourceScale.Format(job.Alpha), in.ResourceScale.Format(job.Beta),
			})
		}
	}
	lines := strings.SplitAfter(plain.Table(rows, "lrrrr"), "\n")
	if hidden := len(order) + 1 - len(rows); hidden > 0 {
		lines[shownAtEnds] += fmt.Sprintf("... %d more jobs; -o FILE.csv or --json has them all\n", hidden)
	}
	fmt.Fprint(w, "\n", strings.Join(lines, ""))
}
