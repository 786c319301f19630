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
)

func writeResultText(w io.Writer, in shop.Instance, r shop.Result) {
	fmt.Fprint(w, plain.Table(summary.Rows(in, r), ""))
	if r.Shortage != nil {
		fmt.Fprint(w, "\n", plain.Text(summary.Shortage(in, r.MinimumResource, *r.Shortage)), "\n")
	}
	if len(r.Schedule) == 0 {
		return
	}
	rows, hidden := summary.Jobs(in, r.Schedule, longSchedule, shownAtEnds)
	lines := strings.SplitAfter(plain.Table(rows, "lrrrr"), "\n")
	if hidden > 0 {
		lines[shownAtEnds] += fmt.Sprintf("... %d more jobs; -o FILE.csv or --json has them all\n", hidden)
	}
	fmt.Fprint(w, "\n", strings.Join(lines, ""))
}
