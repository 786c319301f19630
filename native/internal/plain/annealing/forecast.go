package annealing

// Most moves are bad, and show it within a few jobs. So a trial gives up when
// its idle time so far, plus the idle time that the current schedule has in the
// blocks ahead, is already too long. That is a heuristic: it may miss a good move,
// but it can never accept a bad one.
//
// It leaves out the idle time that the move may well remove: that of the first
// jobs after each breakpoint between blocks, and that of the next jobs of the trial.
const (
	breakpointJobs = 6
	nextJobs       = 4
)

// forecast is the idle time that a trial expects after each of its blocks on M1.
type forecast struct {
	after [lastBlock + 1]perMachine
}

func (f *forecast) prepare(e *evaluator, on1 *blocks) {
	n := len(e.jobs)
	if on1[lastBlock].first+breakpointJobs < n {
		// What the machines idle once M1 has started its last job.
		f.after[lastBlock] = perMachine{e.makespan, e.makespan}.minus(e.checkpoints[n].ends())
	}
	for k := lastBlock; k > 0; k-- {
		f.after[k-1] = f.after[k].plus(e.idleAhead(&on1[k], 0))
	}
}

// idleAhead returns the idle time that a trial at a position expects in the rest of a block.
func (e *evaluator) idleAhead(s *block, position int) perMachine {
	first := max(position+nextJobs, s.first+breakpointJobs)
	if first >= s.end {
		return perMachine{}
	}
	return e.checkpoints[s.end+s.offset].ends().minus(e.checkpoints[first+s.offset].ends())
}
