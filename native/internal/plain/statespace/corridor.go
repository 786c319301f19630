package statespace

// A large table is filled whole only now and then, since only that gives a bound. The rounds in
// between fill a corridor around the sampled paths, as in partial pricing. No bound rests on those.
const (
	corridorWork   = 30_000_000 // the least work of a table that is large
	corridorRadius = 1          // in buckets, on each axis
	roundsPerWhole = 6
)

// keepCorridor makes the next filling pass over each bucket that is far from the sampled paths.
func (t *Table) keepCorridor(visited []bucketIndex) {
	t.skipped = make([]bool, len(t.buckets))
	for i := range t.skipped {
		t.skipped[i] = true
	}
	for _, i := range visited {
		for rows := -corridorRadius; rows <= corridorRadius; rows++ {
			for columns := -corridorRadius; columns <= corridorRadius; columns++ {
				for _, phases := range [...]bucketIndex{-1, 0, 1} {
					if near := i + phases*t.perPhase + bucketIndex(rows*t.columns+columns); near >= 0 && int(near) < len(t.skipped) {
						t.skipped[near] = false
					}
				}
			}
		}
	}
}

// nodesIn returns how many nodes of a bucket have a cost in the present filling.
func (t *Table) nodesIn(i bucketIndex) int {
	if t.skipped != nil && t.skipped[i] {
		return 0
	}
	return t.buckets[i].nodes
}
