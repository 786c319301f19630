package annealing

// change rearranges the places from low to high in one order. It is nothing if high is below low.
type change struct {
	low, high int
	// rotation is how many jobs go from the front of those places to the back.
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

// stretch is jobs that a change keeps in order, at the new places from first up to end.
type stretch struct {
	first, end int
	offset     int // their old place less their new one
}

// stretches are the two that a change may have between its ends, and the one after it.
type stretches [lastStretch + 1]stretch

const lastStretch = 2

// stretches returns those of an order of n jobs. Some may be empty.
func (ch change) stretches(n int) stretches {
	after := stretch{first: ch.high + 1, end: n}
	switch {
	case ch.high < ch.low:
		return stretches{lastStretch: after}
	case ch.rotation == 0:
		return stretches{1: {first: ch.low + 1, end: ch.high}, lastStretch: after}
	default:
		seam := ch.high + 1 - ch.rotation
		return stretches{{ch.low, seam, ch.rotation}, {seam, ch.high + 1, ch.low - seam}, after}
	}
}

// stretches returns those of both orders. A change on M2 alone disturbs M1 up to the same place.
func (mv *move) stretches(n int) (on1, on2 stretches) {
	on1, on2 = mv[0].stretches(n), mv[1].stretches(n)
	if mv[0].high < mv[0].low {
		on1[lastStretch].first = on2[lastStretch].first
	}
	return on1, on2
}
