package statespace

import (
	"math/bits"
	"slices"

	"example.com/f2rp/native/internal/plain/transition"
)

// blur maps the floors, which are countless, onto few. Each of its changes leaves
// M2 with less to do and the pool no emptier, so it never makes the rest of a
// schedule longer.
type blur struct {
	queue     int       // the most jobs that wait
	tick      []int64   // by class: the time left of a running job is a multiple of this
	bulk      []float64 // by class: its shares of all q and of all beta, added
	classBits int       // in a name, for each job under way
}

// name is a blurred floor, packed into one word. It is the whole floor and no
// hash of it, so two floors never share a node by chance.
type name uint64

const (
	tickBits = 12                // in a name, for the time left
	maxTicks = 1<<tickBits/4 - 1 // the time left is under four times this many ticks
)

func newBlur(m *transition.Model, f fineness) blur {
	var load, betas int64
	for _, job := range m.Jobs {
		load += job.Q
		betas += job.Beta
	}
	typical := load / int64(len(m.Jobs))
	b := blur{queue: f.queue, tick: make([]int64, len(m.Classes)), classBits: classBits(m)}
	for i, class := range m.Classes {
		b.tick[i] = max(1, max(typical, (class.Q+1)/2)/f.ticks)
		b.bulk = append(b.bulk, float64(class.Q)/float64(load+1)+float64(class.Beta)/float64(betas+1))
	}
	return b
}

func classBits(m *transition.Model) int { return bits.Len(uint(len(m.Classes))) }

// maxQueue returns the longest queue that fits in a name, beside a running job.
func maxQueue(m *transition.Model) int { return (64-tickBits)/classBits(m) - 1 }

// nameOf packs the queue, the running job and its ticks. Classes count from one,
// so that a shorter queue has another name.
func (b *blur) nameOf(f *transition.Floor) name {
	var packed name
	for _, class := range f.Waiting {
		packed = packed<<b.classBits | name(class+1)
	}
	packed <<= b.classBits + tickBits
	if f.Running != transition.Idle {
		packed |= name(f.Running+1) << tickBits
		packed |= name((f.Free2 - f.Free1) / b.tick[f.Running])
	}
	return packed
}

// forgetOne takes the waiting job of the least bulk off a floor, as if it were done.
func (g *graph) forgetOne(f *transition.Floor) {
	place := 0
	for i, class := range f.Waiting {
		if g.bulk[class] < g.bulk[f.Waiting[place]] {
			place = i
		}
	}
	f.Level += g.Classes[f.Waiting[place]].Beta
	f.Waiting = slices.Delete(f.Waiting, place, place+1)
}

// shortenRunning rounds the time left of the running job down to a tick. If none
// is left, the job is done.
func (g *graph) shortenRunning(f *transition.Floor) {
	f.Free2 -= (f.Free2 - f.Free1) % g.tick[f.Running]
	if f.Free2 == f.Free1 {
		g.FinishRunning(f)
	}
}
