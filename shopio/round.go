package shopio

import (
	"fmt"
	"slices"

	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/internal/input/timeline"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

// finestScale returns the most decimal places, from least to most, at which something fits, or else least.
func finestScale(least, most shop.Scale, fits func(shop.Scale) bool) shop.Scale {
	scale := max(least, min(most, shop.MaxScale))
	for scale > least && !fits(scale) {
		scale--
	}
	return scale
}

// noteRounding tells of the numbers that were rounded, if any were.
func noteRounding(table *tabular.Table, count int, what string, scale shop.Scale) {
	if count > 0 {
		table.Note(fmt.Sprintf("%s rounded to %s, the most that fit the limit of 2^53",
			plain.Count(count, what), plain.Count(int(scale), "decimal place")))
	}
}

// round rounds a table's times, and apart from them its amounts of resource, to as
// many decimal places as their totals allow. The pool is never rounded.
// Nor is anything else that a TOML or JSON file gives beside the table.
func (d *draft) round() {
	const p, q, alpha, beta = 0, 1, 2, 3
	c := &d.constraints
	beside := *c
	beside.jobTimes = nil
	exactTimes, exactAmounts := beside.places()
	allTimes, _ := c.places()

	scale := finestScale(exactTimes, max(d.places(p), allTimes), func(scale shop.Scale) bool {
		return d.timesFit(scale, d.total(p, scale)+d.total(q, scale))
	})
	noteRounding(d.table, d.roundPair(p, scale)+c.roundJobTimes(scale), "time", scale)

	scale = finestScale(max(d.pool.Places, exactAmounts), d.places(alpha), func(scale shop.Scale) bool {
		return max(d.total(alpha, scale), d.supply(scale)+d.total(beta, scale)) <= shop.MaxTotal
	})
	noteRounding(d.table, d.roundPair(alpha, scale), "amount", scale)
}

// timesFit reports whether some work, and the times of the constraints with it, fit the limit at a scale.
func (d *draft) timesFit(scale shop.Scale, work int64) bool {
	timeline := timeline.Of(shop.Instance{Calendar: d.calendar, TimeScale: scale})
	for t := range d.constraints.times {
		if ticks, _ := timeline.Ticks(t.value.Round(scale), t.key.role()); ticks > t.key.latest(work) {
			return false
		}
	}
	return work <= shop.MaxTotal
}

// supply sums the pool and the deliveries. It stops once the sum is past the limit.
func (d *draft) supply(scale shop.Scale) int64 {
	sum, _ := d.pool.At(scale)
	for i := 0; i < len(d.constraints.deliveries) && sum <= shop.MaxTotal; i++ {
		units, _ := d.constraints.deliveries[i].amount.At(scale)
		sum += units
	}
	return sum
}

// roundPair rounds a quantity and the next one, and counts the numbers that change.
func (d *draft) roundPair(first int, scale shop.Scale) (rounded int) {
	for j := range d.jobs {
		for c := first; c <= first+1; c++ {
			if d.details[j].places[c] > scale {
				value := d.value(j, c).Round(scale)
				*quantity(&d.jobs[j], c), d.details[j].places[c] = value.Units, value.Places
				rounded++
			}
		}
	}
	return rounded
}

func (c *typedConstraints) roundJobTimes(scale shop.Scale) (rounded int) {
	for i := range c.jobTimes {
		if t := &c.jobTimes[i]; t.value.Places() > scale {
			t.value = t.value.Round(scale)
			rounded++
		}
	}
	return rounded
}

// total sums a quantity, rounded to a scale. It stops once the sum is past the limit.
func (d *draft) total(c int, scale shop.Scale) (sum int64) {
	for j := 0; j < len(d.jobs) && sum <= shop.MaxTotal; j++ {
		units, _ := d.value(j, c).Round(scale).At(scale)
		sum += units
	}
	return sum
}

// roundPieces rounds the times of a schedule's table to as many places as they and the instance allow.
func (r *scheduleReader) roundPieces(table *tabular.Table) {
	var most shop.Scale
	for _, p := range r.pieces {
		most = max(most, p.start.Places, p.end.Places)
	}
	load1, load2 := r.Instance.Loads()
	work := literal.Decimal{Units: load1 + load2, Places: r.Instance.TimeScale}
	scale := finestScale(work.Places, most, func(scale shop.Scale) bool {
		fits := func(d literal.Decimal) bool {
			_, ok := d.Round(scale).At(scale)
			return ok
		}
		overflows := func(p typedPiece) bool { return !fits(p.start) || !fits(p.end) }
		return fits(work) && !slices.ContainsFunc(r.pieces, overflows)
	})
	rounded := 0
	for i := range r.pieces {
		for _, time := range []*literal.Decimal{&r.pieces[i].start, &r.pieces[i].end} {
			if time.Places > scale {
				*time = time.Round(scale)
				rounded++
			}
		}
	}
	noteRounding(table, rounded, "time", scale)
}
