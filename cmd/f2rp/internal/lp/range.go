package lp

import (
	"fmt"
	"math"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/shop"
)

const (
	// Solvers take a binary within 10^-5 of 0 or 1 as whole (GLPK's default). Times a
	// total of more than mostSteps, that error is a whole step, and a row can be evaded.
	mostSteps = 100_000
	// Their other tolerances, about 10^-7, are absolute. So a step must be well above
	// that, and a total small enough for floating point to resolve it.
	smallestStep = 1e-5
	largestTotal = 1e8
)

// Warning says why a solver that works in floating point may get the program of
// this instance wrong. It is "" if the numbers are within the usual tolerances.
func Warning(in paper.Instance) string {
	times := spread{name: "times", scale: in.TimeScale}
	amounts := spread{name: "amounts of resource", scale: in.ResourceScale}
	amounts.add(in.InitialResource)
	for _, job := range in.Jobs {
		times.add(job.P)
		times.add(job.Q)
		amounts.add(job.Alpha)
		amounts.add(job.Beta)
	}
	for _, s := range []spread{times, amounts} {
		if s.isBeyondSolvers() {
			return fmt.Sprintf("the range of the numbers is beyond LP solvers: the %s sum to %s in steps of %s, "+
				"so a solver may call a wrong answer optimal; round them to a coarser unit, or use `f2rp solve`",
				s.name, s.scale.Format(s.total), s.scale.Format(s.step))
		}
	}
	return ""
}

// spread is the range of the values of one quantity.
type spread struct {
	name  string
	scale shop.Scale
	total int64
	step  int64 // the greatest common divisor: no two sums of values differ by less
}

func (s *spread) add(value int64) {
	s.total += value
	for value != 0 {
		s.step, value = value, s.step%value
	}
}

func (s spread) isBeyondSolvers() bool {
	if s.total == 0 {
		return false
	}
	asWritten := func(value int64) float64 { return float64(value) / math.Pow10(int(s.scale)) }
	return s.total/s.step > mostSteps || asWritten(s.step) < smallestStep || asWritten(s.total) > largestTotal
}
