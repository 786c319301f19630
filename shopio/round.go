package shopio

import (
	"fmt"
	"slices"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/plain"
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

func roundingNote(count int, what string, scale shop.Scale) string {
	return fmt.Sprintf("%s rounded to %s, the most that fit the limit of 2^53",
		plain.Count(count, what), plain.Count(int(scale), "decimal place"))
}

// round rounds a table's times, and apart from them its amounts of resource, to as
// many decimal places as their totals allow. The pool is never rounded.
func (d *draft) round() {
	const p, q, alpha, beta = 0, 1, 2, 3
	d.roundPair("time", p, 0, func(scale shop.Scale) bool {
		return d.total(p, scale)+d.total(q, scale) <= shop.MaxTotal
	})
	d.roundPair("amount", alpha, d.pool.Places, func(scale shop.Scale) bool {
		pool, _ := d.pool.At(scale)
		return max(d.total(alpha, scale), pool+d.total(beta, scale)) <= shop.MaxTotal
	})
}

// roundPair rounds a quantity and the next one.
func (d *draft) roundPair(what string, first int, least shop.Scale, fits func(shop.Scale) bool) {
	scale := finestScale(least, d.places(first), fits)
	rounded := 0
	for j := range d.jobs {
		for c := first; c <= first+1; c++ {
			if d.details[j].places[c] > scale {
				value := d.value(j, c).Round(scale)
				*quantity(&d.jobs[j], c), d.details[j].places[c] = value.Units, value.Places
				rounded++
			}
		}
	}
	if rounded > 0 {
		d.table.Note(roundingNote(rounded, what, scale))
	}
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
func (r *scheduleReader) roundPieces(table *input.Table) {
	var most shop.Scale
	for _, p := range r.pieces {
		most = max(most, p.start.Places, p.end.Places)
	}
	load1, load2 := r.Instance.Loads()
	work := input.Decimal{Units: load1 + load2, Places: r.Instance.TimeScale}
	scale := finestScale(work.Places, most, func(scale shop.Scale) bool {
		fits := func(d input.Decimal) bool {
			_, ok := d.Round(scale).At(scale)
			return ok
		}
		overflows := func(p typedPiece) bool { return !fits(p.start) || !fits(p.end) }
		return fits(work) && !slices.ContainsFunc(r.pieces, overflows)
	})
	rounded := 0
	for i := range r.pieces {
		for _, time := range []*input.Decimal{&r.pieces[i].start, &r.pieces[i].end} {
			if time.Places > scale {
				*time = time.Round(scale)
				rounded++
			}
		}
	}
	if rounded > 0 {
		table.Note(roundingNote(rounded, "time", scale))
	}
}
