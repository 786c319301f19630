package sim

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// Check returns every fault of a schedule, in order of time, in O(n log n) for
// n pieces. A job whose pieces make no sense is reported for that alone,
// and leaves the pool unchecked, since its level is then anybody's guess.
func Check(in shop.Instance, mode shop.Mode, schedule shop.Schedule) []shop.Fault {
	if len(schedule) != len(in.Jobs) {
		return []shop.Fault{{
			Rule:    shop.RuleListed,
			Message: fmt.Sprintf("the schedule has %d jobs, and the instance has %d", len(schedule), len(in.Jobs)),
		}}
	}
	c := checker{words: words{in: in}, mode: mode, schedule: schedule, sound: make([]int, 0, len(schedule))}
	for j := range schedule {
		c.checkJob(j)
	}
	c.checkMachine(1)
	c.checkMachine(2)
	if mode == shop.Permutation {
		c.checkOneOrder()
	}
	if len(c.sound) == len(schedule) {
		c.checkPool()
	}
	if in.Constrained() {
		c.checkConstraints()
	}
	slices.SortStableFunc(c.faults, func(a, b shop.Fault) int { return cmp.Compare(a.Time, b.Time) })
	return c.faults
}

type checker struct {
	words
	mode     shop.Mode
	schedule shop.Schedule
	sound    []int // jobs with well-formed pieces on both machines
	faults   []shop.Fault
}

// report records a fault of job j. The message continues after the job's id.
func (c *checker) report(rule shop.Rule, j, machine int, time, amount int64, message string) {
	id := c.in.JobID(j)
	c.faults = append(c.faults, shop.Fault{Rule: rule, JobID: id, Machine: machine, Time: time, Amount: amount, Message: id + " " + message})
}

func (c *checker) pieces(j, machine int) []shop.Piece {
	if machine == 1 {
		return c.schedule[j].M1
	}
	return c.schedule[j].M2
}

func (c *checker) checkJob(j int) {
	timing := c.schedule[j]
	if len(timing.M1) == 0 && len(timing.M2) == 0 {
		c.report(shop.RuleListed, j, 0, 0, 0, "is missing from the schedule")
		return
	}
	first := c.checkOperation(j, 1, c.in.Jobs[j].P)
	second := c.checkOperation(j, 2, c.in.Jobs[j].Q)
	if !first || !second {
		return
	}
	c.sound = append(c.sound, j)
	if ready, start := timing.M1[len(timing.M1)-1].End, timing.M2[0].Start; start < ready {
		c.report(shop.RulePrecedence, j, 2, start, ready-start,
			fmt.Sprintf("starts on %s %s, %s before it ends on %s",
				c.machine(2), summary.At(c.start(start)), c.span(ready-start), c.machine(1)))
	}
}

// checkOperation reports whether the pieces are well formed.
func (c *checker) checkOperation(j, machine int, length int64) bool {
	pieces := c.pieces(j, machine)
	if len(pieces) == 0 {
		c.report(shop.RuleListed, j, machine, 0, 0, "never runs on "+c.machine(machine))
		return false
	}
	var end, total int64
	for _, piece := range pieces {
		if piece.Start < end || piece.End < piece.Start {
			c.report(shop.RulePieces, j, machine, piece.Start, 0, fmt.Sprintf(
				"runs on %s from %s to %s; pieces run forwards, one after another, %s",
				c.machine(machine), c.start(piece.Start), c.end(piece.End), since(c.start(0))))
			return false
		}
		end, total = piece.End, total+piece.End-piece.Start
	}
	if len(pieces) > 1 && c.mode != shop.Preemptive {
		c.report(shop.RulePieces, j, machine, pieces[0].End, 0,
			fmt.Sprintf("is interrupted on %s %s, which only the preemptive mode allows",
				c.machine(machine), summary.At(c.start(pieces[0].End))))
	}
	if total != length {
		c.report(shop.RuleLength, j, machine, pieces[0].Start, total-length,
			fmt.Sprintf("runs for %s on %s %s, but needs %s",
				c.span(total), c.machine(machine), since(c.start(pieces[0].Start)), c.span(length)))
	}
	return true
}

// checkMachine compares each piece with the earlier one that reaches furthest.
// A piece of length zero sorts before a longer one that starts with it, so it
// may touch the ends of another, and is caught strictly inside.
func (c *checker) checkMachine(machine int) {
	type owned struct {
		shop.Piece
		job int
	}
	line := make([]owned, 0, len(c.sound))
	for _, j := range c.sound {
		for _, piece := range c.pieces(j, machine) {
			line = append(line, owned{piece, j})
		}
	}
	var furthest owned
	for _, i := range sorted(len(line), func(i int) int64 { return line[i].Start }, func(a, b int) int { return cmp.Compare(line[a].End, line[b].End) }) {
		piece := line[i]
		if piece.Start < furthest.End {
			shared := min(piece.End, furthest.End) - piece.Start
			other, name, start := c.in.JobID(furthest.job), c.machine(machine), c.start(piece.Start)
			message := fmt.Sprintf("overlaps %s on %s for %s %s", other, name, c.span(shared), since(start))
			if shared == 0 {
				message = fmt.Sprintf("needs %s for an instant %s, in the middle of %s", name, summary.At(start), other)
			}
			c.report(shop.RuleOverlap, piece.job, machine, piece.Start, shared, message)
		}
		if piece.End > furthest.End {
			furthest = piece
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
			start := s[j].M2[0].Start
			c.report(shop.RulePermutation, j, 2, start, 0,
				fmt.Sprintf("follows %s on %s but goes before it on %s, %s",
					c.in.JobID(before), c.machine(1), c.machine(2), summary.At(c.start(start))))
		}
	}
}

func (c *checker) checkPool() {
	supply := constraint.SupplyOf(c.in)
	var gained int64 // all that was given back, less all that was taken
	for event := range poolEvents(c.in, c.schedule, c.sound) {
		job := c.in.Jobs[event.job]
		if event.kind != gives {
			if level := supply.At(event.time) + gained; job.Alpha > 0 && level < job.Alpha {
				c.faults = append(c.faults, c.shortage(event.job, event.time, level))
			}
			gained -= job.Alpha
		}
		if event.kind != takes {
			gained += job.Beta
		}
	}
}
