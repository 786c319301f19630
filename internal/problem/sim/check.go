package sim

import (
	"cmp"
	"maps"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// Fault is one place where a schedule breaks a rule, as facts without words.
type Fault = constraint.Fault

// Check returns every fault of a schedule, in order of time, in O(n log n) for
// n pieces. A job whose pieces make no sense is reported for that alone,
// and leaves the pool unchecked, since its level is then anybody's guess.
func Check(in shop.Instance, mode shop.Mode, schedule shop.Schedule) []Fault {
	if len(schedule) != len(in.Jobs) {
		return []Fault{{Rule: shop.RuleListed, Job: constraint.NoJob, Other: len(schedule)}}
	}
	c := checker{in: in, mode: mode, schedule: schedule, sound: make([]int, 0, len(schedule))}
	for j := range schedule {
		c.checkJob(j)
	}
	for _, m := range constraint.Machines {
		c.checkCrews(m)
	}
	if mode == shop.Permutation {
		c.checkOneOrder()
	}
	if len(c.sound) == len(schedule) {
		c.checkPool()
	}
	c.faults = constraint.Check(c.faults, in, schedule, c.sound)
	slices.SortStableFunc(c.faults, func(a, b Fault) int { return cmp.Compare(a.Time, b.Time) })
	return c.faults
}

type checker struct {
	in       shop.Instance
	mode     shop.Mode
	schedule shop.Schedule
	sound    []int // jobs with well-formed pieces on both machines
	faults   []Fault
}

func (c *checker) report(fault Fault) { c.faults = append(c.faults, fault) }

func (c *checker) checkJob(j int) {
	timing := c.schedule[j]
	if len(timing.M1) == 0 && len(timing.M2) == 0 {
		c.report(Fault{Rule: shop.RuleListed, Job: j, Missing: true})
		return
	}
	first := c.checkOperation(j, constraint.M1)
	second := c.checkOperation(j, constraint.M2)
	if !first || !second {
		return
	}
	c.sound = append(c.sound, j)
	if ready, start := timing.M1[len(timing.M1)-1].End, timing.M2[0].Start; start < ready {
		c.report(Fault{Rule: shop.RulePrecedence, Job: j, Machine: constraint.M2, Time: start, Amount: ready - start})
	}
}

// checkOperation reports whether the pieces are well formed.
func (c *checker) checkOperation(j int, m constraint.Machine) bool {
	pieces := *m.Pieces(&c.schedule[j])
	if len(pieces) == 0 {
		c.report(Fault{Rule: shop.RuleListed, Job: j, Machine: m})
		return false
	}
	var end, total int64
	for _, piece := range pieces {
		if piece.Start < end || piece.End < piece.Start {
			c.report(Fault{Rule: shop.RulePieces, Job: j, Machine: m, Time: piece.Start, Piece: piece})
			return false
		}
		end, total = piece.End, total+piece.End-piece.Start
	}
	if len(pieces) > 1 && c.mode != shop.Preemptive {
		c.report(Fault{Rule: shop.RulePieces, Job: j, Machine: m, Time: pieces[0].End, Paused: true})
	}
	if excess := total - m.Length(c.in.Jobs[j]); excess != 0 {
		c.report(Fault{Rule: shop.RuleLength, Job: j, Machine: m, Time: pieces[0].Start, Amount: excess})
	}
	return true
}

// checkCrews checks each crew that the schedule names by itself, or else all of a machine's together.
func (c *checker) checkCrews(m constraint.Machine) {
	count := c.in.Constraints.Crews.On(m.Number())
	crewOf := func(j int) int { return *m.Crew(&c.schedule[j]) }
	if !slices.ContainsFunc(c.sound, func(j int) bool { return crewOf(j) != 0 }) {
		c.checkOverlap(m, c.sound, count)
		return
	}
	jobs := map[int][]int{} // by crew
	for _, j := range c.sound {
		if crew := crewOf(j); crew >= 1 && crew <= count || crew == 0 && count == 1 {
			jobs[max(crew, 1)] = append(jobs[max(crew, 1)], j)
		} else {
			c.report(Fault{Rule: shop.RuleCrews, Job: j, Machine: m, Time: (*m.Pieces(&c.schedule[j]))[0].Start, Other: crew})
		}
	}
	for _, crew := range slices.Sorted(maps.Keys(jobs)) {
		c.checkOverlap(m, jobs[crew], 1)
	}
}

// checkOverlap holds some jobs to a number of crews. It keeps that many earlier pieces that
// reach furthest, and compares each piece with the first of those to end. A piece of length
// zero sorts before a longer one that starts with it, so it may touch the ends of another,
// and is caught strictly inside.
func (c *checker) checkOverlap(m constraint.Machine, jobs []int, crews int) {
	type owned struct {
		shop.Piece
		job int
	}
	line := make([]owned, 0, len(jobs))
	for _, j := range jobs {
		for _, piece := range *m.Pieces(&c.schedule[j]) {
			line = append(line, owned{piece, j})
		}
	}
	furthest := make(Queue, min(crews, len(line))) // their ends
	for _, i := range sorted(len(line), func(i int) int64 { return line[i].Start }, func(a, b int) int { return cmp.Compare(line[a].End, line[b].End) }) {
		piece, first := line[i], furthest[0]
		if piece.Start < first.Key {
			shared := min(piece.End, first.Key) - piece.Start
			c.report(Fault{Rule: shop.RuleOverlap, Job: piece.job, Machine: m, Time: piece.Start, Amount: shared, Other: int(first.Job)})
		}
		if piece.End > first.Key {
			furthest.ReplaceFirst(piece.End, int32(piece.job))
		}
	}
}

// checkOneOrder looks for a job that passes another between the machines. Jobs
// that share an instant on M1 may be in either order there.
func (c *checker) checkOneOrder() {
	s := c.schedule
	order := sorted(len(c.sound), func(i int) int64 { return s[c.sound[i]].Start() }, func(a, b int) int {
		x, y := s[c.sound[a]], s[c.sound[b]]
		return cmp.Or(comparePieces(x.M1[0], y.M1[0]), comparePieces(x.M2[0], y.M2[0]))
	})
	for i := 1; i < len(order); i++ {
		if before, j := c.sound[order[i-1]], c.sound[order[i]]; comparePieces(s[j].M2[0], s[before].M2[0]) < 0 {
			c.report(Fault{Rule: shop.RulePermutation, Job: j, Machine: constraint.M2, Time: s[j].M2[0].Start, Other: before})
		}
	}
}
