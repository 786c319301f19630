package statespace

import (
	"cmp"
	"slices"

	"example.com/f2rp/native/internal/plain/transition"
)

// builder gives the nodes of a graph their arcs, and so finds more nodes.
type builder struct {
	*graph
	enumerator transition.Enumerator
	kind       kindIndex // of the job that is being started
	minPool    int64     // the least settled pool with which it can start
	first      int       // the index in arcs of that kind's first start from the present node
	spare      transition.MachineState
}

func newBuilder(g *graph) *builder {
	b := &builder{graph: g}
	b.enumerator = transition.Enumerator{Model: g.Model, Visit: b.visit}
	return b
}

// connect gives the next node its arcs. It reports false if the enumerator left some
// out, and the graph then bounds nothing.
func (b *builder) connect() (complete bool) {
	from := b.nodes[len(b.ranges)].MachineState
	e := arcRange{changes: int32(len(b.arcs))}
	if b.hasPhases {
		b.addChanges(&from)
	}
	e.waits = int32(len(b.arcs))
	b.addWaits(&from)
	e.starts = int32(len(b.arcs))
	b.enumerator.From(&from)
	for k := range b.kinds {
		job := &b.kinds[k].Job
		// A job must fit in the capacity, and cannot start if all of its class are under way.
		if job.Size() > from.Level || underWay(&from, job.Class) == b.classCount[job.Class] {
			continue
		}
		b.kind = kindIndex(k)
		b.minPool = b.capacity - from.Level + job.Alpha
		b.first = len(b.arcs)
		if !b.enumerator.Start(job) {
			return false
		}
	}
	e.end = int32(len(b.arcs))
	slices.SortFunc(b.arcs[e.starts:], func(x, y arc) int { return cmp.Compare(x.minPool, y.minPool) })
	b.ranges = append(b.ranges, e)
	return true
}

// visit adds the arcs of one transition. If M2 is still running after it there are two:
// M1 waits until that job ends, or it starts the next job early, before then.
// Only the second needs the time left, so only the second loses by its rounding.
func (b *builder) visit(*transition.Transition) bool {
	to := b.enumerator.Successor()
	to.Level = b.capacity - b.Held(to)
	for len(to.Waiting) > b.queue {
		b.forgetOne(to)
		b.forgets = true
	}
	if to.Running != transition.Idle {
		if to.Level >= b.leastSize {
			// Once this job's gain is in, the pool must cover what is held and one more alpha.
			held := b.capacity - to.Level
			minPool := held + b.leastAlpha - b.kinds[b.kind].Gain()
			early := b.spare.Copy(to)
			b.shortenRunning(early)
			b.addStart(early, max(b.minPool, minPool))
		}
		b.FinishRunning(to)
	}
	b.addStart(to, b.minPool)
	return true
}

// addStart adds a start, unless its kind has one to the same node that is as good.
func (b *builder) addStart(to *transition.MachineState, minPool int64) {
	added := b.arcTo(to)
	added.kind = b.kind
	added.minPool = b.levelOf(minPool)
	for position := b.first; position < len(b.arcs); position++ {
		if old := &b.arcs[position]; old.to == added.to && old.minPool == added.minPool {
			old.cost = min(old.cost, added.cost)
			return
		}
	}
	b.arcs = append(b.arcs, added)
}

func (b *builder) arcTo(to *transition.MachineState) arc {
	return arc{cost: b.costOf(to.Free1), to: b.intern(to)}
}

// addWaits adds an arc for each job that an idle M2 may run next.
func (b *builder) addWaits(from *transition.MachineState) {
	if from.Running != transition.Idle {
		return
	}
	for position, class := range from.Waiting {
		if !b.MayRunNext(from.Waiting, position) {
			continue
		}
		to := b.spare.Copy(from)
		to.Waiting = slices.Delete(to.Waiting, position, position+1)
		to.Free1 = b.Classes[class].Q
		to.Free2 = to.Free1
		b.arcs = append(b.arcs, b.arcTo(to))
	}
}

// underWay counts the jobs of a class in a machine state.
func underWay(ms *transition.MachineState, class transition.ClassIndex) int {
	count := 0
	if ms.Running == class {
		count++
	}
	for _, waiting := range ms.Waiting {
		if waiting == class {
			count++
		}
	}
	return count
}
