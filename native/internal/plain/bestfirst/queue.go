package bestfirst

// entry is an open node.
type entry struct {
	key   lowerBound // on the makespan, or in a backward search on the idle time
	layer int32
	node  nodeIndex
}

// before puts the least key first, and of equal keys the state nearest to a schedule.
func (e entry) before(other entry) bool {
	if e.key != other.key {
		return e.key < other.key
	}
	return e.layer > other.layer
}

// queue is a binary heap. That of container/heap would allocate for each entry.
type queue []entry

func (q *queue) push(e entry) {
	*q = append(*q, e)
	heap := *q
	i := len(heap) - 1
	for i > 0 && e.before(heap[(i-1)/2]) {
		heap[i] = heap[(i-1)/2]
		i = (i - 1) / 2
	}
	heap[i] = e
}

func (q *queue) pop() entry {
	heap := *q
	first := heap[0]
	last := len(heap) - 1
	moved := heap[last]
	i := 0
	for child := 1; child < last; child = 2*i + 1 {
		if child+1 < last && heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(moved) {
			break
		}
		heap[i] = heap[child]
		i = child
	}
	heap[i] = moved
	*q = heap[:last]
	return first
}
