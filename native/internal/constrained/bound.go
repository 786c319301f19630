package constrained

import (
	"cmp"
	"math"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/shop"
)

// Bound returns a makespan that no schedule beats, or [constraint.Never] if it can
// tell that there is no schedule. It takes O(n log n), and holds in the model's mode.
func (m *Model) Bound() int64 {
	if !m.windowsAreOpen() || !m.machineMeetsDeadlines(constraint.M1) || !m.machineMeetsDeadlines(constraint.M2) || !m.poolSuffices() {
		return constraint.Never
	}
	bound := max(m.machineBound(constraint.M1), m.machineBound(constraint.M2), m.deliveryBound(), m.lemma1Bound())
	if m.In.Constraints.Crews.Several() {
		bound = max(bound, m.crewBound(constraint.M1), m.crewBound(constraint.M2), m.energyBound())
	}
	for j := range m.Jobs {
		bound = max(bound, m.Jobs[j].EarliestEnd)
	}
	return m.OrNever(bound)
}

// CostBound returns a late cost that no schedule beats. Bound must not be Never. Each job ends no
// sooner than it could alone. And on each machine some job is late by the least Lmax there, so
//
//	cost >= max(the sum of the costs of the earliest ends, the least late cost * Lmax).
func (m *Model) CostBound() (bound int64) {
	cheapest := constraint.Never
	for j := range m.Jobs {
		if job := &m.Jobs[j]; job.LateCost > 0 {
			bound, cheapest = bound+job.Cost(job.EarliestEnd), min(cheapest, job.LateCost)
		}
	}
	for _, machine := range constraint.Machines {
		lateness := m.leastLateness(machine, func(job *Job) int64 {
			switch {
			case job.LateCost == 0:
				return constraint.Never
			case machine == constraint.M1:
				return job.Due - job.Length[constraint.M2]
			}
			return job.Due
		})
		if lateness > 0 && lateness <= shop.MaxLateCost/cheapest {
			bound = max(bound, cheapest*lateness)
		}
	}
	return bound
}

// OrNever returns a bound as it is, or Never if it is past the horizon and so rules out every schedule.
func (m *Model) OrNever(bound int64) int64 {
	if bound > m.Horizon {
		return constraint.Never
	}
	return bound
}

func (m *Model) windowsAreOpen() bool {
	return !slices.ContainsFunc(m.Jobs, func(job Job) bool {
		return job.Head[constraint.M1] > job.LatestStart || job.Head[constraint.M2] > job.Fixed[constraint.M2] || job.EarliestEnd > job.LatestEnd
	})
}

// machineMeetsDeadlines reports whether one machine alone could end each operation in time:
// whether the optimum of 1|r,pmtn|Lmax is at most zero.
func (m *Model) machineMeetsDeadlines(machine constraint.Machine) bool {
	return m.leastLateness(machine, func(job *Job) int64 { return m.LatestEndOn(machine, job) }) <= 0
}

// machineBound is the preemptive one-machine bound. Each operation is followed by the rest
// of its job and by its tail, so
//
//	makespan >= the least max(end + rest of the job + tail) of any schedule of that machine alone.
func (m *Model) machineBound(machine constraint.Machine) int64 {
	return m.leastLateness(machine, func(job *Job) int64 {
		if machine == constraint.M1 {
			return -job.Length[constraint.M2] - job.Tail
		}
		return -job.Tail
	})
}

// poolSuffices is a timetable test. It reports whether at every time t
//
//	supply(t) + the sum over the jobs of the most that each can have added by t >= 0.
//
// A job that must have started by t adds its gain if it could have ended, and else -alpha.
// Any other adds max(0, gain) if it could have ended, and else nothing.
func (m *Model) poolSuffices() bool {
	type change struct{ time, units int64 }
	changes := make([]change, 0, len(m.Jobs))
	for j := range m.Jobs {
		job := &m.Jobs[j]
		gain := max(0, job.Gain())
		switch {
		case !job.HasLatestStart():
			changes = append(changes, change{job.EarliestEnd, gain})
		case job.LatestStart < job.EarliestEnd:
			changes = append(changes, change{job.LatestStart, -job.Alpha}, change{job.EarliestEnd, job.Beta})
		default:
			changes = append(changes, change{job.EarliestEnd, gain}, change{job.LatestStart, job.Gain() - gain})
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

// lemma1Bound is
//
//	makespan >= the time at which the supply reaches the least V of Lemma 1 + min(p + q).
//
// No order gets every job started with less, so some job starts no sooner. Precedences may raise that least V.
func (m *Model) lemma1Bound() int64 {
	least, _ := special.Lemma1(m.In.Jobs)
	if constraint.Of(m.In)&constraint.After != 0 {
		least = max(least, m.leastPool())
	}
	return m.Supply.Reaches(least) + m.shortest
}

// deliveryBound counts the work that must wait for a delivery at time t. The losses of the
// jobs that start sooner come out of the supply before t and the gains. So the others have
//
//	sum of their losses >= missing = all losses - all gains - the supply before t.
//
// Their least work W on a machine is a covering knapsack, whose fractional optimum takes
// the jobs by rising length / loss. Then makespan >= t + W / crews + the downtime in between.
func (m *Model) deliveryBound() int64 {
	var withLoss []*Job
	var netLoss int64 // all losses, less all gains
	for j := range m.Jobs {
		if netLoss -= m.Jobs[j].Gain(); m.Jobs[j].Gain() < 0 {
			withLoss = append(withLoss, &m.Jobs[j])
		}
	}
	var bound int64
	for _, machine := range constraint.Machines {
		rate := func(job *Job) float64 { return float64(job.Length[machine]) / float64(-job.Gain()) }
		slices.SortFunc(withLoss, func(a, b *Job) int { return cmp.Compare(rate(a), rate(b)) })
		var left int   // how many of them are wholly in the knapsack
		var loss int64 // their losses
		var work int64 // and their work
		for i := len(m.Supply) - 1; i > 0; i-- {
			missing := netLoss - m.Supply[i-1].Units
			for ; left < len(withLoss) && loss-withLoss[left].Gain() <= missing; left++ {
				loss -= withLoss[left].Gain()
				work += withLoss[left].Length[machine]
			}
			if missing <= 0 {
				continue
			}
			rest := float64(work)
			if left < len(withLoss) {
				rest += float64(missing-loss) * rate(withLoss[left])
			}
			const roundingError = 1e-12 // of the rates, and so of their order
			least := int64(math.Ceil(rest / float64(m.Crews[machine]) * (1 - roundingError)))
			bound = max(bound, m.Downtime[machine].Finish(m.Supply[i].Time, least))
		}
	}
	return bound
}
