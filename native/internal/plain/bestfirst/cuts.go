package bestfirst

import (
	"cmp"
	"math/bits"
	"slices"

	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/shop"
)

// maxClique keeps the cut bound linear in the number of jobs.
const maxClique = 48

// cuts is what the cut bound keeps from call to call.
type cuts struct {
	items    []item  // by falling profit / size
	inClique []bool  // by jobIndex
	rooms    []int64 // rising
	free     []int64 // what is left of each room
}

// item is a job outside the clique, as an item of the knapsacks at the cuts.
type item struct {
	job    jobIndex
	size   int64 // above zero
	profit int64 // min(p, q)
}

func newCuts(jobs []shop.Job) cuts {
	c := cuts{inClique: make([]bool, len(jobs))}
	for j, job := range jobs {
		if bound.Size(job) > 0 {
			c.items = append(c.items, item{job: jobIndex(j), size: bound.Size(job), profit: min(job.P, job.Q)})
		}
	}
	slices.SortFunc(c.items, func(a, b item) int { return compareProducts(b.profit, a.size, a.profit, b.size) })
	return c
}

// cutBound is a clique bound, strengthened by a knapsack. Some job must not be done.
//
// The clique is the largest jobs of the residual instance, as long as no two of them fit
// in the capacity. They are under way one after another, so cut the schedule between each
// and the next. In the part that holds the clique's job c, count the work of M1 until c
// leaves it, and that of M2 from then on. The part lasts at least that long, and the count
// includes c's p and q. Any other job that lies within the part either leaves M1 before c
// does, and adds its p, or reaches M2 after c, and adds its q. So, in every mode,
//
//	makespan >= now + sum over the clique of (p + q) + sum over U of min(p, q),
//
// where U is the other unstarted jobs that are under way at no cut. Those at a cut must fit
// in the pool there, so [bounder.leastUnpacked] bounds the last sum from below.
func (b *bounder) cutBound() lowerBound {
	n := len(b.loads)
	smallest := n - 1
	for smallest > 0 && n-smallest < maxClique && b.loads[smallest-1].Size+b.loads[smallest].Size > b.capacity {
		smallest--
	}
	return lowerBound(b.now + b.cliqueLength(smallest))
}

// cliqueLength is the cut bound less now, for the clique of the residual jobs from smallest on.
//
// A cut may be anywhere from the end of one of its jobs to the start of the next. Put each
// against the job on its far side from the smallest. Every job but the smallest is then under
// way at one cut, and leaves the others there a room of capacity - size.
func (b *bounder) cliqueLength(smallest int) int64 {
	c := &b.cuts
	var length, allRoom int64
	c.rooms = c.rooms[:0]
	for i := len(b.loads) - 1; i >= smallest; i-- {
		length += b.loads[i].P + b.loads[i].Q
		c.inClique[b.residual[i]] = true
		if i > smallest {
			room := b.capacity - b.loads[i].Size
			c.rooms = append(c.rooms, room)
			allRoom += room
		}
	}
	allRoom -= b.roomLostToOrder(b.residual[smallest+1:])
	length += b.leastUnpacked(max(0, allRoom))
	for _, j := range b.residual[smallest:] {
		c.inClique[j] = false
	}
	return length
}

// roomLostToOrder returns by how much the sum of the rooms beside a clique's jobs is too high.
//
// The capacity counts on every gain and on no loss. But of each two of those jobs, the
// earlier lacks the gain of the later, and the later bears the loss of the earlier.
func (b *bounder) roomLostToOrder(clique []jobIndex) int64 {
	var lost int64
	for i, one := range clique {
		x := b.netGain(one)
		for _, other := range clique[:i] {
			y := b.netGain(other)
			oneFirst := max(0, y) + max(0, -x)
			otherFirst := max(0, x) + max(0, -y)
			lost += min(oneFirst, otherFirst)
		}
	}
	return lost
}

// netGain returns beta - alpha for a job of the residual instance.
func (b *bounder) netGain(j jobIndex) int64 {
	if b.progress[j].status == unstarted {
		return b.jobs[j].Beta - b.jobs[j].Alpha
	}
	return b.jobs[j].Beta
}

// leastUnpacked returns a lower bound on the profit of the items that are left out, if the
// others are packed into the rooms and take no more than allRoom together.
//
// It solves a fractional multiple knapsack, in which an item may spread over all rooms that
// could hold it whole. A room that holds an item holds every smaller one, so the greedy choice
// is optimal: the highest profit / size goes first, into the smallest rooms that it may use.
func (b *bounder) leastUnpacked(allRoom int64) int64 {
	c := &b.cuts
	c.free = append(c.free[:0], c.rooms...)
	var unpacked int64
	for _, it := range c.items {
		if b.progress[it.job].status != unstarted || c.inClique[it.job] {
			continue
		}
		unplaced := it.size
		for i := 0; i < len(c.rooms) && unplaced > 0 && allRoom > 0; i++ {
			if c.rooms[i] >= it.size {
				placed := min(unplaced, c.free[i], allRoom)
				unplaced -= placed
				c.free[i] -= placed
				allRoom -= placed
			}
		}
		unpacked += mulDiv(it.profit, unplaced, it.size)
	}
	return unpacked
}

// mulDiv returns amount * part / whole, rounded down, for a part of at most the whole.
func mulDiv(amount, part, whole int64) int64 {
	switch part {
	case 0:
		return 0
	case whole:
		return amount
	}
	high, low := bits.Mul64(uint64(amount), uint64(part))
	quotient, _ := bits.Div64(high, low, uint64(whole))
	return int64(quotient)
}

// compareProducts compares a * b with c * d, none of them negative, without overflow.
func compareProducts(a, b, c, d int64) int {
	leftHigh, leftLow := bits.Mul64(uint64(a), uint64(b))
	rightHigh, rightLow := bits.Mul64(uint64(c), uint64(d))
	return cmp.Or(cmp.Compare(leftHigh, rightHigh), cmp.Compare(leftLow, rightLow))
}
