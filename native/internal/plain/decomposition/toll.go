package decomposition

import "math/bits"

// road is the stretch from a small pool up to the capacity, which the gains of
// the jobs cover exactly once. Each unit of it has a toll, never less than the
// unit before, so a job pays least for the lowest place that it can take.
type road struct {
	from   int64
	length int64
	shift  int // the toll is constant over sections that are 2^shift long

	tolls  []float64 // by section, for each unit
	before []float64 // by section, for all units before it
}

func newRoad(from, capacity int64) road {
	const mostBits = 6
	r := road{from: from, length: capacity - from}
	r.shift = max(0, bits.Len64(uint64(r.length))-mostBits)
	r.tolls = make([]float64, r.length>>r.shift+1)
	r.before = make([]float64, len(r.tolls))
	return r
}

// upTo returns the toll for the first so many units.
func (r *road) upTo(units int64) float64 {
	section := units >> r.shift
	return r.before[section] + r.tolls[section]*float64(units-section<<r.shift)
}

// toll returns the toll for the stretch of some length that ends at a mark.
func (r *road) toll(mark, length int64) float64 {
	return r.upTo(mark-r.from) - r.upTo(mark-r.from-length)
}

// cover adds to each section's count the share of it that lies in such a stretch, times sign.
func (r *road) cover(counts []float64, mark, length int64, sign float64) {
	end := mark - r.from
	for at := end - length; at < end; {
		section := at >> r.shift
		next := min(end, (section+1)<<r.shift)
		counts[section] += sign * float64(next-at) / float64(int64(1)<<r.shift)
		at = next
	}
}

// level makes the tolls rise from zero to at most highest, by pooling the
// neighbours that are out of order, and sums them.
func (r *road) level(highest float64) {
	var room [1 << 7]struct {
		mean  float64
		count int
	}
	pools := room[:0]
	for _, toll := range r.tolls {
		pools = pools[:len(pools)+1]
		last := len(pools) - 1
		pools[last].mean, pools[last].count = toll, 1
		for ; last > 0 && pools[last-1].mean > pools[last].mean; last-- {
			low, high := &pools[last-1], pools[last]
			low.count += high.count
			low.mean += (high.mean - low.mean) * float64(high.count) / float64(low.count)
			pools = pools[:last]
		}
	}
	section, sum := 0, 0.0
	for _, pool := range pools {
		for range pool.count {
			r.tolls[section] = min(pool.mean-pools[0].mean, highest)
			r.before[section] = sum
			sum += r.tolls[section] * float64(int64(1)<<r.shift)
			section++
		}
	}
}
