package report

import (
	"io"
	"maps"
	"slices"
	"strconv"

	"example.com/f2rp/internal/text/plain"
)

const subsolversNote = "Sums over the runs in which a subsolver did anything. Work is deterministic time, about a nanosecond a unit. " +
	"States are nodes expanded, moves tried or bounds evaluated. Improvements are better schedules and higher bounds. " +
	"On several threads, CP-SAT reports only a part of its states."

// bySubsolver sums the counters of each solver's runs. Runs stored by earlier releases have none.
func (r *Report) bySubsolver() table {
	type sum struct{ runs, work, states, improvements int64 }
	t := table{title: "By subsolver", note: subsolversNote, align: "llrrrr"}
	t.rows = [][]string{{"solver", "subsolver", "runs", "work", "states", "improvements"}}
	for _, solver := range r.solvers {
		sums := map[string]sum{}
		for _, run := range r.runsOf[solver] {
			for _, s := range run.subsolvers {
				old := sums[s.Name]
				sums[s.Name] = sum{old.runs + 1, old.work + s.Work, old.states + s.States, old.improvements + s.Improvements}
			}
		}
		for _, name := range slices.Sorted(maps.Keys(sums)) {
			s, count := sums[name], plain.Thousands
			t.rows = append(t.rows, []string{solver, name, count(s.runs), count(s.work), count(s.states), count(s.improvements)})
		}
	}
	return t
}

// WriteSubsolversCSV writes a row for each run and subsolver.
func (r *Report) WriteSubsolversCSV(w io.Writer) error {
	count := func(n int64) string { return strconv.FormatInt(n, 10) }
	rows := [][]string{{"instance", "family", "jobs", "mode", "solver", "seed", "subsolver", "work", "states", "improvements"}}
	for _, run := range r.runs {
		for _, s := range run.subsolvers {
			rows = append(rows, []string{
				run.Instance, run.Family, strconv.Itoa(run.jobs), run.Mode.String(), run.Solver, count(run.Seed),
				s.Name, count(s.Work), count(s.States), count(s.Improvements),
			})
		}
	}
	return writeCSV(w, rows)
}
