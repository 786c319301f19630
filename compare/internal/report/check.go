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
	shortest := map[string]*bestByMode{} // by instance and freedom, over that mode and stricter ones
	for _, run := range all {
		if run.fault != "" {
			r.contradict(run, fmt.Sprintf("cannot be believed: %s (%s)", run.fault, run.place))
		}
		if !run.scheduled() {
			continue
		}
		if shortest[run.InstanceHash] == nil {
			shortest[run.InstanceHash] = new(bestByMode)
		}
		for f := freedom[run.Mode]; f < len(freedom); f++ {
			if best := &shortest[run.InstanceHash][f]; *best == nil || run.makespan < (*best).makespan {
				*best = run
			}
		}
	}
	known := r.knownValues()
	for _, run := range all {
		if best := shortest[run.InstanceHash]; best != nil && best[freedom[run.Mode]] != nil {
			r.checkAgainstRun(run, best[freedom[run.Mode]])
		}
		r.checkAgainstKnown(run, known.of(run))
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

func (r *Report) checkAgainstKnown(run *run, k campaign.Known) {
	time := run.scale.Format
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

type bestByMode = [3]*run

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

// knownValues are a campaign's known values, by instance.
type knownValues map[string][]campaign.Known

func (r *Report) knownValues() knownValues {
	known := knownValues{}
	for _, k := range r.plan.Known {
		known[k.Instance] = append(known[k.Instance], k)
	}
	return known
}

// of returns the row for a run's mode, or else one for every mode, or else nothing.
func (known knownValues) of(run *run) (found campaign.Known) {
	for _, k := range known[run.Instance] {
		if k.Mode == nil && found.Mode == nil || k.Mode != nil && *k.Mode == run.Mode {
			found = k
		}
	}
	return found
}
