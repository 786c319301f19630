// Package summary puts results into words, the same for terminals and pages.
package summary

import (
	"fmt"
	"strings"
	"time"

	"example.com/f2rp/internal/plain"
	"example.com/f2rp/shop"
)

var stops = map[shop.StopReason]string{
	shop.StoppedByTimeLimit:     "stopped by the time limit",
	shop.StoppedByGapLimit:      "stopped at the gap limit",
	shop.StoppedByWorkLimit:     "stopped by the limit on work for one step",
	shop.StoppedByInterrupt:     "interrupted",
	shop.StoppedByMemoryLimit:   "stopped by the memory limit",
	shop.StoppedByEngineFailure: "stopped by an engine failure",
}

// Rows returns the headline facts of a result, each a label and a value.
func Rows(in shop.Instance, r shop.Result) [][]string {
	rows := [][]string{instanceRow(in, r.Mode), {"status", status(r)}}
	if r.Deadline != nil {
		rows = append(rows, deadlineRows(in, r)...)
	}
	if r.Status != shop.Infeasible {
		rows = append(rows,
			[]string{"makespan", in.TimeScale.Format(r.Makespan)},
			[]string{"lower bound", fmt.Sprintf("%s (gap %s)", in.TimeScale.Format(r.LowerBound), plain.Percent(r.Gap()))})
	}
	if r.Deadline == nil {
		rows = append(rows, []string{"pool", Pool(in, r.InitialResource, r.MinimumResource)})
	}
	engine := engineRow(r.Engine, r.Elapsed)
	if r.SecondOpinion > 0 {
		engine[1] += ", and " + Duration(r.SecondOpinion) + " for a second opinion"
	}
	return append(rows, engine)
}

// status says what is proved, and why the search stopped if that was early. The
// answer to a deadline is a pool, so the words lead with that.
func status(r shop.Result) string {
	words := string(r.Status)
	switch r.ResourceStatus() {
	case shop.Optimal:
		words = "pool proved least, makespan " + words
	case shop.Feasible:
		words = "pool not proved least, makespan " + words + " for that pool"
	}
	if stop, early := stops[r.StoppedBy]; early {
		words += ", " + stop
	}
	return words
}

func instanceRow(in shop.Instance, mode shop.Mode) []string {
	return []string{"instance", fmt.Sprintf("%s (%s, %s)", in.Name, plain.Count(len(in.Jobs), "job"), mode)}
}

func engineRow(engine shop.Engine, elapsed time.Duration) []string {
	return []string{"engine", fmt.Sprintf("%s, %s", engine, Duration(elapsed))}
}

// Jobs returns a header and a row for each job, in order of start. Of more than
// limit jobs it returns so many at each end, and how many it hides.
func Jobs(in shop.Instance, schedule shop.Schedule, limit, atEnds int) (rows [][]string, hidden int) {
	const nameWidth = 32
	order := schedule.ByStart()
	if len(order) > limit {
		order, hidden = append(order[:atEnds], order[len(order)-atEnds:]...), len(order)-2*atEnds
	}
	rows = [][]string{{"job", "M1", "M2", "takes", "returns"}}
	for _, j := range order {
		rows = append(rows, []string{
			plain.Fit(in.JobID(j), nameWidth), Pieces(schedule[j].M1, in.TimeScale), Pieces(schedule[j].M2, in.TimeScale),
			in.ResourceScale.Format(in.Jobs[j].Alpha), in.ResourceScale.Format(in.Jobs[j].Beta),
		})
	}
	return rows, hidden
}

// Pool describes V beside the least V.
func Pool(in shop.Instance, initial, minimum int64) string {
	return fmt.Sprintf("%s (the least that works is %s)", in.ResourceScale.Format(initial), in.ResourceScale.Format(minimum))
}

// Duration writes a time to about three digits.
func Duration(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

// Shortage explains why an instance is infeasible.
func Shortage(in shop.Instance, minimum int64, s shop.Shortage) string {
	units := in.ResourceScale.Format
	return fmt.Sprintf("No schedule exists: the pool is %s short of the %s it needs. Even the best order runs short at %s, job %d of %d, which takes %s when %s is left.",
		units(minimum-in.InitialResource), units(minimum), in.JobID(s.Job), s.Position+1, len(in.Jobs), units(in.Jobs[s.Job].Alpha), units(s.Available))
}

// Pieces writes when an operation runs, such as "0-2, 5-6".
func Pieces(pieces []shop.Piece, scale shop.Scale) string {
	const most = 8
	var parts []string
	for _, piece := range pieces[:min(len(pieces), most)] {
		parts = append(parts, scale.Format(piece.Start)+"-"+scale.Format(piece.End))
	}
	if len(pieces) > most {
		parts[most-1] = fmt.Sprintf("%d more until %s", len(pieces)-most+1, scale.Format(pieces[len(pieces)-1].End))
	}
	return strings.Join(parts, ", ")
}
