// Package deepening sets the thresholds of iterative deepening, as in IDA* with controlled re-expansion.
//
// A run prunes each state whose bound reaches a threshold. If it ends with no schedule and has discarded
// nothing, optimum >= threshold. Such a run spends all its work on the first jobs, where the
// pool is small and the root bounds are weakest. No proof rests on the choice of a threshold.
package deepening

import "math"

// Steps is the series of runs of one search.
type Steps struct {
	step    float64 // from the lower bound to the next threshold
	states  int64   // that the last run expanded
	givenUp int     // runs in a row
}

const (
	// Each run should expand growth times the states of the last, and is given up at giveUp times.
	growth, giveUp = 2.5, 10
	fewStates      = 100
)

// New returns the steps for a gap: makespan - lower bound.
func New(gap int64) *Steps {
	const firstSteps = 32
	return &Steps{step: float64(gap) / firstSteps, states: fewStates}
}

// Next returns the threshold of the next run, and the states after which to give it up.
func (s *Steps) Next(lower int64) (threshold, mostStates int64) {
	return lower + 1 + int64(s.step), giveUp * s.states
}

// Cost estimates the states of the next run that raises the bound.
func (s *Steps) Cost() float64 { return float64(s.states) * math.Pow(giveUp, float64(s.givenUp)) }

// Pays reports whether runs are still cheap, or the next would close a fair part of a gap.
func (s *Steps) Pays(gap int64) bool {
	const cheapStates, parts = 10_000, 24
	return s.states < cheapStates || s.step+1 > float64(gap)/parts
}

// Note adapts the step to the states of a run, which grow about exponentially with its threshold.
func (s *Steps) Note(expanded int64) {
	grown := float64(expanded) / float64(s.states)
	if grown > giveUp {
		s.step, s.givenUp = s.step/4, s.givenUp+1
	} else {
		s.givenUp = 0
		s.step = (s.step + 0.5) * math.Log(growth) / math.Log(max(grown, math.Sqrt(growth)))
	}
	s.states = max(fewStates, expanded)
}
