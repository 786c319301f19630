package bestfirst

import (
	"cmp"

	"example.com/f2rp/internal/problem/sim"
)

// walker tries the ways from a state to the next layer or lull, one stint at a time.
// It changes the state as it goes, and puts it back.
//
// Take any way to finish from the state. Each exchange below keeps it feasible,
// ends it no later, and leaves each machine with no less work done at any time.
// Each lowers the sum of the operations' end times, or keeps it and settles a
// tie, so they cannot go on for ever. What is left keeps to all of these rules:
//
//  1. A machine does not idle while a job under way has work for it. That work
//     could be done sooner.
//  2. Of those jobs, it runs the one that will leave it first. Two pieces in the
//     other order can trade places. So M2 changes jobs only when one leaves M1 or
//     M2, and M1 only when one leaves it or starts.
//  3. A job takes its alpha when it first runs. It has no use for it before.
//  4. A job that starts while M1 idles, or that interrupts another, did not fit in
//     the pool just before. Otherwise it could start sooner: by rule 2 it leaves M1
//     before the job that it interrupts. So it starts when a job leaves M2.
//  5. M2 does not run a job that another outranks: see [walker.outranked].
//  6. If two jobs in a row end on M2, and no job starts or leaves M1 between the
//     start of the first and the end of the second, the first is not the longer.
//     They can trade places, since nobody uses the first one's beta.
//  7. Equal jobs start in the order of their indices. They can trade names.
//
// Rules 4 and 6 look back, but never past the state that the walk began from. So
// the ways on from a state do not depend on the way to it, as dominance needs.
type walker struct {
	*state
	trail []stint // since the first state

	// scanned is called for each pass over the jobs, so that work can be counted.
	scanned func()
	// arrive is called in each state that the walk ends in. It may call expand.
	arrive func()
	// stopped ends the walk with ways untried. Either of the two may set it.
	stopped bool
}

// expand walks from a state in which M1 is free to choose.
func (w *walker) expand() {
	interrupted := false
	for j := range jobIndex(len(w.jobs)) {
		if w.progress[j].stage == onM1 {
			interrupted = true
			w.chooseSecond(j, 0)
		}
	}
	if !interrupted { // rule 1
		w.chooseSecond(none, 0)
	}
	w.startEach(0)
}

// startEach tries each job that fits in the pool, has an alpha of leastAlpha or
// more, and leaves the others feasible by Lemma 1.
func (w *walker) startEach(leastAlpha int64) {
	w.scanned()
	filter := sim.NewFilter(w.settled)
	before := w.moment
	for j := range jobIndex(len(w.jobs)) {
		if w.progress[j].stage != ahead {
			continue
		}
		job := &w.jobs[j]
		feasible := filter.Admits(job.Alpha, job.Beta)
		if !feasible || job.Alpha > w.level || job.Alpha < leastAlpha || w.hasEqualAhead(j) {
			continue
		}
		w.take(j)
		w.chooseSecond(j, 0)
		w.moment = before
		w.progress[j] = progress{stage: ahead}
		if w.stopped {
			return
		}
	}
}

// hasEqualAhead reports whether job j must wait for an equal one, by rule 7.
func (w *walker) hasEqualAhead(j jobIndex) bool {
	return j > 0 && w.progress[j-1].stage == ahead && w.jobs[j-1] == w.jobs[j]
}

// chooseSecond tries each job on M2 while M1 runs first. If M1 goes on as in the
// last stint, previous is how long that took. Otherwise it is zero.
func (w *walker) chooseSecond(first jobIndex, previous int64) {
	if w.stopped {
		return
	}
	untilFirstEnds := int64(never)
	if first != none {
		untilFirstEnds = w.progress[first].left
	}
	if untilFirstEnds == 0 {
		w.run(first, none, 0)
		return
	}
	w.scanned()
	waiting := false
	for second := range jobIndex(len(w.jobs)) {
		if w.stopped {
			return
		}
		if w.progress[second].stage != onM2 {
			continue
		}
		waiting = true
		left := w.progress[second].left
		shouldHaveGoneFirst := left <= untilFirstEnds && left < previous // rule 6
		if !shouldHaveGoneFirst && !w.outranked(second) {
			w.run(first, second, min(left, untilFirstEnds))
		}
	}
	if !waiting && first != none { // rule 1
		w.run(first, none, untilFirstEnds)
	}
}

// outranked reports whether another job on M2 has no more work left than job j,
// and no smaller beta. Of two that tie in both, the lower index outranks.
//
// If j were to end first, the other could take the earliest of the time that the
// two get. It would give back as much as j did, no later, and j would end when
// the other did.
func (w *walker) outranked(j jobIndex) bool {
	w.scanned()
	for other := range jobIndex(len(w.jobs)) {
		if w.progress[other].stage != onM2 {
			continue
		}
		shorter := cmp.Compare(w.progress[j].left, w.progress[other].left)
		richer := cmp.Compare(w.jobs[other].Beta, w.jobs[j].Beta)
		if shorter >= 0 && richer >= 0 && (shorter > 0 || richer > 0 || other < j) {
			return true
		}
	}
	return false
}

// run makes a stint that ends an operation, walks on, and takes the stint back.
func (w *walker) run(first, second jobIndex, time int64) {
	before := w.moment
	var firstBefore, secondBefore progress
	if first != none {
		firstBefore = w.progress[first]
		w.work(first, time)
	}
	if second != none {
		secondBefore = w.progress[second]
		w.work(second, time)
	}
	w.now += time
	w.trail = append(w.trail, stint{first: first, second: second, end: w.now})

	if w.layer > before.layer || w.underWay == 0 {
		w.arrive()
	} else {
		w.chooseSecond(first, time)   // rule 2
		w.startEach(before.level + 1) // rule 4
	}

	w.trail = w.trail[:len(w.trail)-1]
	w.moment = before
	if first != none {
		w.progress[first] = firstBefore
	}
	if second != none {
		w.progress[second] = secondBefore
	}
}
