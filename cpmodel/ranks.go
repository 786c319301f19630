package cpmodel

import "slices"

// A choice of literals can close a positive cycle of difference constraints. CP-SAT does
// not always detect it, and may instead raise the bounds round the cycle, by as little as
// a unit a lap, up to the horizon. So in the pairwise formulation each time has a rank,
// its position among the distinct times of the schedule, and x + gap <= y with gap >= 0
// also posts rank(x) + min(gap, 1) <= rank(y). Ranks are O(n), so a cycle fails in O(n) laps.

// ordered requires early <= late, if all of onlyIf are true.
func (m *model) ordered(early, late term, onlyIf ...literal) {
	m.builder.ordered(early, late, onlyIf...)
	earlyRank, earlyIsRanked := m.ranks[early.variable]
	lateRank, lateIsRanked := m.ranks[late.variable]
	if gap := early.offset - late.offset; earlyIsRanked && lateIsRanked && gap >= 0 {
		m.builder.ordered(earlyRank.plus(min(gap, 1)), lateRank, onlyIf...)
	}
}

// orderedIfSafe is ordered for an implied constraint. Ranks cannot follow
// one with gap < 0, so a model with ranks leaves that out.
func (m *model) orderedIfSafe(early, late term, onlyIf ...literal) {
	if m.ranks == nil || early.offset >= late.offset {
		m.ordered(early, late, onlyIf...)
	}
}

// rankTimes gives a rank to each variable that is the start or the end of an operation's work.
func (m *model) rankTimes() {
	var variables []int32
	var hinted []int64
	for _, task := range m.operations {
		for _, o := range task {
			variables = append(variables, o.workStart.variable, o.end.variable)
			hinted = append(hinted, m.hinted[o.workStart.variable], m.hinted[o.end.variable])
		}
	}
	variables = slices.Compact(variables) // without preemption, an end is its start plus a constant
	slices.Sort(hinted)
	hinted = slices.Compact(hinted)
	m.ranks = make(map[int32]term, len(variables))
	for _, variable := range variables {
		hint, _ := slices.BinarySearch(hinted, m.hinted[variable])
		m.ranks[variable] = m.integer("", 0, int64(len(variables)-1), int64(hint))
	}
	for _, task := range m.operations {
		for _, o := range task {
			if o.workStart.variable != o.end.variable {
				m.ordered(o.workStart.plus(o.length), o.end)
			}
		}
	}
}
