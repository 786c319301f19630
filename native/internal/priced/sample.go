package priced

import (
	"math"
	"math/rand/v2"
	"slices"
)

// sampler draws walks that are nearly the cheapest.
type sampler struct {
	random  *rand.Rand
	weights []float64
}

// walk adds to uses how often one walk starts each kind, and returns its work. At
// each node it prefers the arcs that lose least against the cheapest way on, the
// more so the colder it is. Steps before the first that is filled go round the
// first few that are, since costs swing with the length of the best cycle.
func (s *sampler) walk(t *Table, filled int, temperature float64, uses []float64) (work int64) {
	const negligible, period = 10, 6 // temperatures, steps
	at, rung, coldness := &t.nodes[0], t.low[0], 1/(temperature*t.perUnit)
	for step := 0; step < len(t.Jobs); {
		like := step
		if step < filled {
			like = filled + (step-filled+period*filled)%period
		}
		here, next := t.layer(like), t.layer(like+1)
		cheapest, total := here[at.row+rung], 0.0
		s.weights = s.weights[:0]
		for _, a := range at.arcs {
			if int(a.lowest) > rung {
				break
			}
			rest := unreachable
			if a.kind == waits {
				rest = here[int(a.row)+rung]
			} else if to := rung + t.kinds[a.kind].gain; to >= t.low[step+1] && to <= t.high[step+1] {
				rest = next[int(a.row)+to] - t.prices[a.kind]
			}
			if loss := float64(rest+a.cost-cheapest) * coldness; loss < negligible && rest < unreachable/2 {
				total += math.Exp(-loss)
				work += 10
			}
			s.weights = append(s.weights, total)
		}
		work += int64(30 + 4*len(s.weights))
		i, _ := slices.BinarySearch(s.weights, total*(1-s.random.Float64()))
		a := at.arcs[i]
		if at = &t.nodes[a.to]; a.kind != waits {
			uses[a.kind]++
			step, rung = step+1, rung+t.kinds[a.kind].gain
		}
	}
	return work
}
