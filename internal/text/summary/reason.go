package summary

import (
	"fmt"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// Reason says why a result has no schedule. It is empty if there is one, or if [Rows] says it all.
func Reason(in shop.Instance, r shop.Result) string {
	switch {
	case r.Shortage != nil && r.Conflict != nil && r.Conflict.ExtraResource > 0:
		return fmt.Sprintf("%s With %s, a schedule was found.", Shortage(in, r.MinimumResource, *r.Shortage), More(in, r.Conflict.ExtraResource))
	case r.Shortage != nil:
		return Shortage(in, r.MinimumResource, *r.Shortage)
	case r.Conflict != nil:
		return r.Conflict.Message
	case r.Status == shop.Unknown && r.StoppedBy == shop.StoppedByTimeLimit:
		return "No schedule was found, and none was ruled out. Give a longer --time-limit, or loosen a constraint."
	case r.Status == shop.Unknown:
		return "No schedule was found, and none was ruled out."
	}
	return ""
}

// Shortage explains why the pool is too small. The minimum is a V, on top of which come the deliveries.
func Shortage(in shop.Instance, minimum int64, s shop.Shortage) string {
	units, needs := in.ResourceScale.Format, "it needs"
	if in.Constrained() {
		needs = "it needs at the least"
	}
	if more := constraint.Delivered(in); more > 0 {
		needs += ", even if the " + units(more) + " to be delivered were there from the start"
	}
	return fmt.Sprintf("No schedule exists: the pool is %s short of the %s %s. "+
		"Even the best order runs short at %s, job %d of %d, which takes %s when %s is left.",
		Amount(in, minimum-in.InitialResource), units(minimum), needs,
		in.JobID(s.Job), s.Position+1, len(in.Jobs), units(in.Jobs[s.Job].Alpha), units(s.Available))
}

// Pool describes V beside the least V. With constraints, that least V may not be enough.
func Pool(in shop.Instance, initial, minimum int64) string {
	pool, units := Amount(in, initial), in.ResourceScale.Format
	if more := constraint.Delivered(in); more > 0 {
		pool += " at the start, and " + units(more) + " more delivered"
	}
	switch {
	case !in.Constrained():
		return fmt.Sprintf("%s (the least that works is %s)", pool, units(minimum))
	case minimum > 0:
		return fmt.Sprintf("%s (no plan can start with less than %s)", pool, units(minimum))
	}
	return pool
}
