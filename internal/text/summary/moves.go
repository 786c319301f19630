package summary

import (
	"cmp"
	"fmt"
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
	w := WordsOf(in, nameWidth)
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

// movesRow sums up how a plan differs from the old one.
func movesRow(in shop.Instance, moves shop.Moves) []string {
	parts := []string{"no job moved"}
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
	return []string{"changes", strings.Join(parts, "; ")}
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
