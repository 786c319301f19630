package constrained

import (
	"cmp"
	"math"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/special"
)

// Bound returns a makespan that no schedule beats, or [constraint.Never] if it can
// tell that there is no schedule. It takes O(n log n), and holds in the model's mode.
func (m *Model) Bound() int64 {
	if !m.eachJobFits() || !m.machineKeepsUp(constraint.M1) || !m.machineKeepsUp(constraint.M2) || !m.poolKeepsUp() {
		return constraint.Never
	}
	bound := max(m.machineBound(constraint.M1), m.machineBound(constraint.M2), m.deliveryBound(), m.thriftBound())
	for j := range m.Jobs {
		bound = max(bound, m.Jobs[j].Done)
	}
	return m.OrNever(bound)
}

// OrNever returns a bound as it is, unless it is so high that it rules out every schedule.
func (m *Model) OrNever(bound int64) int64 {
	if bound > m.Horizon {
		return constraint.Never
	}
	return bound
}

func (m *Model) eachJobFits() bool {
	return !slices.ContainsFunc(m.Jobs, func(job Job) bool {
		return job.Head[constraint.M1] > job.Latest || job.Head[constraint.M2] > job.Fixed[constraint.M2] || job.Done > job.Due
	})
}

// machineKeepsUp reports whether one machine alone could end each operation in time.
func (m *Model) machineKeepsUp(machine constraint.Machine) bool {
	return m.leastLateness(machine, func(job *Job) int64 { return m.DueOn(machine, job) }) <= 0
}

// machineBound is the least makespan if only one machine had to run its
// operations one at a time. Each is followed by the rest of its job, and its tail.
func (m *Model) machineBound(machine constraint.Machine) int64 {
	return m.leastLateness(machine, func(job *Job) int64 {
		if machine == constraint.M1 {
			return -job.Length[constraint.M2] - job.Tail
		}
		return -job.Tail
	})
}

// poolKeepsUp reports whether the pool could cover the jobs that must have started,
// at each time at which one more must. It counts the beta of each that could have
// ended by then, and the gain of every other job that could.
func (m *Model) poolKeepsUp() bool {
	type change struct{ time, units int64 }
	changes := make([]change, 0, len(m.Jobs))
	for j := range m.Jobs {
		job := &m.Jobs[j]
		gain := max(0, job.Gain())
		switch {
		case !job.Pressed():
			changes = append(changes, change{job.Done, gain})
		case job.Latest < job.Done:
			changes = append(changes, change{job.Latest, -job.Alpha}, change{job.Done, job.Beta})
		default:
			changes = append(changes, change{job.Done, gain}, change{job.Latest, job.Gain() - gain})
		}
	}
	slices.SortFunc(changes, func(a, b change) int {
		return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(b.units, a.units))
	})
	var gained int64
	for _, c := range changes {
		if gained += c.units; m.Supply.At(c.time)+gained < 0 {
			return false
		}
	}
	return true
}

// thriftBound is the time by which the supply is the least that Lemma 1 asks for,
// plus the shortest job. Until then no order gets every job started.
func (m *Model) thriftBound() int64 {
	least, _ := special.Lemma1(m.In.Jobs)
	return m.Supply.Reaches(least) + m.shortest
}

// deliveryBound counts the work that must wait for each delivery. The losses of
// the jobs that start sooner come out of the supply so far and the gains. That is
// a knapsack, and even with parts of jobs the rest is left for afterwards.
func (m *Model) deliveryBound() int64 {
	var losers []*Job
	var lack int64 // all losses, less all gains
	for j := range m.Jobs {
		if lack -= m.Jobs[j].Gain(); m.Jobs[j].Gain() < 0 {
			losers = append(losers, &m.Jobs[j])
		}
	}
	var bound int64
	for _, machine := range constraint.Machines {
		rate := func(job *Job) float64 { return float64(job.Length[machine]) / float64(-job.Gain()) }
		slices.SortFunc(losers, func(a, b *Job) int { return cmp.Compare(rate(a), rate(b)) })
		var left int   // how many losers are wholly left for afterwards
		var loss int64 // their losses
		var work int64 // and their work
		for i := len(m.Supply) - 1; i > 0; i-- {
			missing := lack - m.Supply[i-1].Units
			for ; left < len(losers) && loss-losers[left].Gain() <= missing; left++ {
				loss -= losers[left].Gain()
				work += losers[left].Length[machine]
			}
			if missing <= 0 {
				continue
			}
			rest := float64(work)
			if left < len(losers) {
				rest += float64(missing-loss) * rate(losers[left])
			}
			const roundingError = 1e-12 // of the rates, and so of their order
			least := int64(math.Ceil(rest * (1 - roundingError)))
			bound = max(bound, m.Stops[machine].Finish(m.Supply[i].Time, least))
		}
	}
	return bound
}
