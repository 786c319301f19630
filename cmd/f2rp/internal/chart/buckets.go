package chart

import (
	"fmt"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/plain"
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

// bucketWidth is the time that each of the buckets covers.
func (a axis) bucketWidth() int64 { return (a.high-a.low)/bucketCount + 1 }

// bucketOf returns the index of the bucket that holds a time on the axis.
func (a axis) bucketOf(time int64) int { return int((time - a.low) / a.bucketWidth()) }

func (g *gantt) emptyBuckets() []bucket {
	var all []bucket
	for from := g.x.low; from <= g.x.high; from += g.x.bucketWidth() {
		all = append(all, bucket{Piece: shop.Piece{Start: from, End: min(from+g.x.bucketWidth(), g.x.high)}})
	}
	return all
}

// spread adds a piece to one row of the buckets that it touches.
func (g *gantt) spread(all []bucket, row int, piece shop.Piece) {
	for i := g.x.bucketOf(piece.Start); i <= g.x.bucketOf(piece.End); i++ {
		all[i].busy[row] += max(0, min(piece.End, all[i].End)-max(piece.Start, all[i].Start))
	}
}

// buckets draws a schedule too large for its jobs to be told apart: how busy
// each machine is in each stretch of time, and the range of the pool.
func (g *gantt) buckets() {
	all := g.emptyBuckets()
	for _, j := range g.order {
		all[g.x.bucketOf(g.schedule[j].Start())].starts++
		for _, m := range constraint.Machines {
			for _, piece := range *m.Pieces(&g.schedule[j]) {
				g.spread(all, int(m), piece)
			}
		}
	}
	for _, w := range waits(g.in, g.schedule, g.order, g.levels) {
		g.spread(all, 2, w.Piece)
	}
	g.measureRange(all)
	for _, b := range all {
		g.drawBucket(b)
	}
	g.legend = append(g.legend, key{`<rect class="load" width="16" height="12"/>`, "share of the time busy"}, g.waitKey())
	g.drawPoolRange(all)
}

// measureRange notes in each bucket the least and the most that the pool holds.
func (g *gantt) measureRange(all []bucket) {
	level, next := g.in.InitialResource, 0
	for i := range all {
		b := &all[i]
		for b.least, b.most = level, level; next < len(g.levels) && g.levels[next].Time < b.End; next++ {
			level = g.levels[next].Units
			b.least, b.most = min(b.least, level), max(b.most, level)
		}
	}
}

func (g *gantt) drawPoolRange(all []bucket) {
	var least, most []step
	for _, b := range all {
		least, most = append(least, step{b.Start, b.least}), append(most, step{b.Start, b.most})
	}
	lower := g.stairs(g.pool, least)
	g.shape("polyline", "line", lower)
	slices.Reverse(lower)
	g.shape("polygon", "area", append(g.stairs(g.pool, most), lower...))
	g.explain(key{`<rect class="area" width="16" height="12"/>`, "range of " + g.thePool()})
}

func (g *gantt) drawBucket(b bucket) {
	if b.End == b.Start {
		return
	}
	var shares [3]float64
	for row, busy := range b.busy {
		crews := constraint.CrewsOn(g.in, constraint.Machine(row%2))
		shares[row] = min(1, float64(busy)/float64(b.End-b.Start)/float64(crews))
	}
	units := g.in.ResourceScale.Format
	tip := fmt.Sprintf("%s: %s\n%s busy %s, waiting %s\n%s busy %s\n%s %s to %s",
		g.span(b.Piece), plain.Count(b.starts, "start"),
		g.machine(constraint.M1), plain.Percent(shares[0]), plain.Percent(shares[2]),
		g.machine(constraint.M2), plain.Percent(shares[1]),
		g.resource(), units(b.least), units(b.most))
	g.group("", tip, func() {
		for _, m := range constraint.Machines {
			g.rect("load", b.Start, b.End, g.laneY(m)+g.laneHeight(m)*(1-shares[m]), g.laneHeight(m)*shares[m])
		}
		height := g.laneHeight(constraint.M1)
		g.rect("wait", b.Start, b.End, g.laneY(constraint.M1)+height*max(0, 1-shares[0]-shares[2]), height*shares[2])
		g.rect("spot", b.Start, b.End, g.laneTop, g.poolBottom-g.laneTop)
	})
}
