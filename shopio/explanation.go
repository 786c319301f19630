package shopio

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"example.com/f2rp/internal/system/safefile"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// WriteExplanation writes why a plan takes as long as it does, as Text or JSON. Text shortens a long chain.
func WriteExplanation(w io.Writer, in shop.Instance, e shop.Explanation, format Format) error {
	return safefile.Buffered(w, func(w io.Writer) error {
		switch {
		case format == JSON:
			return writeExplanationJSON(w, in, e)
		case format != Text:
			return fmt.Errorf("an explanation cannot be written as %s; use text or json", format)
		case e.Schedule == nil:
			writeResultText(w, in, e.Result)
		default:
			writeExplanationText(w, in, e)
		}
		return nil
	})
}

func writeExplanationText(w io.Writer, in shop.Instance, e shop.Explanation) {
	fmt.Fprintln(w, plain.Text(summary.Explained(in, e)))
	if len(e.Chain) == 0 {
		return
	}
	fmt.Fprint(w, "\nWhat would help most:\n")
	for _, change := range e.WhatIf {
		fmt.Fprintln(w, "  "+plain.Text(change.Change+": "+summary.Gain(in, e.Result, change)))
	}
	fmt.Fprintln(w, summary.Certainty)
	const most = 60
	rows, hidden := summary.Chain(in, e.Chain, most)
	fmt.Fprint(w, "\n", plain.Text(summary.ChainInBrief(in, e.Chain)), "\n\n", plain.Table(rows, ""))
	if hidden > 0 {
		fmt.Fprintf(w, "... and %d more; --json lists them all\n", hidden)
	}
}

func writeExplanationJSON(w io.Writer, in shop.Instance, e shop.Explanation) error {
	explained := e.Result
	if e.Schedule != nil && summary.IsBeaten(in, e) {
		explained.Makespan, explained.LateCost, explained.Status = e.Schedule.Makespan(), e.Schedule.LateCost(in), shop.Feasible
	}
	if err := resultHead(in, explained).write(w); err != nil {
		return err
	}
	writeConflictJSON(w, in, e.Result.Conflict)
	time, dates, mayBeLate := in.TimeScale.Format, datesOf(in), in.HasLateCosts()
	writeList(w, "chain", len(e.Chain), func(i int) string {
		link := e.Chain[i]
		members := []member{{"id", quote(in.JobID(link.Job))}, {"machine", strconv.Itoa(link.Machine)}, {"waits_for", quote(string(link.For))}}
		if link.Other >= 0 {
			members = append(members, member{"other", quote(in.JobID(link.Other))})
		}
		if members = append(members, member{"start", time(link.Start)}, member{"end", time(link.End)}); dates.Dated() {
			members = append(members, member{"start_date", dates.startJSON(link.Start)}, member{"end_date", dates.endJSON(link.End)})
		}
		return jsonObject(members)
	})
	writeList(w, "what_if", len(e.WhatIf), func(i int) string {
		c := e.WhatIf[i]
		members := []member{
			{"change", quote(c.Change)},
			{"initial_resource", in.ResourceScale.Format(c.InitialResource)},
			{"crews", fmt.Sprintf(`{"m1": %d, "m2": %d}`, c.Crews.On(1), c.Crews.On(2))},
		}
		if c.Dropped != nil {
			members = append(members, member{"dropped", constraintJSON(in, *c.Dropped)})
		}
		if members = append(members, member{"makespan", time(c.Makespan)}, member{"lower_bound", time(c.LowerBound)}); dates.Dated() {
			members = append(members, member{"makespan_date", dates.endJSON(c.Makespan)})
		}
		if cost := in.LateCostScale().Format; mayBeLate {
			members = append(members, member{"late_cost", cost(c.LateCost)}, member{"late_cost_lower_bound", cost(c.LateCostLowerBound)})
		}
		return jsonObject(slices.Concat(members, []member{{"certain", strconv.FormatBool(c.Certain)}, {"gain", quote(summary.Gain(in, e.Result, c))}}))
	})
	fmt.Fprint(w, "\n}\n")
	return nil
}
