package transition

// This file is the enumerator's backtracking over the queue for M2.

// choices returns the range of positions in the queue that M2 may choose from.
func (e *Enumerator) choices() (first, end int) {
	if e.Permutation {
		return len(e.begun), min(len(e.begun)+1, len(e.taken))
	}
	e.work += int64(len(e.taken))
	return 0, len(e.taken)
}

// worthTrying reports whether the job at a position still waits, and is the first
// that does among those of its length.
func (e *Enumerator) worthTrying(position int) bool {
	if e.taken[position] {
		return false
	}
	return position == 0 || e.taken[position-1] || !e.sameLength(e.from.Waiting[position-1], e.from.Waiting[position])
}

// begin gives M2 the job at a position.
func (e *Enumerator) begin(position int) Class {
	index := e.from.Waiting[position]
	e.taken[position] = true
	e.begun = append(e.begun, index)
	e.current.Backlog -= e.Classes[index].Q
	return e.Classes[index]
}

// undo takes back the last begin.
func (e *Enumerator) undo(position int) {
	e.taken[position] = false
	e.begun = e.begun[:len(e.begun)-1]
	e.current.Backlog += e.Classes[e.from.Waiting[position]].Q
}

// stalled counts a choice, and reports whether the choices since the last transition
// outnumber the queue, so that it pays to look ahead. A permutation leaves no choice.
func (e *Enumerator) stalled() bool {
	e.backtracks++
	return e.backtracks > len(e.taken) && !e.Permutation
}

// splitQueue looks at the jobs that still wait. It returns the sums of q and beta over
// those from the position split on, and the largest q and beta of those before it.
func (e *Enumerator) splitQueue(split int) (ahead, passed Class) {
	e.work += int64(10 * len(e.taken))
	for position, taken := range e.taken {
		if taken {
			continue
		}
		class := e.Classes[e.from.Waiting[position]]
		if position >= split {
			ahead.Q += class.Q
			ahead.Beta += class.Beta
		} else {
			passed.Q = max(passed.Q, class.Q)
			passed.Beta = max(passed.Beta, class.Beta)
		}
	}
	return ahead, passed
}
