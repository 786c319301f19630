package statespace

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/plain/transition"
)

// Sums are a table's sums over the jobs that have not started.
type Sums struct {
	stride     bucketIndex // how far they are from the last bucket
	multiplier int64       // the sum of their multipliers
}

// SumsOf returns the sums over some jobs.
func (t *Table) SumsOf(jobs []transition.JobIndex) (sums Sums) {
	for _, j := range jobs {
		k := t.kindOf[j]
		sums = Sums{stride: sums.stride + t.strides[k], multiplier: sums.multiplier + int64(t.multipliers[k])}
	}
	return sums
}

// Without takes a job out of the sums.
func (t *Table) Without(sums Sums, j transition.JobIndex) Sums {
	k := t.kindOf[j]
	return Sums{stride: sums.stride - t.strides[k], multiplier: sums.multiplier - int64(t.multipliers[k])}
}

// TimeToGo bounds the time from a machine state to the end of any schedule of the
// unstarted jobs. It returns the bound, and its value before rounding:
//
//	the least cost from the state's node and bucket + sum(lambda of the unstarted jobs) + what the later phases add
//
// Any such schedule is one of the paths from there, and starts just those jobs.
// It overwrites scratch.
func (t *Table) TimeToGo(ms *transition.MachineState, unstarted Sums, scratch *transition.MachineState) (bound int64, exact float64) {
	phase, added := t.phaseAt(ms.Free1)
	here := t.costsIn(bucketIndex(phase+1)*t.perPhase - 1 - unstarted.stride)
	if len(here) == 0 {
		return constraint.Never, float64(constraint.Never) // it is outside the window of its phase
	}
	aggregated := scratch.Copy(ms)
	for len(aggregated.Waiting) > t.queue {
		t.forgetOne(aggregated)
	}
	var least cost
	if aggregated.Running == transition.Idle {
		least = t.fromIdle(here, aggregated)
	} else {
		least = t.fromRunning(here, aggregated, t.weights[phase])
	}
	sum := int64(least) + unstarted.multiplier + added
	return t.timeOf(sum), float64(sum) / t.perUnit
}

// fromIdle returns the cost from a state whose M2 is idle. If the graph lacks that
// state, it forgets jobs until it has a node. The empty state is always one.
func (t *Table) fromIdle(here []cost, ms *transition.MachineState) cost {
	for {
		if at, known := t.index[t.keyOf(ms)]; known && int(at) < len(here) {
			return here[at]
		}
		t.forgetOne(ms)
	}
}

// fromRunning returns the cost from a state whose M2 is running: the lesser of
// waiting for that job, and of starting the next one early.
func (t *Table) fromRunning(here []cost, ms *transition.MachineState, w weight) cost {
	wait := w.of(t.costOf(ms.Free2 - ms.Free1))
	full := t.capacity-t.Held(ms) < t.leastSize
	early, known := nodeIndex(0), false
	if !full {
		early, known = t.findRunning(ms)
	}
	ms.Running = transition.Idle
	idle := t.fromIdle(here, ms)
	switch {
	case full, known && int(early) >= len(here):
		// No job can start before the running one ends. A bucket lacks a running node only
		// if its pool is below that node's minPool: what is held, plus the least alpha.
		return wait + idle
	case known:
		return min(wait+idle, here[early])
	default:
		return idle // as if the running job were done
	}
}

// findRunning returns the node of a state whose M2 is running, or of one with a little
// less time left, since the graph may lack just that time.
func (t *Table) findRunning(ms *transition.MachineState) (nodeIndex, bool) {
	const tries = 3
	for range tries {
		t.shortenRunning(ms)
		if at, known := t.index[t.keyOf(ms)]; known || ms.Free2 == ms.Free1 {
			return at, known
		}
		ms.Free2--
	}
	return 0, false
}
