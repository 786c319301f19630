package chart

import (
	"fmt"
	"slices"

	"example.com/f2rp/internal/plain"
	"example.com/f2rp/shop"
)

const bucketCount = 400

// bucket sums up a stretch of time.
type bucket struct {
	shop.Piece
	busy        [3]int64 // M1, M2, and M1 waiting for the pool
	least, most int64    // in the pool
	starts      int
}

// buckets draws a schedule too large for its jobs to be told apart: how busy
// each machine is in each stretch of time, and the range of the pool.
func (g gantt) buckets() {
	width := (g.x.high-g.x.low)/bucketCount + 1
	var all []bucket
	for from := g.x.low; from <= g.x.high; from += width {
		all = append(all, bucket{Piece: shop.Piece{Start: from, End: min(from+width, g.x.high)}})
	}
	spread := func(row int, piece shop.Piece) {
		for i := (piece.Start - g.x.low) / width; i <= (piece.End-g.x.low)/width; i++ {
			all[i].busy[row] += max(0, min(piece.End, all[i].End)-max(piece.Start, all[i].Start))
		}
	}
	for _, j := range g.order {
		all[(g.schedule[j].Start()-g.x.low)/width].starts++
		for machine, pieces := range [2][]shop.Piece{g.schedule[j].M1, g.schedule[j].M2} {
			for _, piece := range pieces {
				spread(machine, piece)
			}
		}
	}
	for _, w := range waits(g.in, g.schedule, g.order, g.levels) {
		spread(2, w.Piece)
	}
	var least, most []step
	level, next := g.in.InitialResource, 0
	for _, b := range all {
		for b.least, b.most = level, level; next < len(g.levels) && g.levels[next].Time < b.End; next++ {
			level = g.levels[next].Units
			b.least, b.most = min(b.least, level), max(b.most, level)
		}
		least, most = append(least, step{b.Start, b.least}), append(most, step{b.Start, b.most})
		g.drawBucket(b)
	}
	lower := g.stairs(g.pool, least)
	g.shape("polyline", "line", lower)
	slices.Reverse(lower)
	g.shape("polygon", "area", append(g.stairs(g.pool, most), lower...))
	g.legend = append(g.legend, key{`<rect class="load" width="16" height="12"/>`, "share of the time busy"}, waitKey,
		key{`<rect class="area" width="16" height="12"/>`, "range of the pool"})
}

func (g gantt) drawBucket(b bucket) {
	if b.End == b.Start {
		return
	}
	var shares [3]float64
	for row, busy := range b.busy {
		shares[row] = min(1, float64(busy)/float64(b.End-b.Start))
	}
	time, units := g.in.TimeScale.Format, g.in.ResourceScale.Format
	tip := fmt.Sprintf("%s-%s: %s\nM1 busy %s, waiting %s\nM2 busy %s\npool %s to %s", time(b.Start), time(b.End), plain.Count(b.starts, "start"),
		plain.Percent(shares[0]), plain.Percent(shares[2]), plain.Percent(shares[1]), units(b.least), units(b.most))
	g.group("", tip, func() {
		for machine := range 2 {
			g.rect("load", b.Start, b.End, laneY(machine)+laneHeight*(1-shares[machine]), laneHeight*shares[machine])
		}
		g.rect("wait", b.Start, b.End, laneY(0)+laneHeight*max(0, 1-shares[0]-shares[2]), laneHeight*shares[2])
		g.rect("spot", b.Start, b.End, laneTop, poolBottom-laneTop)
	})
}
