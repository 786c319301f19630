package f2rp

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

const (
	// The unchanged instance gets TimeLimit / unchangedDivisor, and the changes share the rest.
	unchangedDivisor = 3
	// mostDropped is how many releases and links of the chain are tried.
	mostDropped = 3
)

// Explain says why a plan takes as long as it does: the chain of operations that holds up its
// end, and what a larger pool, another crew, or the loss of a constraint on that chain would gain.
//
// It explains options.Start, or the best schedule that it finds if that is nil. It solves the
// unchanged instance in either case, since a gain is certain only against that bound.
// options.TimeLimit covers all the searches. Stops and errors are as for [Solve].
func Explain(ctx context.Context, in shop.Instance, options Options) (shop.Explanation, error) {
	began, limit := time.Now(), options.TimeLimit
	options.OnSchedule = nil
	options.TimeLimit = (limit + unchangedDivisor - 1) / unchangedDivisor
	result, err := Solve(ctx, in, options)
	if left := limit - time.Since(began); result.Status == shop.Unknown && err == nil && left > 0 && ctx.Err() == nil {
		options.TimeLimit = left
		result, err = Solve(ctx, in, options)
	}
	e := shop.Explanation{Result: result, Schedule: result.Schedule}
	if err != nil || result.Schedule == nil {
		return e, err
	}
	if options.Start != nil {
		e.Schedule = options.Start
	}
	e.Chain = sim.WaitsOf(in, e.Schedule).Chain()
	changes := changesOf(in, options.Mode, e.Chain)
	options.Start, options.Cold, options.OnProgress = sim.WithoutCrews(result.Schedule), false, nil
	for i, c := range changes {
		if limit > 0 {
			options.TimeLimit = (limit - time.Since(began)) / time.Duration(len(changes)-i)
		}
		if ctx.Err() != nil || limit > 0 && options.TimeLimit <= 0 {
			e.Result.StoppedBy = stopReason(ctx)
			e.Result.Notes = append(e.Result.Notes, fmt.Sprintf("there was no time for %d of the %d changes", len(changes)-i, len(changes)))
			break
		}
		changed, err := Solve(ctx, c.in, options)
		if err != nil {
			return e, err
		}
		e.WhatIf = append(e.WhatIf, c.outcome(result, changed))
	}
	slices.SortStableFunc(e.WhatIf, func(a, b shop.WhatIf) int {
		return cmp.Or(cmp.Compare(a.LateCost, b.LateCost), cmp.Compare(a.Makespan, b.Makespan))
	})
	e.Result.Elapsed = time.Since(began) - result.SecondOpinion
	return e, nil
}

// change is a looser instance, for which every schedule of the unchanged one is valid.
type change struct {
	in      shop.Instance
	words   string
	dropped *shop.Constraint
}

func (c change) outcome(unchanged, changed shop.Result) shop.WhatIf {
	crews := c.in.Constraints.Crews
	return shop.WhatIf{
		Change: c.words, InitialResource: c.in.InitialResource, Crews: shop.Crews{M1: crews.On(1), M2: crews.On(2)}, Dropped: c.dropped,
		Makespan: changed.Makespan, LowerBound: changed.LowerBound,
		LateCost: changed.LateCost, LateCostLowerBound: changed.LateCostLowerBound,
		// It costs no more than the unchanged schedule, from which it started, so that bound holds against it.
		Certain: changed.LateCost < unchanged.LateCostLowerBound || changed.Makespan < unchanged.LowerBound,
	}
}

// changesOf lists what is worth trying: about half a job's alpha more in the pool and then three
// times that, a crew more on each machine, and each of the chain's first releases and links dropped.
func changesOf(in shop.Instance, mode shop.Mode, chain []shop.Wait) (changes []change) {
	var taken int64
	for _, job := range in.Jobs {
		taken += job.Alpha
	}
	half := roundNumber(taken / int64(2*max(1, len(in.Jobs))))
	for _, more := range []int64{half, roundNumber(3 * half)} {
		larger := in
		if larger.InitialResource += more; taken > 0 && larger.Validate() == nil {
			changes = append(changes, change{in: larger, words: summary.More(in, more)})
		}
	}
	w := summary.WordsOf(in, summary.NameWidth)
	for _, m := range constraint.Machines {
		counts, staffed := [2]int{in.Constraints.Crews.On(1), in.Constraints.Crews.On(2)}, in
		counts[m]++
		if staffed.Constraints.Crews = (shop.Crews{M1: counts[0], M2: counts[1]}); mode == shop.NonPermutation && counts[m] <= len(in.Jobs) {
			changes = append(changes, change{in: staffed, words: "one more " + w.Machine(m) + " crew"})
		}
	}
	most := len(changes) + mostDropped
	for _, link := range chain {
		if len(changes) == most || link.For != shop.CauseRelease && link.For != shop.CauseAfter {
			continue
		}
		c := change{in: in, words: w.Job(link.Job) + " without its earliest start", dropped: &shop.Constraint{Key: shop.RuleRelease, Job: link.Job}}
		c.in.Constraints.Jobs = slices.Clone(in.Constraints.Jobs)
		if job := &c.in.Constraints.Jobs[link.Job]; link.For == shop.CauseRelease {
			job.Release = 0
		} else {
			job.After = slices.DeleteFunc(slices.Clone(job.After), func(other int) bool { return other == link.Other })
			c.words, c.dropped.Key, c.dropped.Other = w.Job(link.Job)+" not after "+w.Job(link.Other), shop.RuleAfter, link.Other
		}
		changes = append(changes, c)
	}
	return changes
}

// roundNumber returns the greatest of 1, 2, 5, 10, 20, ... that is at most a value, or 1.
func roundNumber(value int64) int64 {
	round := int64(1)
	for i := 0; round*[...]int64{4, 5, 4}[i%3]/2 <= value; i++ {
		round = round * [...]int64{4, 5, 4}[i%3] / 2
	}
	return round
}
