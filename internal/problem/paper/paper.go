// Package paper is the gate in front of every algorithm that assumes the paper's
// problem. They take an [Instance], which cannot hold a constraint, so a call with
// a [shop.Instance] does not compile. [Of] and [Relax] are the two ways in.
package paper

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// Instance is the paper's problem: every job is ready at time zero and may end at
// any time, none waits for another, both machines are always there, and only jobs
// change the pool. An algorithm that takes one may assume, in every mode, that:
//
//   - a schedule exists exactly if V is at least the minimum of Lemma 1, and jobs
//     that have not started can always wait until the others have ended;
//   - a schedule read backwards is one of the mirror (Lemma 2);
//   - the special cases hold: Lemmas 3 to 6, Johnson's rule, and Gilmore and Gomory;
//   - a job is its four numbers, so that equal jobs can trade places;
//   - a part of a schedule can be moved in time, so that two orders decide a best
//     schedule, and the sooner of two equal states is the better.
//
// Constraints can break each of these. The fields are those of [shop.Instance].
type Instance struct {
	Name            string
	InitialResource int64
	Jobs            []shop.Job
	TimeScale       shop.Scale
	ResourceScale   shop.Scale
	Labels          shop.Labels
	Calendar        *shop.Calendar
}

// Of returns an instance as the paper's problem, or false if it has constraints.
func Of(in shop.Instance) (Instance, bool) {
	if in.Constrained() {
		return Instance{}, false
	}
	return Relax(in), true
}

// Relax returns an instance without its constraints, and with every delivery there
// from the start. Each schedule of the instance is valid for the result. So the
// result's lower bounds hold for the instance, and if it has no schedule, neither
// has. Nothing else carries over: not its schedules, and not its optimum.
// With crews only that last holds, which is Lemma 1. The bounds do not.
func Relax(in shop.Instance) Instance {
	return Instance{
		Name:            in.Name,
		InitialResource: in.InitialResource + constraint.Delivered(in),
		Jobs:            in.Jobs,
		TimeScale:       in.TimeScale,
		ResourceScale:   in.ResourceScale,
		Labels:          in.Labels,
		Calendar:        in.Calendar,
	}
}

// Shop returns the same instance for code that takes any. The two share their jobs.
func (in Instance) Shop() shop.Instance {
	return shop.Instance{
		Name:            in.Name,
		InitialResource: in.InitialResource,
		Jobs:            in.Jobs,
		TimeScale:       in.TimeScale,
		ResourceScale:   in.ResourceScale,
		Labels:          in.Labels,
		Calendar:        in.Calendar,
	}
}

// Loads returns the total time that the jobs need on M1 and on M2.
func (in Instance) Loads() (m1, m2 int64) { return in.Shop().Loads() }

// FinalResource returns the level of the pool after the last job.
func (in Instance) FinalResource() int64 { return in.Shop().FinalResource() }

// Mirror returns the instance with time reversed, which has the same optimum (Lemma 2).
func (in Instance) Mirror() Instance { return Relax(in.Shop().Mirror()) }
