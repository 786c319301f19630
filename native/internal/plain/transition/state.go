package transition

// MachineState is the state of the two machines at a moment when M1 is free.
type MachineState struct {
	Free1   int64        // when M1 is free: the time of the state
	Free2   int64        // when M2 is free: later than Free1 if it is running, else equal
	Level   int64        // of the pool at Free1
	Running ClassIndex   // what M2 runs, or Idle
	Waiting []ClassIndex // the queue for M2: by arrival in the permutation mode, else sorted
}

// Held returns the units that the jobs under way have yet to give back.
func (m *Model) Held(ms *MachineState) int64 {
	var held int64
	if ms.Running != Idle {
		held = m.Classes[ms.Running].Beta
	}
	for _, class := range ms.Waiting {
		held += m.Classes[class].Beta
	}
	return held
}

// Backlog returns the work that waits for M2, without the job that it is running.
func (m *Model) Backlog(ms *MachineState) int64 {
	var backlog int64
	for _, class := range ms.Waiting {
		backlog += m.Classes[class].Q
	}
	return backlog
}

// FinishRunning lets M1 wait until M2 has ended the job that it is running.
func (m *Model) FinishRunning(ms *MachineState) {
	ms.Level += m.Classes[ms.Running].Beta
	ms.Free1 = ms.Free2
	ms.Running = Idle
}

// Advance lets time pass while no job can start, since the pool holds less than
// leastAlpha, and M2 has no choice to make. Every schedule does the same from this
// state or is later, and more states are equal afterwards.
// It appends the classes that M2 ran from the queue to ran.
func (m *Model) Advance(ms *MachineState, leastAlpha int64, ran []ClassIndex) []ClassIndex {
	if ms.Level < leastAlpha && ms.Running != Idle {
		m.FinishRunning(ms)
	}
	count := 0
	for ms.Level < leastAlpha && m.onlyChoice(ms.Waiting[count:]) {
		class := m.Classes[ms.Waiting[count]]
		ms.Free1 += class.Q
		ms.Free2 = ms.Free1
		ms.Level += class.Beta
		count++
	}
	if count > 0 {
		ran = append(ran, ms.Waiting[:count]...)
		ms.Waiting = ms.Waiting[:copy(ms.Waiting, ms.Waiting[count:])]
	}
	return ran
}

// onlyChoice reports whether the head of a queue is the only job that M2 may run next.
func (m *Model) onlyChoice(queue []ClassIndex) bool {
	return len(queue) > 0 && (m.Permutation || m.sameLength(queue[0], queue[len(queue)-1]))
}

// sameLength reports whether two classes have the same q. Of such jobs in a sorted
// queue the first dominates: they can swap on M2, and it has the largest beta.
func (m *Model) sameLength(a, b ClassIndex) bool { return m.Classes[a].Q == m.Classes[b].Q }

// MayRunNext reports whether an idle M2 need try the job at a position in its queue.
func (m *Model) MayRunNext(queue []ClassIndex, position int) bool {
	return position == 0 || !m.Permutation && !m.sameLength(queue[position-1], queue[position])
}

// Copy makes ms equal to source, with a queue of its own, and returns ms.
func (ms *MachineState) Copy(source *MachineState) *MachineState {
	room := ms.Waiting[:0]
	*ms = *source
	ms.Waiting = room
	ms.Waiting = append(ms.Waiting, source.Waiting...)
	return ms
}
