package shopio

import (
	"fmt"
	"slices"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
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

// rounder rounds numbers to a scale, and remarks on each that changes.
type rounder struct {
	scale  shop.Scale
	remark input.Remark
}

func roundingTo(scale shop.Scale, what string) rounder {
	return rounder{scale, input.Remark(fmt.Sprintf("%s were rounded to %s, the most that fit the limit of 2^53",
		what, plain.Count(int(scale), "decimal place")))}
}

func (r rounder) round(value literal.Decimal, file *input.File, line int32, field string) literal.Decimal {
	if value.Places <= r.scale {
		return value
	}
	file.Remark(r.remark, int(line), field)
	return value.Round(r.scale)
}

// round rounds the times, and apart from them the amounts of resource, to as many decimal places as their totals allow.
func (d *draft) round() {
	const p, q, alpha, beta = 0, 1, 2, 3
	c := &d.constraints
	exactTimes, exactAmounts := d.exactPlaces()
	allTimes, allAmounts := c.places()

	times := roundingTo(finestScale(exactTimes, max(d.places(p), allTimes), func(scale shop.Scale) bool {
		return d.timesFit(scale, d.total(p, scale)+d.total(q, scale))
	}), "times")
	d.roundPair(p, times)
	for t := range c.times {
		if t.value.Places() > times.scale {
			t.value = literal.NumberTime(times.round(t.value.Number(), d.fileOf(t.key), t.line, t.key.String()))
		}
	}

	amounts := roundingTo(finestScale(exactAmounts, max(d.places(alpha), allAmounts, d.pool.Places), func(scale shop.Scale) bool {
		return max(d.total(alpha, scale), d.supply(scale)+d.total(beta, scale)) <= shop.MaxTotal
	}), "amounts")
	d.roundPair(alpha, amounts)
	d.pool = amounts.round(d.pool, d.file.File, 0, poolKey)
	for i, delivery := range c.deliveries {
		c.deliveries[i].amount = amounts.round(delivery.amount, d.file.File, delivery.time.line, "amount")
	}

	costs := rounder{6, "computed late costs were rounded to 6 decimal places"}
	for i, cost := range c.lateCosts {
		if cost.value.IsComputed() {
			c.lateCosts[i].value = costs.round(cost.value, d.source, cost.line, lateCostKey)
		}
	}
}

// exactPlaces returns the longest fractions that are never rounded: those that a person typed, outside a table of jobs.
func (d *draft) exactPlaces() (time, resource shop.Scale) {
	keep := func(most *shop.Scale, value literal.Decimal) {
		if !value.IsComputed() {
			*most = max(*most, value.Places)
		}
	}
	keep(&resource, d.pool)
	for _, delivery := range d.constraints.deliveries {
		keep(&resource, delivery.amount)
	}
	for t := range d.constraints.times {
		if t.key >= nowKey || d.table == nil {
			keep(&time, t.value.Number())
		}
	}
	for j := 0; j < len(d.jobs) && d.table == nil; j++ {
		for c, most := range [...]*shop.Scale{&time, &time, &resource, &resource} {
			if d.details[j].places[c] > *most {
				keep(most, d.value(j, c))
			}
		}
	}
	return time, resource
}

// timesFit reports whether some work, and the times of the constraints with it, fit the limit at a scale.
func (d *draft) timesFit(scale shop.Scale, work int64) bool {
	timeline := timeline.Of(shop.Instance{Calendar: d.calendar, TimeScale: scale})
	for t := range d.constraints.times {
		if ticks, _, _ := timeline.Read(t.value.Round(scale), t.key.role()); ticks > t.key.latest(work) {
			return false
		}
	}
	return work <= shop.MaxTotal
}

// supply sums the pool and the deliveries. It stops once the sum is past the limit.
func (d *draft) supply(scale shop.Scale) int64 {
	sum, _ := d.pool.Round(scale).At(scale)
	for i := 0; i < len(d.constraints.deliveries) && sum <= shop.MaxTotal; i++ {
		units, _ := d.constraints.deliveries[i].amount.Round(scale).At(scale)
		sum += units
	}
	return sum
}

// roundPair rounds a quantity and the next one.
func (d *draft) roundPair(first int, r rounder) {
	for j := range d.jobs {
		for c := first; c <= first+1; c++ {
			if d.details[j].places[c] > r.scale {
				value := r.round(d.value(j, c), d.source, d.details[j].line, quantities[c])
				*quantity(&d.jobs[j], c), d.details[j].places[c] = value.Units, value.Places
			}
		}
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
func (r *scheduleReader) roundPieces() {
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
	times := roundingTo(scale, "times")
	for i, p := range r.pieces {
		r.pieces[i].start = times.round(p.start, r.File, p.line, pieceKeys[2*p.machine])
		r.pieces[i].end = times.round(p.end, r.File, p.line, pieceKeys[2*p.machine+1])
	}
}
