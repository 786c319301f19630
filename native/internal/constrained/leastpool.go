package constrained

import (
	"slices"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// This file extends Lemma 1 to precedences, by the rule of Abdel-Wahab and Kameda (1978) for a forest.
//
// Some jobs in a row act as one block: its alpha is the least pool that they need, and its gain the sum of theirs.
// The block with the best key of Lemma 1 may follow its parent at once in some best order, since it can
// change places with whatever lies between them. So the two are joined, until all are joined to the root.

// leastPool returns a supply without which no order gets every job started. Any schedule gives such an order, by
// its starts. It relaxes the precedences to a forest, and does the same on the mirror (Lemma 2).
func (m *Model) leastPool() int64 {
	forwards, _ := m.forestOrder(false)
	backwards, _ := m.forestOrder(true)
	for j := range m.Jobs {
		backwards -= m.Jobs[j].Gain() // from the final pool to the first
	}
	return max(forwards, backwards)
}

// ThriftyOrders returns two orders that keep the precedences, and need a small pool.
// One needs the least if each job has at most one predecessor, and the other if at most one successor.
func (m *Model) ThriftyOrders() [2][]int {
	_, forwards := m.forestOrder(false)
	_, backwards := m.forestOrder(true)
	backwards = m.withPrecedences(backwards, true)
	slices.Reverse(backwards)
	return [2][]int{m.withPrecedences(forwards, false), backwards}
}

// before returns the jobs that must come before one, in the instance or in its mirror.
func (m *Model) before(j int, mirrored bool) []int32 {
	if mirrored {
		return m.Jobs[j].Successors
	}
	return m.Jobs[j].Predecessors
}

// forestOrder returns the least pool and its order, if each job waits only for the one with the greatest loss
// among those before it. A precedence with a job of no length is left out, as it binds only the times.
func (m *Model) forestOrder(mirrored bool) (least int64, order []int) {
	n := len(m.Jobs)
	root := int32(n)
	blocks := make([]shop.Job, n+1) // by their first jobs
	parent, joinedTo, next, last := make([]int32, n+1), make([]int32, n+1), make([]int32, n+1), make([]int32, n+1)
	for j := range root + 1 {
		parent[j], joinedTo[j], last[j] = root, j, j
	}
	for j, job := range m.In.Jobs {
		if blocks[j] = job; mirrored {
			blocks[j].Alpha, blocks[j].Beta = job.Beta, job.Alpha
		}
	}
	gain := func(j int32) int64 { return blocks[j].Beta - blocks[j].Alpha }
	var byKey sim.Queue
	for j := range root {
		for _, other := range m.before(int(j), mirrored) {
			if !m.Jobs[j].Instant() && !m.Jobs[other].Instant() && (parent[j] == root || gain(other) < gain(parent[j])) {
				parent[j] = other
			}
		}
		byKey.Push(sim.Lemma1Key(blocks[j]), j)
	}
	for len(byKey) > 0 {
		key := byKey.First()
		j := byKey.Pop()
		if joinedTo[j] != j || key != sim.Lemma1Key(blocks[j]) {
			continue // the block has changed since
		}
		to := parent[j]
		for ; joinedTo[to] != to; to = joinedTo[to] {
			joinedTo[to] = joinedTo[joinedTo[to]]
		}
		alpha := max(blocks[to].Alpha, blocks[j].Alpha-gain(to))
		blocks[to].Alpha, blocks[to].Beta = alpha, alpha+gain(to)+gain(j)
		joinedTo[j], next[last[to]], last[to] = to, j, last[j]
		if to != root {
			byKey.Push(sim.Lemma1Key(blocks[to]), to)
		}
	}
	for j := root; len(order) < n; {
		j = next[j]
		order = append(order, int(j))
	}
	return blocks[root].Alpha, order
}

// withPrecedences brings forward each job that one before it in an order must wait for.
func (m *Model) withPrecedences(order []int, mirrored bool) (kept []int) {
	isPlaced := make([]bool, len(order))
	var place func(j int)
	place = func(j int) {
		if isPlaced[j] {
			return
		}
		isPlaced[j] = true
		for _, other := range m.before(j, mirrored) {
			place(int(other))
		}
		kept = append(kept, j)
	}
	for _, j := range order {
		place(j)
	}
	return kept
}
