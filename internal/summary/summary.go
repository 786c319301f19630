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
	shop.StoppedByInterrupt:     "interrupted",
	shop.StoppedByMemoryLimit:   "stopped by the memory limit",
	shop.StoppedByEngineFailure: "stopped by an engine failure",
}

// Rows returns the headline facts of a result, each a label and a value.
func Rows(in shop.Instance, r shop.Result) [][]string {
	status := string(r.Status)
	if stop, early := stops[r.StoppedBy]; early {
		status += ", " + stop
	}
	rows := [][]string{
		{"instance", fmt.Sprintf("%s (%s, %s)", in.Name, plain.Count(len(in.Jobs), "job"), r.Mode)},
		{"status", status},
	}
	if r.Status != shop.Infeasible {
		rows = append(rows,
			[]string{"makespan", in.TimeScale.Format(r.Makespan)},
			[]string{"lower bound", fmt.Sprintf("%s (gap %s)", in.TimeScale.Format(r.LowerBound), plain.Percent(r.Gap()))})
	}
	return append(rows,
		[]string{"pool", Pool(in, r.InitialResource, r.MinimumResource)},
		[]string{"engine", fmt.Sprintf("%s, %s", r.Engine, Duration(r.Elapsed))})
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
	parts := make([]string, len(pieces))
	for i, piece := range pieces {
		parts[i] = scale.Format(piece.Start) + "-" + scale.Format(piece.End)
	}
	return strings.Join(parts, ", ")
}
