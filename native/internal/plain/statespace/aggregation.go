package statespace

import (
	"math/bits"
	"slices"

	"example.com/f2rp/native/internal/plain/transition"
)

// aggregation maps the machine states onto few, by forgetting waiting jobs and by
// rounding down the time left of the running one. Each leaves M2 with less to do and
// the pool no emptier, so the result dominates the original in both modes.
type aggregation struct {
	queue      int       // the most jobs that wait
	tick       []int64   // by class: the time left of a running job is a multiple of this
	importance []float64 // by class: q / sum(q) + beta / sum(beta)
	classBits  int       // in a key, for each job under way
}

// key is an aggregated state, packed into one word. It is the whole state and no
// hash of it, so two states never share a node by chance.
type key uint64

const (
	tickBits = 12                // in a key, for the time left
	maxTicks = 1<<tickBits/4 - 1 // the time left is under 4 * maxTicks ticks
)

func newAggregation(m *transition.Model, res resolution) aggregation {
	var load, betas int64
	for _, job := range m.Jobs {
		load += job.Q
		betas += job.Beta
	}
	typical := load / int64(len(m.Jobs))
	a := aggregation{queue: res.queue, tick: make([]int64, len(m.Classes)), classBits: classBits(m)}
	for i, class := range m.Classes {
		a.tick[i] = max(1, max(typical, (class.Q+1)/2)/res.ticks)
		a.importance = append(a.importance, float64(class.Q)/float64(load+1)+float64(class.Beta)/float64(betas+1))
	}
	return a
}

func classBits(m *transition.Model) int { return bits.Len(uint(len(m.Classes))) }

// maxQueue returns the longest queue that fits in a key, beside a running job.
func maxQueue(m *transition.Model) int { return (64-tickBits)/classBits(m) - 1 }

// keyOf packs the queue, the running job and its ticks. Classes count from one,
// so that a shorter queue has another key.
func (a *aggregation) keyOf(ms *transition.MachineState) key {
	var packed key
	for _, class := range ms.Waiting {
		packed = packed<<a.classBits | key(class+1)
	}
	packed <<= a.classBits + tickBits
	if ms.Running != transition.Idle {
		packed |= key(ms.Running+1) << tickBits
		packed |= key((ms.Free2 - ms.Free1) / a.tick[ms.Running])
	}
	return packed
}

// forgetOne takes the least important waiting job out of the queue, as if it were done.
func (g *graph) forgetOne(ms *transition.MachineState) {
	position := 0
	for i, class := range ms.Waiting {
		if g.importance[class] < g.importance[ms.Waiting[position]] {
			position = i
		}
	}
	ms.Level += g.Classes[ms.Waiting[position]].Beta
	ms.Waiting = slices.Delete(ms.Waiting, position, position+1)
}

// shortenRunning rounds the time left of the running job down to a tick. Even if none
// is left, the job holds its beta until the next start, which must fit beside it.
func (g *graph) shortenRunning(ms *transition.MachineState) {
	ms.Free2 -= (ms.Free2 - ms.Free1) % g.tick[ms.Running]
}
