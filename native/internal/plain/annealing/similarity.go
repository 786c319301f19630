package annealing

import (
	"math"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// The measures by which two jobs can be similar.
const (
	similarInAll   = iota // they can trade places with little effect
	similarAtStart        // they suit the same job before them
	similarAtEnd          // they suit the same job after them
	similarities
)

// similarity is an order of the jobs in which neighbours are mostly similar.
type similarity struct {
	jobs []int32 // by rank
	rank []int32 // by job
}

type column func(shop.Job) int64

func newSimilarities(jobs []shop.Job) [similarities]similarity {
	p := func(job shop.Job) int64 { return job.P }
	q := func(job shop.Job) int64 { return job.Q }
	alpha := func(job shop.Job) int64 { return job.Alpha }
	beta := func(job shop.Job) int64 { return job.Beta }
	return [similarities]similarity{
		similarInAll:   newSimilarity(jobs, alpha, p, q),
		similarAtStart: newSimilarity(jobs, alpha, p),
		similarAtEnd:   newSimilarity(jobs, beta, q),
	}
}

// newSimilarity sorts the jobs along a Z-order curve through two or three columns:
// by a key that takes its bits from each column in turn.
func newSimilarity(jobs []shop.Job, columns ...column) similarity {
	const bits = 10
	// spread has the bits of a value, with room between them for the other columns.
	var spread [1 << bits]int64
	for value := 1; value < len(spread); value++ {
		spread[value] = spread[value/2]<<len(columns) | int64(value%2)
	}
	lows, scales := make([]int64, len(columns)), make([]float64, len(columns))
	for c, value := range columns {
		low, high := int64(math.MaxInt64), int64(math.MinInt64)
		for _, job := range jobs {
			low, high = min(low, value(job)), max(high, value(job))
		}
		lows[c], scales[c] = low, float64(len(spread)-1)/float64(max(1, high-low))
	}
	key := func(job shop.Job) (key int64) {
		for c, value := range columns {
			key = key<<1 | spread[int(float64(value(job)-lows[c])*scales[c])]
		}
		return key
	}
	l := similarity{jobs: make([]int32, len(jobs)), rank: make([]int32, len(jobs))}
	for rank, j := range sim.Order(jobs, key) {
		l.jobs[rank], l.rank[j] = int32(j), int32(rank)
	}
	return l
}
