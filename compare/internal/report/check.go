package report

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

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
	scheduled := map[question][]*run{} // in that mode and stricter ones
	for _, run := range all {
		if run.fault != "" {
			r.contradict(run, fmt.Sprintf("cannot be believed: %s (%s)", run.fault, run.place))
		}
		for f := freedom[run.Mode]; f < len(freedom) && run.scheduled(); f++ {
			q := question{run.InstanceHash, f}
			scheduled[q] = append(scheduled[q], run)
		}
	}
	for _, others := range scheduled {
		slices.SortStableFunc(others, func(a, b *run) int { return cmp.Compare(a.makespan, b.makespan) })
	}
	for _, claimant := range all {
		for _, other := range scheduled[question{claimant.InstanceHash, freedom[claimant.Mode]}] {
			if message := refutation(claimant, other); message != "" {
				r.contradict(claimant, message)
				break
			}
		}
		r.checkAgainstKnown(claimant)
	}
}

// refutation holds a run's claims against another's schedule, which is valid in its mode. It is empty if they stand.
func refutation(run, other *run) string {
	but := func() string {
		return fmt.Sprintf("but %s has a schedule of %s", other, run.scale.Format(other.makespan))
	}
	switch {
	case run.ruledOut():
		return "says infeasible, " + but()
	case run.scheduled() && run.costBound > other.cost:
		return fmt.Sprintf("claims the bound %s on the late cost, %s that costs %s", run.costScale.Format(run.costBound), but(), run.costScale.Format(other.cost))
	case run.bounded() && run.bound > other.makespan && (other.cost <= run.cost || !run.scheduled()):
		return fmt.Sprintf("claims the bound %s, %s", run.scale.Format(run.bound), but())
	}
	return ""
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
// They say nothing of an instance with late costs, where a shorter schedule may be the worse.
func (r *Report) knownOf(run *run) (found campaign.Known) {
	if run.mayBeLate {
		return found
	}
	for _, k := range r.known[run.Instance] {
		if k.Mode == nil && found.Mode == nil || k.Mode != nil && *k.Mode == run.Mode {
			found = k
		}
	}
	return found
}
