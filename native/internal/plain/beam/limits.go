package beam

import "math"

// limits are the caps and thresholds of a search. None affects whether its claims
// are true, and tests shrink them so that small cases reach every path.
type limits struct {
	// A pass at least this wide is split into shards, and uses every worker.
	parallelWidth int
	shardWidth    int   // the least, in such a pass
	shardMemory   int64 // the least that a pass needs to be split
	// In a pass narrower than this, a state seldom meets one that covers it.
	thinningWidth int
	// overdraft is the memory that a pass may take beyond its limit, so that it can run under any.
	overdraft int64

	// A long queue gives M2 far too many choices to list. A narrow pass takes so
	// many ways for each job, and no pass spends more than patience on one state.
	// Each unit of that work may take a byte, so with less memory the patience
	// falls, down to leastPatience. What is left out counts as dropped.
	ways          int
	patience      int64
	leastPatience int64

	closingDepth int // the most jobs that a closing looks at
	endingDepth  int // the most for which it remembers which jobs they are
	endings      int // how many sets of so many jobs it remembers

	hashMask uint32 // the bits of a hash that count
}

var defaultLimits = limits{
	parallelWidth: 1024,
	shardWidth:    128,
	shardMemory:   4 << 20,
	thinningWidth: 64,
	overdraft:     256 << 10,
	ways:          64,
	patience:      200_000_000,
	leastPatience: 4 << 20,
	closingDepth:  12,
	endingDepth:   4,
	endings:       48,
	hashMask:      math.MaxUint32,
}
