package preempt

// memo remembers the states that have been searched, until its memory is full.
// After that it only stops learning.
type memo struct {
	fronts map[string]*[]int64 // by stages: for each state its time, and the work left of the jobs under way
	bytes  int64               // that it may still take
	state  []int64
	second []bool // by place in state: the work is on M2
}

func newMemo(bytes int64) *memo { return &memo{fronts: map[string]*[]int64{}, bytes: bytes} }

// admit reports whether a state is worth searching, and remembers it if so.
func (m *memo) admit(stages []uint8, left []int64, now int64) bool {
	m.state, m.second = append(m.state[:0], now), append(m.second[:0], false)
	for j, stage := range stages {
		if stage == onFirst || stage == onSecond {
			m.state, m.second = append(m.state, left[j]), append(m.second, stage == onSecond)
		}
	}
	const entryBytes = 100
	front, width := m.fronts[string(stages)], len(m.state)
	if front == nil {
		if m.bytes > 0 {
			m.fronts[string(stages)] = new(append([]int64(nil), m.state...))
			m.bytes -= int64(entryBytes + len(stages) + 8*width)
		}
		return true
	}
	states := *front
	for i := 0; i < len(states); i += width {
		switch old := states[i : i+width]; {
		case m.covers(old, m.state):
			*front = states
			return false
		case m.covers(m.state, old):
			copy(old, states[len(states)-width:])
			states, i = states[:len(states)-width], i-width
		}
	}
	if before := cap(states); m.bytes > 0 {
		states = append(states, m.state...)
		m.bytes -= int64(8 * (cap(states) - before))
	}
	*front = states
	return true
}

// covers reports whether state a can do whatever b can, at the same times: each
// machine can make up its extra work in the time by which a is ahead.
func (m *memo) covers(a, b []int64) bool {
	lead := b[0] - a[0]
	if lead < 0 {
		return false
	}
	var extra1, extra2 int64
	for i := 1; i < len(a); i++ {
		if m.second[i] {
			extra2 += max(0, a[i]-b[i])
		} else {
			extra1 += max(0, a[i]-b[i])
		}
	}
	return max(extra1, extra2) <= lead
}
