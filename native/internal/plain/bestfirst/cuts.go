package bestfirst

import (
	"cmp"
	"math/bits"
	"slices"

	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/shop"
)

// mostAnchors keeps the cut bound linear in the number of jobs.
const mostAnchors = 48

// cuts is what the cut bound keeps from call to call.
type cuts struct {
	riders   []rider // by falling toll for each unit of size
	anchored []bool  // by jobIndex
	rooms    []int64 // rising
	free     []int64 // what is left of each room
}

// rider is a job as the cut bound sees it, when it is not an anchor.
type rider struct {
	job  jobIndex
	size int64 // above zero
	toll int64 // min(p, q)
}

func newCuts(jobs []shop.Job) cuts {
	c := cuts{anchored: make([]bool, len(jobs))}
	for j, job := range jobs {
		if bound.Size(job) > 0 {
			c.riders = append(c.riders, rider{job: jobIndex(j), size: bound.Size(job), toll: min(job.P, job.Q)})
		}
	}
	slices.SortFunc(c.riders, func(a, b rider) int { return compareProducts(b.toll, a.size, a.toll, b.size) })
	return c
}

// cutBound takes the largest jobs of the rest as anchors, as long as no two of them
// fit in the capacity. So they are under way one after another.
//
// Cut the schedule between each anchor and the next, so that each part holds one.
// In a part, count the work of M1 until the anchor leaves it, and that of M2 from
// then on. The part lasts at least that long, and the count includes the anchor's
// p and q. Any other job that lies within the part either leaves M1 before the
// anchor does, and adds its p, or reaches M2 after it, and adds its q. So it pays
// a toll of min(p, q), unless it rides over a cut by being under way there.
//
// The bound is the anchors' work, and the tolls that no choice of jobs at the
// cuts can avoid. It holds in every mode, and for any choice of anchors.
// Some job must not be done.
func (b *bounder) cutBound() lowerBound {
	n := len(b.loads)
	smallest := n - 1
	for smallest > 0 && n-smallest < mostAnchors && b.loads[smallest-1].Size+b.loads[smallest].Size > b.capacity {
		smallest--
	}
	return lowerBound(b.now + b.anchoredLength(smallest))
}

// anchoredLength is the cut bound of the rest, whose jobs from smallest on are the anchors.
//
// A cut may be anywhere from the end of one anchor to the start of the next. Put
// each against the anchor on its far side from the smallest. Every anchor but the
// smallest is then under way at one cut, and leaves the others there a room of
// the capacity less its size.
func (b *bounder) anchoredLength(smallest int) int64 {
	c := &b.cuts
	var length, allRoom int64
	c.rooms = c.rooms[:0]
	for i := len(b.loads) - 1; i >= smallest; i-- {
		length += b.loads[i].P + b.loads[i].Q
		c.anchored[b.rest[i]] = true
		if i > smallest {
			room := b.capacity - b.loads[i].Size
			c.rooms = append(c.rooms, room)
			allRoom += room
		}
	}
	allRoom -= b.roomLostToOrder(b.rest[smallest+1:])
	length += b.leastTolls(max(0, allRoom))
	for _, j := range b.rest[smallest:] {
		c.anchored[j] = false
	}
	return length
}

// roomLostToOrder returns how much the rooms beside some anchors fall short in all.
//
// The capacity counts on every gain and on no loss. But of two anchors, the
// earlier lacks the gain of the later, and the later bears the loss of the earlier.
func (b *bounder) roomLostToOrder(anchors []jobIndex) int64 {
	var lost int64
	for i, one := range anchors {
		x := b.netGain(one)
		for _, other := range anchors[:i] {
			y := b.netGain(other)
			oneFirst := max(0, y) + max(0, -x)
			otherFirst := max(0, x) + max(0, -y)
			lost += min(oneFirst, otherFirst)
		}
	}
	return lost
}

// netGain returns beta less alpha for a job of the rest.
func (b *bounder) netGain(j jobIndex) int64 {
	if b.progress[j].stage == ahead {
		return b.jobs[j].Beta - b.jobs[j].Alpha
	}
	return b.jobs[j].Beta
}

// leastTolls returns what the jobs ahead must pay, if those at the cuts fit in the
// rooms and take no more than allRoom together.
//
// It lets a job spread over all rooms that could hold it whole, and pay for the
// part that finds no place. A room that holds a job holds every smaller one, so the
// greedy choice is best: the highest toll for each unit of size goes first, into
// the smallest rooms that it may use.
func (b *bounder) leastTolls(allRoom int64) int64 {
	c := &b.cuts
	c.free = append(c.free[:0], c.rooms...)
	var tolls int64
	for _, r := range c.riders {
		if b.progress[r.job].stage != ahead || c.anchored[r.job] {
			continue
		}
		unplaced := r.size
		for i := 0; i < len(c.rooms) && unplaced > 0 && allRoom > 0; i++ {
			if c.rooms[i] >= r.size {
				placed := min(unplaced, c.free[i], allRoom)
				unplaced -= placed
				c.free[i] -= placed
				allRoom -= placed
			}
		}
		tolls += share(r.toll, unplaced, r.size)
	}
	return tolls
}

// share returns amount * part / whole, rounded down, for a part of at most the whole.
func share(amount, part, whole int64) int64 {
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
