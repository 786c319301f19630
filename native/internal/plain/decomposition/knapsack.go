package decomposition

import "math"

// knapsack maximises the value of one star after another. Within any set of neighbours it is
// best to give the star's time to those of most weight first, so it takes them in that order.
type knapsack struct {
	*star
	chosen    []piece
	suffixes  []suffixBound // by neighbour
	nodesLeft int
	third     neighbour // the least size and the least demand of any job
	nests     bool      // with preemption: it tells held neighbours from nested ones
	work      int64
}

// takeWork returns the work since it was last asked.
func (k *knapsack) takeWork() (work int64) {
	work, k.work = k.work, 0
	return work
}

// suffixBound limits what a neighbour and all after it can add to a value.
type suffixBound struct {
	value   float64 // sum(weight * length)
	density float64 // max(weight * length / size)
}

// node is a node of the branch and bound: a set of neighbours that may yet grow.
type node struct {
	value  float64
	time   float64 // of the star, not yet overlapped
	room   int64   // left for more sizes
	demand int64
	nested int64 // the largest demand of a nested neighbour
}

// solvePreemptive is for the preemptive mode while all pi are 0. It asks each neighbour only to fit by
// itself, so greedy is optimal. It takes the best whose demands are within a bucket, and
// then repeats below the bucket of the largest of those.
func (k *knapsack) solvePreemptive(s *star) {
	for limit := s.buckets.count - 1; limit >= 0; {
		k.chosen = k.chosen[:0]
		value, time, highest := 0.0, s.length, 0
		for i := 0; i < len(s.neighbours) && time > 0 && s.neighbours[i].weight > 0; i++ {
			nb := &s.neighbours[i]
			if bucket := s.buckets.of(nb.demand); bucket <= limit {
				overlap := min(time, nb.length)
				k.chosen = append(k.chosen, piece{pair: nb.pair, time: overlap})
				value += overlap * nb.weight
				time -= overlap
				highest = max(highest, bucket)
			}
			k.work += 4
		}
		s.offer(highest, value, k.chosen)
		limit = highest - 1
	}
}

// solve is for neighbours that must fit all at once, or else be nested.
// It is a depth-first branch and bound of at most nodeLimit nodes.
func (k *knapsack) solve(s *star, nodeLimit int) {
	k.star = s
	k.nodesLeft = nodeLimit
	k.chosen = k.chosen[:0]
	var after suffixBound
	for i := len(s.neighbours) - 1; i >= 0; i-- {
		nb := &s.neighbours[i]
		if value := nb.weight * nb.length; value > 0 {
			after.value += value
			if value > after.density*float64(nb.size) {
				after.density = min(value/float64(nb.size), math.MaxFloat32)
			}
		}
		k.suffixes[i] = after
	}
	k.branch(node{time: s.length, room: s.room}, 0)
}

// branch tries each neighbour from a position on as the next of a set. Past the node
// limit, the bound of what it leaves out goes into the star's gap.
func (k *knapsack) branch(n node, position int) {
	bucket := k.buckets.of(max(n.demand, n.nested))
	k.offer(bucket, n.value, k.chosen)
	k.nodesLeft--
	k.work += 25
	for ; position < len(k.neighbours); position++ {
		nb := &k.neighbours[position]
		k.work += 4
		if nb.size > n.room && !k.nests {
			continue
		}
		upper := n.value + k.suffixes[position].atMost(n, nb.weight, k.nests)
		if upper <= k.best[bucket].value {
			return
		}
		if k.nodesLeft <= 0 {
			k.gap = max(k.gap, upper-k.best[bucket].value)
			return
		}
		overlap := min(n.time, nb.length)
		with := node{value: n.value + overlap*nb.weight, time: n.time - overlap, room: n.room, demand: n.demand, nested: n.nested}
		added := piece{pair: nb.pair, time: overlap}
		if nb.size <= n.room {
			held := with
			held.room, held.demand = n.room-nb.size, n.demand+nb.demand
			k.extend(held, upper, position, added)
		}
		if !k.nests {
			continue
		}
		if nb.size+k.third.size <= k.room {
			with.nested = max(n.nested, nb.demand+k.third.demand)
			k.extend(with, upper, position, added)
		}
		if nb.nesting < overlap*nb.weight {
			with.value, with.nested, added.pays = with.value-nb.nesting, max(n.nested, nb.demand), true
			k.extend(with, upper-nb.nesting, position, added)
		}
	}
}

// extend branches on a set with one more neighbour, unless its bound is no better than what its bucket has.
func (k *knapsack) extend(n node, upper float64, position int, added piece) {
	if upper > k.best[k.buckets.of(max(n.demand, n.nested))].value {
		k.chosen = append(k.chosen, added)
		k.branch(n, position+1)
		k.chosen = k.chosen[:len(k.chosen)-1]
	}
}

// atMost bounds what neighbours of at most this weight add to a node, by
// min(weight * time, value, density * room). A room of 0 counts as 0.5, so that
// neighbours of size 0, whose density is huge, are not cut off.
func (o suffixBound) atMost(n node, weight float64, nests bool) float64 {
	most := weight * n.time
	if o.value < most {
		most = o.value
	}
	if byRoom := o.density * max(float64(n.room), 0.5); byRoom < most && !nests {
		most = byRoom
	}
	return most
}
