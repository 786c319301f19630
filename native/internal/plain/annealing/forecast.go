package annealing

// Most moves are bad, and show it within a few jobs. So a trial gives up when
// its idle time so far, plus the idle time that the current schedule has in the
// stretches ahead, is already too long. That is a guess: it may miss a good move,
// but it can never accept a bad one.
//
// It leaves out the idle time that the move may well remove: that of the first
// jobs after each seam, and that of the next jobs of the trial.
const (
	seamJobs = 6
	nextJobs = 4
)

// forecast is the idle time that a trial expects after each of its stretches on M1.
type forecast struct {
	after [lastStretch + 1]outlook
}

func (f *forecast) prepare(c *chain, on1 *stretches) {
	n := len(c.slots)
	if on1[lastStretch].first+seamJobs < n {
		// What the machines idle once M1 has started its last job.
		f.after[lastStretch] = outlook{c.makespan, c.makespan}.minus(c.marks[n].ends())
	}
	for k := lastStretch; k > 0; k-- {
		f.after[k-1] = f.after[k].plus(c.idleAhead(&on1[k], 0))
	}
}

// idleAhead returns the idle time that a trial at a place expects in the rest of a stretch.
func (c *chain) idleAhead(s *stretch, place int) outlook {
	first := max(place+nextJobs, s.first+seamJobs)
	if first >= s.end {
		return outlook{}
	}
	return c.marks[s.end+s.offset].ends().minus(c.marks[first+s.offset].ends())
}
