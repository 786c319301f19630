package priced

import (
	"cmp"
	"slices"

	"example.com/f2rp/native/internal/moves"
)

// builder gives the nodes of a graph their arcs, and so finds more nodes.
type builder struct {
	*graph
	stepper moves.Stepper
	kind    kindIndex // of the job that is being started
	need    int64     // the least settled pool with which it can start
	starts  []start   // of the present node
	first   int       // the place in starts of the present kind's first
	spare   moves.Floor
}

type start struct {
	arc
	need int64
}

func newBuilder(g *graph) *builder {
	b := &builder{graph: g}
	b.stepper = moves.Stepper{Model: g.Model, Visit: b.visit}
	return b
}

// connect gives a node its arcs. It reports false if the stepper left some out,
// and the graph then bounds nothing.
func (b *builder) connect(i nodeIndex) (complete bool) {
	from := b.nodes[i].Floor
	b.starts = b.starts[:0]
	b.stepper.From(&from)
	for k := range b.kinds {
		job := &b.kinds[k].Job
		if job.Size() > from.Level || underWay(&from, job.Class) == b.classCount[job.Class] {
			continue
		}
		b.kind = kindIndex(k)
		b.need = b.capacity - from.Level + job.Alpha
		b.first = len(b.starts)
		if !b.stepper.Start(job) {
			return false
		}
	}
	slices.SortFunc(b.starts, func(x, y start) int { return cmp.Compare(x.need, y.need) })
	waits := b.waitsFrom(&from)

	n := &b.nodes[i]
	n.waits = waits
	n.starts = make([]arc, len(b.starts))
	n.needs = make([]int64, len(b.starts))
	for place, s := range b.starts {
		n.starts[place] = s.arc
		n.needs[place] = s.need
	}
	b.arcCount += len(n.starts) + len(n.waits)
	return true
}

// visit adds the arcs of one step. If M2 is still running after it there are two:
// M1 waits until that job ends, or it is hasty and starts another before then.
// Only the second needs the time left, so only the second loses by its rounding.
func (b *builder) visit(*moves.Step) bool {
	to := b.stepper.Floor()
	to.Level = b.capacity - b.Held(to)
	for len(to.Waiting) > b.queue {
		b.forgetOne(to)
		b.forgets = true
	}
	if to.Running != moves.Idle {
		if to.Level >= b.leastSize {
			need := b.capacity - to.Level + b.leastAlpha - b.kinds[b.kind].Gain()
			hasty := b.spare.Copy(to)
			b.shortenRunning(hasty)
			b.addStart(hasty, max(b.need, need))
		}
		b.FinishRunning(to)
	}
	b.addStart(to, b.need)
	return true
}

// addStart adds a start, unless its kind has one to the same node that is as good.
func (b *builder) addStart(to *moves.Floor, need int64) {
	added := start{arc: b.arcTo(to), need: need}
	added.kind = b.kind
	for place := b.first; place < len(b.starts); place++ {
		if old := &b.starts[place]; old.to == added.to && old.need == need {
			old.cost = min(old.cost, added.cost)
			return
		}
	}
	b.starts = append(b.starts, added)
}

func (b *builder) arcTo(to *moves.Floor) arc {
	return arc{cost: b.costOf(to.Free1), to: b.intern(to)}
}

// waitsFrom returns an arc for each job that an idle M2 may run next.
func (b *builder) waitsFrom(from *moves.Floor) []arc {
	if from.Running != moves.Idle {
		return nil
	}
	var waits []arc
	for place, class := range from.Waiting {
		if !b.MayRunNext(from.Waiting, place) {
			continue
		}
		to := b.spare.Copy(from)
		to.Waiting = slices.Delete(to.Waiting, place, place+1)
		to.Free1 = b.Classes[class].Q
		to.Free2 = to.Free1
		waits = append(waits, b.arcTo(to))
	}
	return waits
}

// underWay counts the jobs of a class on a floor.
func underWay(f *moves.Floor, class moves.ClassIndex) int {
	count := 0
	if f.Running == class {
		count++
	}
	for _, waiting := range f.Waiting {
		if waiting == class {
			count++
		}
	}
	return count
}
