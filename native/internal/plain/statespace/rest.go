package statespace

import "example.com/f2rp/native/internal/plain/transition"

// Tally is all that a table needs to know of the jobs that have not started.
type Tally struct {
	stride cellIndex // how far they are from the last cell
	price  int64     // the sum of their prices
}

// With returns a tally with one more job.
func (t *Table) With(tally Tally, j transition.JobIndex) Tally {
	k := t.kindOf[j]
	return Tally{stride: tally.stride + t.strides[k], price: tally.price + int64(t.prices[k])}
}

// Without returns a tally with one job fewer.
func (t *Table) Without(tally Tally, j transition.JobIndex) Tally {
	k := t.kindOf[j]
	return Tally{stride: tally.stride - t.strides[k], price: tally.price - int64(t.prices[k])}
}

// Rest returns the least time from the moment of a floor to the end of any schedule
// of the unstarted jobs: as a bound, and before it is rounded. It overwrites scratch.
//
// Those jobs are one of the walks from the floor's node, and earn just their prices.
func (t *Table) Rest(f *transition.Floor, unstarted Tally, scratch *transition.Floor) (bound int64, exact float64) {
	here := t.costsIn(cellIndex(len(t.cells)-1) - unstarted.stride)
	blurred := scratch.Copy(f)
	for len(blurred.Waiting) > t.queue {
		t.forgetOne(blurred)
	}
	var least cost
	if blurred.Running == transition.Idle {
		least = t.fromIdle(here, blurred)
	} else {
		least = t.fromRunning(here, blurred)
	}
	sum := int64(least) + unstarted.price
	return t.timeOf(sum), float64(sum) / t.perUnit
}

// fromIdle returns the cost from a floor whose M2 is idle. If no walk reaches
// that floor, it forgets jobs until one does. The empty floor is always there.
func (t *Table) fromIdle(here []cost, f *transition.Floor) cost {
	for {
		if at, known := t.index[t.nameOf(f)]; known {
			return here[at]
		}
		t.forgetOne(f)
	}
}

// fromRunning returns the cost from a floor whose M2 is running: the lesser of
// waiting for that job, and of being hasty.
func (t *Table) fromRunning(here []cost, f *transition.Floor) cost {
	wait := t.costOf(f.Free2 - f.Free1)
	full := t.capacity-t.Held(f) < t.leastSize
	hasty, known := nodeIndex(0), false
	if !full {
		hasty, known = t.findRunning(f)
	}
	f.Running = transition.Idle
	idle := t.fromIdle(here, f)
	switch {
	case full, known && int(hasty) >= len(here):
		// No job can start before the running one ends. A cell lacks a running node
		// only if its pool is below that node's need: what is held, and the least alpha.
		return wait + idle
	case known:
		return min(wait+idle, here[hasty])
	default:
		return idle // as if the running job were done
	}
}

// findRunning returns the node of a running floor, or of one with a little less
// time left, since no walk may have just that time.
func (t *Table) findRunning(f *transition.Floor) (nodeIndex, bool) {
	const tries = 3
	for range tries {
		t.shortenRunning(f)
		if f.Running == transition.Idle {
			break
		}
		if at, known := t.index[t.nameOf(f)]; known {
			return at, true
		}
		f.Free2--
	}
	return 0, false
}
