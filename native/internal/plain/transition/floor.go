package transition

// Floor is the state of the two machines at a moment when M1 is free.
type Floor struct {
	Free1   int64        // when M1 is free: the moment of the floor
	Free2   int64        // when M2 is free: later than Free1 if it is running, else equal
	Level   int64        // of the pool at Free1
	Running ClassIndex   // what M2 runs, or Idle
	Waiting []ClassIndex // the queue for M2: in order of arrival with one order, else sorted
}

// Held returns the units that the jobs under way have yet to give back.
func (m *Model) Held(f *Floor) int64 {
	var held int64
	if f.Running != Idle {
		held = m.Classes[f.Running].Beta
	}
	for _, class := range f.Waiting {
		held += m.Classes[class].Beta
	}
	return held
}

// Backlog returns the work that waits for M2, without the job that it is running.
func (m *Model) Backlog(f *Floor) int64 {
	var backlog int64
	for _, class := range f.Waiting {
		backlog += m.Classes[class].Q
	}
	return backlog
}

// FinishRunning lets M1 wait until M2 has ended the job that it is running.
func (m *Model) FinishRunning(f *Floor) {
	f.Level += m.Classes[f.Running].Beta
	f.Free1 = f.Free2
	f.Running = Idle
}

// Settle lets time pass for as long as no job can start, since the pool holds
// less than leastAlpha, and M2 has no choice to make. Every schedule does the
// same from this floor or is later, and more floors look alike afterwards.
// It appends the classes that M2 ran from the queue to ran.
func (m *Model) Settle(f *Floor, leastAlpha int64, ran []ClassIndex) []ClassIndex {
	if f.Level < leastAlpha && f.Running != Idle {
		m.FinishRunning(f)
	}
	count := 0
	for f.Level < leastAlpha && m.onlyChoice(f.Waiting[count:]) {
		class := m.Classes[f.Waiting[count]]
		f.Free1 += class.Q
		f.Free2 = f.Free1
		f.Level += class.Beta
		count++
	}
	if count > 0 {
		ran = append(ran, f.Waiting[:count]...)
		f.Waiting = f.Waiting[:copy(f.Waiting, f.Waiting[count:])]
	}
	return ran
}

// onlyChoice reports whether the head of a queue is the only job that M2 may run next.
func (m *Model) onlyChoice(queue []ClassIndex) bool {
	return len(queue) > 0 && (m.OneOrder || m.sameLength(queue[0], queue[len(queue)-1]))
}

// sameLength reports whether two classes take equally long on M2. Of such jobs
// in a sorted queue only the first need be tried: they can trade places on M2,
// and the first gives back the most.
func (m *Model) sameLength(a, b ClassIndex) bool { return m.Classes[a].Q == m.Classes[b].Q }

// MayRunNext reports whether an idle M2 need try the job at a place in its queue.
func (m *Model) MayRunNext(queue []ClassIndex, place int) bool {
	return place == 0 || !m.OneOrder && !m.sameLength(queue[place-1], queue[place])
}

// Copy makes f equal to source, with a queue of its own, and returns f.
func (f *Floor) Copy(source *Floor) *Floor {
	room := f.Waiting[:0]
	*f = *source
	f.Waiting = room
	f.Waiting = append(f.Waiting, source.Waiting...)
	return f
}
