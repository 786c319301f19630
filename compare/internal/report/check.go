package report

import (
	"fmt"
	"math/big"

	"example.com/f2rp/compare/internal/campaign"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/shop"
)

// freedom orders the modes. A schedule is valid in every freer mode, with constraints
// too. Nothing holds the other way: a stricter mode may have no schedule at all.
var freedom = map[shop.Mode]int{shop.Permutation: 0, shop.NonPermutation: 1, shop.Preemptive: 2}

// crossCheck lists the runs that cannot be believed, and the bounds that lie above
// a schedule of the same or a stricter mode. That covers two different optima, and
// optima in the wrong order of modes. A claim of infeasible lies above every schedule.
func (r *Report) crossCheck(all []*run) {
	type question struct {
		instanceHash string
		freedom      int
	}
	shortest := map[question]*run{} // over that mode and stricter ones
	for _, run := range all {
		if run.fault != "" {
			r.contradict(run, fmt.Sprintf("cannot be believed: %s (%s)", run.fault, run.place))
		}
		for f := freedom[run.Mode]; f < len(freedom) && run.scheduled(); f++ {
			if q := (question{run.InstanceHash, f}); shortest[q] == nil || run.makespan < shortest[q].makespan {
				shortest[q] = run
			}
		}
	}
	for _, run := range all {
		if other := shortest[question{run.InstanceHash, freedom[run.Mode]}]; other != nil {
			r.checkAgainstRun(run, other)
		}
		r.checkAgainstKnown(run)
	}
}

// checkAgainstRun holds a run's claim against another's schedule, which is valid in its mode.
func (r *Report) checkAgainstRun(run, other *run) {
	but := fmt.Sprintf("but %s has a schedule of %s", other, run.scale.Format(other.makespan))
	switch {
	case run.ruledOut():
		r.contradict(run, "says infeasible, "+but)
	case run.bounded() && run.bound > other.makespan:
		r.contradict(run, fmt.Sprintf("claims the bound %s, %s", run.scale.Format(run.bound), but))
	}
}

func (r *Report) checkAgainstKnown(run *run) {
	k, time := r.knownOf(run), run.scale.Format
	if k.Makespan != "" && run.ruledOut() && run.constrained { // without constraints, Lemma 1 has confirmed it
		r.contradict(run, "says infeasible, against the known makespan "+k.Makespan)
	}
	if k.Makespan != "" && run.bounded() && run.compare(run.bound, k.Makespan) > 0 {
		r.contradict(run, fmt.Sprintf("claims the bound %s, above the known makespan %s", time(run.bound), k.Makespan))
	}
	if k.LowerBound != "" && run.scheduled() && run.compare(run.makespan, k.LowerBound) < 0 {
		r.contradict(run, fmt.Sprintf("has a schedule of %s, below the known bound %s", time(run.makespan), k.LowerBound))
	}
}

func (r *Report) contradict(run *run, message string) {
	r.Contradictions = append(r.Contradictions, fmt.Sprintf("%s: %s %s", run.Instance, run, message))
}

// compare compares one of the run's times with a decimal, exactly.
func (r *run) compare(time int64, decimal string) int {
	other, _ := literal.ParseDecimal(decimal) // the campaign's reader wrote it
	scaled := func(units int64, places shop.Scale) *big.Int {
		power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
		return power.Mul(power, big.NewInt(units))
	}
	return scaled(time, other.Places).Cmp(scaled(other.Units, r.scale))
}

// knownOf returns the known values for a run's mode, or else those for every mode, or else none.
func (r *Report) knownOf(run *run) (found campaign.Known) {
	for _, k := range r.known[run.Instance] {
		if k.Mode == nil && found.Mode == nil || k.Mode != nil && *k.Mode == run.Mode {
			found = k
		}
	}
	return found
}
