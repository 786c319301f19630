// Package summary puts results into words, the same for terminals and pages.
package summary

import (
	"cmp"
	"fmt"
	"time"

	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/internal/text/plain"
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
	if now := in.Constraints.Now; now != 0 {
		rows = append(rows, []string{"now", calendar.Of(in).StartText(now)})
	}
	switch {
	case r.Status == shop.Unknown:
		rows = append(rows, []string{"lower bound", Makespan(in, r.LowerBound)})
	case r.Status != shop.Infeasible:
		rows = append(rows,
			[]string{"makespan", Makespan(in, r.Makespan)},
			[]string{"lower bound", fmt.Sprintf("%s (gap %s)", Span(in, r.LowerBound), plain.Percent(r.Gap()))})
	}
	if len(r.Schedule) > 0 && in.HasLateCosts() {
		cost := in.LateCostScale().Format
		rows = append(rows, []string{"late cost", fmt.Sprintf("%s (no plan costs less than %s)", cost(r.LateCost), cost(r.LateCostLowerBound))})
	}
	if in.Constraints.Crews.Several() {
		rows = append(rows, CrewsRow(in))
	}
	if r.Deadline == nil {
		rows = append(rows, []string{"pool", Pool(in, r.InitialResource, r.MinimumResource)})
	}
	if len(r.Schedule) > 0 && HasDeadlines(in) {
		rows = append(rows, slackRow(in, r.Schedule))
	}
	if r.Moves != nil && len(r.Schedule) > 0 {
		rows = append(rows, movesRows(in, r)...)
	}
	engine := engineRow(r.Engine, r.Elapsed)
	if r.SecondOpinion > 0 {
		engine[1] += ", and " + Duration(r.SecondOpinion) + " for a second opinion"
	}
	return append(rows, engine)
}

// Headline says in plain words when a plan ends, and how much sooner any could, or else why there is none.
func Headline(in shop.Instance, r shop.Result) string {
	if r.Status != shop.Optimal && r.Status != shop.Feasible {
		return cmp.Or(Reason(in, r), "There is no plan.")
	}
	return "The work takes " + Makespan(in, r.Makespan) + ". " + Assurance(in, r)
}

// Assurance is what a [Headline] says of a schedule beyond its end: who is late, and how much better any could be.
func Assurance(in shop.Instance, r shop.Result) string {
	text, rival := "", "No plan"
	if in.HasLateCosts() {
		rival = "No plan that meets the deadlines"
	}
	if r.LateCost > 0 {
		cost, proof := in.LateCostScale().Format, "the least possible"
		if r.LateCostLowerBound < r.LateCost {
			proof = "and no plan costs less than " + cost(r.LateCostLowerBound)
		}
		text += fmt.Sprintf("%s. That costs %s, %s. ", Late(in, r.Schedule), cost(r.LateCost), proof)
		rival = "No plan that costs no more"
	}
	if r.LowerBound == r.Makespan {
		return text + rival + " ends sooner."
	}
	return text + rival + " can end more than " + Span(in, r.Makespan-r.LowerBound) + " sooner."
}

// CrewsRow says how many crews each machine has.
func CrewsRow(in shop.Instance) []string {
	crews, name := in.Constraints.Crews, func(machine int) string { return plain.Fit(in.Labels.Machine(machine), NameWidth) }
	return []string{"crews", fmt.Sprintf("%d on %s, %d on %s", crews.On(1), name(1), crews.On(2), name(2))}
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

// Duration writes a time to about three digits.
func Duration(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}
