package beam

import "math"

// limits are the caps and thresholds of a search. None affects whether its bounds
// are valid, and tests shrink them so that small cases reach every path.
type limits struct {
	// A run at least this wide is split into shards, and uses every worker.
	parallelWidth int
	shardWidth    int   // the least, in such a run
	shardMemory   int64 // the least that a run needs to be split
	// In a run narrower than this, a state seldom meets one that dominates it.
	filterWidth int
	// overdraft is the memory that a run may take beyond its limit, so that it can run under any.
	overdraft int64

	// A long queue gives M2 far too many choices to list. A narrow run takes maxTransitions
	// for each job, and no run spends more than workLimit on one state. Each unit of that
	// work may take a byte, so with less memory the limit falls, down to minWorkLimit.
	// What is left out counts as discarded.
	maxTransitions int
	workLimit      int64
	minWorkLimit   int64

	tailDepth int // the most jobs that a tail bound looks at

	hashMask uint32 // the bits of a hash that count
}

var defaultLimits = limits{
	parallelWidth:  1024,
	shardWidth:     128,
	shardMemory:    4 << 20,
	filterWidth:    64,
	overdraft:      256 << 10,
	maxTransitions: 64,
	workLimit:      200_000_000,
	minWorkLimit:   4 << 20,
	tailDepth:      12,
	hashMask:       math.MaxUint32,
}
