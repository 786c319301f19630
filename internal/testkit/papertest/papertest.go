// Package papertest is package oracle for the tests of algorithms that take a
// [paper.Instance]. Each function is the oracle's of the same name.
package papertest

import (
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

// Optimum returns the least makespan, by exhaustive search.
func Optimum(in paper.Instance, mode shop.Mode) int64 { return oracle.Optimum(in.Shop(), mode) }

// Instances returns feasible instances with small values.
func Instances(count, maxJobs int, maxTime int64) []paper.Instance {
	return all(oracle.Instances(count, maxJobs, maxTime))
}

// Magnitudes returns feasible instances with values of any size.
func Magnitudes(seed uint64, count, maxJobs int) []paper.Instance {
	return all(oracle.Magnitudes(seed, count, maxJobs))
}

// Build returns the instance whose jobs are the rows p, q, alpha, beta.
func Build(name string, pool int64, rows [][4]int64) paper.Instance {
	return paper.Relax(oracle.Build(name, pool, rows))
}

// Known is an instance from the paper, with its optimum in each of [oracle.Modes].
type Known struct {
	Instance paper.Instance
	Optimum  [3]int64
}

// KnownValues returns the instances whose optima are known.
func KnownValues() []Known {
	var values []Known
	for _, known := range oracle.KnownValues() {
		values = append(values, Known{paper.Relax(known.Instance), known.Optimum})
	}
	return values
}

// all converts instances that have no constraints to lose.
func all(drawn []shop.Instance) []paper.Instance {
	instances := make([]paper.Instance, len(drawn))
	for i, in := range drawn {
		instances[i] = paper.Relax(in)
	}
	return instances
}
