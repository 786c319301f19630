package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

// Moves returns a header and a row for each job that moved, with how much later it
// runs. Of more than limit jobs it returns those that moved most, and how many it hides.
func Moves(in shop.Instance, moves shop.Moves, limit int) (rows [][]string, hidden int) {
	moved := moves.Moved
	if len(moved) > limit {
		moved = slices.Clone(moved)
		slices.SortStableFunc(moved, func(a, b shop.Move) int { return cmp.Compare(distance(b), distance(a)) })
		moved, hidden = moved[:limit], len(moved)-limit
	}
	shift := func(by int64) string {
		if by > 0 {
			return "+" + in.TimeScale.Format(by)
		}
		return in.TimeScale.Format(by)
	}
	w := WordsOf(in, NameWidth)
	rows = [][]string{{"moved", w.Machine(constraint.M1) + " start", w.Machine(constraint.M2) + " start", "end"}}
	for _, move := range moved {
		rows = append(rows, []string{jobName(in, move.Job), shift(move.M1Start), shift(move.M2Start), shift(move.End)})
	}
	return rows, hidden
}

// distance is the furthest that any time of a job has moved, either way.
func distance(move shop.Move) int64 {
	return max(move.M1Start, -move.M1Start, move.M2Start, -move.M2Start, move.End, -move.End)
}

// movesRows sum up how a plan differs from the old one, and what the old order would have cost.
func movesRows(in shop.Instance, r shop.Result) [][]string {
	rows := [][]string{{"changes", Changes(in, r)}}
	if len(r.Moves.Moved) == 0 || shortestFound(r) < r.Makespan {
		return rows
	}
	old := r.Moves.OldOrder
	switch {
	case old == nil:
		return append(rows, []string{"old order", "no longer works; --stable 2% accepts a plan up to 2% longer, if it moves less"})
	case old.LateCost > r.LateCost:
		return append(rows, []string{"old order", fmt.Sprintf("would have a late cost of %s, and take %s; --stable moves less, but never costs more",
			in.LateCostScale().Format(old.LateCost), Span(in, old.Makespan))})
	case old.Makespan <= r.Makespan:
		return append(rows, []string{"old order", "would take no longer; --stable accepts a longer plan, if it moves less"})
	}
	share := math.Ceil(1000*float64(old.Makespan-r.Makespan)/float64(max(1, r.Makespan))) / 10
	return append(rows, []string{"old order", fmt.Sprintf("would take %s longer, and move the starts by %s in all; --stable %g%% accepts that",
		Span(in, old.Makespan-r.Makespan), Span(in, old.Movement), min(share, 99))})
}

// shortestFound is below the makespan if a longer plan was chosen because it moves less.
func shortestFound(r shop.Result) int64 {
	if len(r.History) == 0 {
		return r.Makespan
	}
	return min(r.Makespan, r.History[len(r.History)-1].Makespan)
}

// Changes sums up how a plan that was made again differs from the old one.
func Changes(in shop.Instance, r shop.Result) string {
	moves, parts := r.Moves, []string{"no job moved"}
	if len(moves.Moved) > 0 {
		furthest := slices.MaxFunc(moves.Moved, func(a, b shop.Move) int { return cmp.Compare(distance(a), distance(b)) })
		parts[0] = fmt.Sprintf("%s moved, by up to %s", plain.Count(len(moves.Moved), "job"), Span(in, distance(furthest)))
	}
	if len(moves.Begun) > 0 {
		parts = append(parts, fmt.Sprintf("%d had begun", len(moves.Begun)))
	}
	if len(moves.Added) > 0 {
		parts = append(parts, "new: "+someJobs(in, moves.Added))
	}
	if moves.Movement > 0 {
		parts = append(parts, "the starts moved by "+Span(in, moves.Movement)+" in all")
	}
	if longer := r.Makespan - shortestFound(r); longer > 0 {
		parts = append(parts, "to move less, the plan is "+Span(in, longer)+" longer than the shortest found")
	}
	return strings.Join(parts, "; ")
}

// someJobs names the first few of a list of jobs, and counts the rest.
func someJobs(in shop.Instance, jobs []int) string {
	const most = 3
	var names []string
	for _, j := range jobs[:min(len(jobs), most)] {
		names = append(names, jobName(in, j))
	}
	list := strings.Join(names, ", ")
	if len(jobs) > most {
		list += fmt.Sprintf(" and %d more", len(jobs)-most)
	}
	return list
}
