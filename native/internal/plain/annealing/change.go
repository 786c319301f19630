package annealing

import "example.com/f2rp/internal/problem/constraint"

// change rearranges the positions from low to high in one order. It is nothing if high is below low.
type change struct {
	low, high int
	// rotation is how many jobs go from the front of those positions to the back.
	// If it is zero, the jobs at the two ends trade places.
	rotation int
}

// move is a change to each order.
type move [2]change

// unchanged is no change to an order of n jobs.
func unchanged(n int) change { return change{low: n, high: -1} }

// shifting moves the block of jobs at from so that it passes the job at to, outside it.
func shifting(from, length, to int) change {
	if to < from {
		return change{low: to, high: from + length - 1, rotation: from - to}
	}
	return change{low: from, high: to, rotation: length}
}

func swapping(i, k int) change { return change{low: min(i, k), high: max(i, k)} }

// apply makes the change. It needs spare room for half the order.
func (ch change) apply(order, spare []int32) {
	if ch.high < ch.low {
		return
	}
	span := order[ch.low : ch.high+1]
	front, back := ch.rotation, len(span)-ch.rotation
	switch {
	case front == 0:
		span[0], span[len(span)-1] = span[len(span)-1], span[0]
	case front <= back:
		copy(spare, span[:front])
		copy(span, span[front:])
		copy(span[back:], spare)
	default:
		copy(spare, span[front:])
		copy(span[back:], span[:front])
		copy(span[:back], spare)
	}
}

func (ch change) inverse() change {
	if ch.rotation > 0 {
		ch.rotation = ch.high + 1 - ch.low - ch.rotation
	}
	return ch
}

// block is a run of jobs that a change keeps in order, at the new positions from first up to end.
type block struct {
	first, end int
	offset     int // their old position less their new one
}

// blocks are the two that a change may have between its ends, and the one after it.
type blocks [lastBlock + 1]block

const lastBlock = 2

// blocks returns those of an order of n jobs. Some may be empty.
func (ch change) blocks(n int) blocks {
	after := block{first: ch.high + 1, end: n}
	switch {
	case ch.high < ch.low:
		return blocks{lastBlock: after}
	case ch.rotation == 0:
		return blocks{1: {first: ch.low + 1, end: ch.high}, lastBlock: after}
	default:
		breakpoint := ch.high + 1 - ch.rotation
		return blocks{{ch.low, breakpoint, ch.rotation}, {breakpoint, ch.high + 1, ch.low - breakpoint}, after}
	}
}

// blocks returns those of both orders. A change on M2 alone disturbs M1 up to the same position.
func (mv *move) blocks(n int) (on1, on2 blocks) {
	on1, on2 = mv[constraint.M1].blocks(n), mv[constraint.M2].blocks(n)
	if mv[constraint.M1].high < mv[constraint.M1].low {
		on1[lastBlock].first = on2[lastBlock].first
	}
	return on1, on2
}
