package deepening

import (
	"math"
	"testing"
)

func TestTheRunsGrowAsPlannedHoweverFastTheStatesDo(t *testing.T) {
	for _, doubling := range []float64{8, 50, 2000} { // the rise of the threshold that doubles the states
		steps := New(10_000)
		var lower, last, beforeLast int64
		for last < 1e8 {
			threshold, mostStates := steps.Next(lower)
			states := min(mostStates+1, int64(min(1e18, fewStates*math.Exp2(float64(threshold)/doubling))))
			if states <= mostStates {
				lower, last, beforeLast = threshold, states, last
			}
			steps.Note(states)
		}
		if grown := float64(last) / float64(beforeLast); grown < 0.8*growth || grown > 1.25*growth {
			t.Errorf("with a doubling every %v, the last run grew by %v", doubling, grown)
		}
	}
}
