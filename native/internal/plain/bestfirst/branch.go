package bestfirst

import (
	"cmp"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
)

// brancher enumerates the successors of a state, one segment at a time. It changes the
// state as it goes, and restores it.
//
// The branching rules rest on exchange arguments. Take any completion of the state. Each
// exchange below keeps it feasible, ends it no later, and leaves each machine with no less
// work done at any time. Each lowers the sum of the operations' end times, or keeps it and
// breaks a tie, so they cannot go on for ever. What is left keeps to all of these rules:
//
//  1. A machine does not idle while a job under way has work for it. That work
//     could be done sooner.
//  2. Of those jobs, it runs the one that will leave it first. Two pieces in the
//     other order can trade places. So M2 changes jobs only when one leaves M1 or
//     M2, and M1 only when one leaves it or starts.
//  3. A job takes its alpha when it first runs. It has no use for it before.
//  4. A job that starts while M1 idles, or that preempts another, did not fit in
//     the pool just before. Otherwise it could start sooner: by rule 2 it leaves M1
//     before the job that it preempts. So it starts when a job leaves M2.
//  5. M2 does not run a job while another has no more work left and no smaller beta:
//     see [brancher.hasBetterRival].
//  6. If two jobs in a row end on M2, and no job starts or leaves M1 between the
//     start of the first and the end of the second, the first is not the longer.
//     They can trade places, since nobody uses the first one's beta.
//  7. Equal jobs start in the order of their indices. They can trade names.
//
// Rules 4 and 6 look back, but never past the state that is being expanded. So the
// successors of a state do not depend on the path to it, as dominance needs.
type brancher struct {
	*state
	path []segment // from the node that is being expanded

	// scanned is called for each loop over the jobs, so that work can be counted.
	scanned func()
	// arrive is called in each successor. It may call expand.
	arrive func()
	// stopped ends the enumeration early. Either function may set it.
	stopped bool
}

// expand enumerates the successors of a state in which M1 is free to choose.
func (b *brancher) expand() {
	interrupted := false
	for j := range jobIndex(len(b.jobs)) {
		if b.progress[j].status == onM1 {
			interrupted = true
			b.branchOnM2(j, 0)
		}
	}
	if !interrupted { // rule 1
		b.branchOnM2(none, 0)
	}
	b.branchOnStarts(0)
}

// branchOnStarts tries each job that fits in the pool, has an alpha of leastAlpha or
// more, and leaves the others feasible by Lemma 1.
func (b *brancher) branchOnStarts(leastAlpha int64) {
	b.scanned()
	filter := sim.NewFilter(b.settled)
	before := b.moment
	for j := range jobIndex(len(b.jobs)) {
		if b.progress[j].status != unstarted {
			continue
		}
		job := &b.jobs[j]
		feasible := filter.Admits(job.Alpha, job.Beta)
		if !feasible || job.Alpha > b.level || job.Alpha < leastAlpha || b.hasEqualUnstarted(j) {
			continue
		}
		b.take(j)
		b.branchOnM2(j, 0)
		b.moment = before
		b.progress[j] = progress{status: unstarted}
		if b.stopped {
			return
		}
	}
}

// hasEqualUnstarted reports whether job j must wait for an equal one, by rule 7.
func (b *brancher) hasEqualUnstarted(j jobIndex) bool {
	return j > 0 && b.progress[j-1].status == unstarted && b.jobs[j-1] == b.jobs[j]
}

// branchOnM2 tries each job on M2 while M1 runs the job first. If M1 goes on as in the
// last segment, previous is how long that took. Otherwise it is zero.
func (b *brancher) branchOnM2(first jobIndex, previous int64) {
	if b.stopped {
		return
	}
	untilM1Ends := constraint.Never
	if first != none {
		untilM1Ends = b.progress[first].left
	}
	if untilM1Ends == 0 {
		b.run(first, none, 0)
		return
	}
	b.scanned()
	waiting := false
	for second := range jobIndex(len(b.jobs)) {
		if b.stopped {
			return
		}
		if b.progress[second].status != onM2 {
			continue
		}
		waiting = true
		left := b.progress[second].left
		shouldHaveGoneFirst := left <= untilM1Ends && left < previous // rule 6
		if !shouldHaveGoneFirst && !b.hasBetterRival(second) {
			b.run(first, second, min(left, untilM1Ends))
		}
	}
	if !waiting && first != none { // rule 1
		b.run(first, none, untilM1Ends)
	}
}

// hasBetterRival reports whether another job k on M2 has left(k) <= left(j) and
// beta(k) >= beta(j). If both are ties, the lower index is the better.
//
// If j were to end first, k could take the earliest of the time that the two get. It
// would give back as much as j did, no later, and j would end when k did.
func (b *brancher) hasBetterRival(j jobIndex) bool {
	b.scanned()
	for other := range jobIndex(len(b.jobs)) {
		if b.progress[other].status != onM2 {
			continue
		}
		shorter := cmp.Compare(b.progress[j].left, b.progress[other].left)
		richer := cmp.Compare(b.jobs[other].Beta, b.jobs[j].Beta)
		if shorter >= 0 && richer >= 0 && (shorter > 0 || richer > 0 || other < j) {
			return true
		}
	}
	return false
}

// run adds a segment that ends an operation, branches on, and takes the segment back.
func (b *brancher) run(first, second jobIndex, time int64) {
	before := b.moment
	var firstBefore, secondBefore progress
	if first != none {
		firstBefore = b.progress[first]
		b.work(first, time)
	}
	if second != none {
		secondBefore = b.progress[second]
		b.work(second, time)
	}
	b.now += time
	b.path = append(b.path, segment{m1: first, m2: second, end: b.now})

	if b.layer > before.layer || b.underWay == 0 {
		b.arrive()
	} else {
		b.branchOnM2(first, time)          // rule 2
		b.branchOnStarts(before.level + 1) // rule 4
	}

	b.path = b.path[:len(b.path)-1]
	b.moment = before
	if first != none {
		b.progress[first] = firstBefore
	}
	if second != none {
		b.progress[second] = secondBefore
	}
}
