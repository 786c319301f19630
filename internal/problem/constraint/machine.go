package constraint

import "example.com/f2rp/shop"

// Machine indexes whatever there is one of for each machine, as in [2]int64.
// Only package shop and text for people count from 1: see [Machine.Number].
type Machine uint8

// The two machines.
const (
	M1 Machine = iota
	M2
)

// Machines lists both, in the order in which a job visits them.
var Machines = [2]Machine{M1, M2}

// Numbered returns the machine that package shop calls 1 or 2.
func Numbered(number int) Machine { return Machine(number - 1) }

// Number is the reverse of [Numbered].
func (m Machine) Number() int { return int(m) + 1 }

// Other returns the machine that m is not.
func (m Machine) Other() Machine { return M2 - m }

// Length returns the time that a job needs on the machine: p or q.
func (m Machine) Length(job shop.Job) int64 {
	if m == M1 {
		return job.P
	}
	return job.Q
}

// Pieces returns the machine's part of a timing.
func (m Machine) Pieces(timing *shop.Timing) *[]shop.Piece {
	if m == M1 {
		return &timing.M1
	}
	return &timing.M2
}

// Crew returns the machine's crew in a timing.
func (m Machine) Crew(timing *shop.Timing) *int {
	if m == M1 {
		return &timing.M1Crew
	}
	return &timing.M2Crew
}

// FixedStart returns the machine's part of a job's constraints.
func (m Machine) FixedStart(job *shop.JobConstraints) **int64 {
	if m == M1 {
		return &job.M1Start
	}
	return &job.M2Start
}

// StartKey returns the key of a fixed start on the machine.
func (m Machine) StartKey() shop.Rule { return [2]shop.Rule{shop.RuleM1Start, shop.RuleM2Start}[m] }
