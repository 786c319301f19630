package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

// shift is added to times, in seconds, so that the quickest runs do not rule a mean or a plot.
const shift = 0.1

// method says how the figures are made.
const method = "Gap is (makespan - lower bound) / makespan. Time is the geometric mean of the seconds, shifted by 0.1 s. " +
	"A run that ends at a limit counts with its time and its gap; a failed run counts at its time limit, and with a gap of 100% if it has no schedule. " +
	"Memory is the highest peak of any run, with CP-SAT's process."

// methodUnderConstraints is added where an instance has constraints.
const methodUnderConstraints = " A run that ends infeasible is among the proved, with no gap. " +
	"One that ends unknown has found no schedule and ruled none out, and counts with a gap of 100%."

// constrained reports whether any run may have ended unknown, or infeasible by a search.
func (r *Report) constrained() bool {
	return slices.ContainsFunc(r.runs, func(run *run) bool { return run.constrained })
}

func (r *Report) method() string {
	if r.constrained() {
		return method + methodUnderConstraints
	}
	return method
}

// tally sums up some runs.
type tally struct {
	runs, proved, limited, failed int
	infeasible, unknown           int // among the above
	gaps, logs                    float64
	memory                        int64
}

func (t *tally) add(r *run) {
	switch t.runs++; {
	case r.failed():
		t.failed++
	case r.proved():
		t.proved++
	default:
		t.limited++
	}
	switch {
	case r.ruledOut():
		t.infeasible++
	case r.bounded() && !r.scheduled():
		t.unknown++
	}
	t.gaps, t.logs, t.memory = t.gaps+r.gap(), t.logs+math.Log(r.time()+shift), max(t.memory, r.PeakMemory)
}

func (t *tally) meanGap() float64  { return t.gaps / float64(t.runs) }
func (t *tally) meanTime() float64 { return max(0, math.Exp(t.logs/float64(t.runs))-shift) }

func (t *tally) cells() []string {
	return []string{
		fmt.Sprintf("%d/%d", t.proved, t.runs), strconv.Itoa(t.limited), strconv.Itoa(t.failed),
		plain.Percent(t.meanGap()), fmt.Sprintf("%.3f s", t.meanTime()), megabytes(t.memory),
		strconv.Itoa(t.infeasible), strconv.Itoa(t.unknown),
	}
}

var tallyHeader = []string{"proved", "at limit", "failed", "mean gap", "time", "memory", "infeasible", "unknown"}

// trim drops the last two columns of a table of tallies, infeasible and unknown,
// unless some instance has constraints.
func (r *Report) trim(t table) table {
	if r.constrained() {
		return t
	}
	width := len(t.rows[0]) - 2
	for i, row := range t.rows {
		t.rows[i] = row[:width]
	}
	t.align = t.align[:min(width, len(t.align))]
	return t
}

func megabytes(bytes int64) string { return fmt.Sprintf("%.0f MB", float64(bytes)/1e6) }

// group is one row of the main table.
type group struct {
	family string
	jobs   int
	mode   shop.Mode
	solver string
}

// groups returns the groups in order, and their tallies.
func (r *Report) groups() ([]group, map[group]*tally) {
	var groups []group
	tallies, families, solvers := map[group]*tally{}, map[string]int{}, placesOf(r.solvers)
	for _, run := range r.runs {
		g := group{run.Family, run.jobs, run.Mode, run.Solver}
		if tallies[g] == nil {
			groups, tallies[g] = append(groups, g), &tally{}
			families[g.family] = cmp.Or(families[g.family], len(groups))
		}
		tallies[g].add(run)
	}
	slices.SortFunc(groups, func(a, b group) int {
		return cmp.Or(families[a.family]-families[b.family], a.jobs-b.jobs, freedom[a.mode]-freedom[b.mode], solvers[a.solver]-solvers[b.solver])
	})
	return groups, tallies
}

// table is a titled table, the same in every form of the report.
type table struct {
	title string
	note  string // how to read it; not for a terminal
	rows  [][]string
	align string
}

func (r *Report) tables() []table {
	tables := []table{r.trim(r.bySolver()), r.trim(r.byFamily())}
	if len(r.plan.Known) > 0 {
		tables = append(tables, r.againstKnown())
	}
	if t := r.bySubsolver(); len(t.rows) > 1 {
		tables = append(tables, t)
	}
	return tables
}

func (r *Report) bySolver() table {
	t := table{title: "All runs", note: r.method(), align: "lrrrrrrrr"}
	t.rows = [][]string{append([]string{"solver"}, tallyHeader...)}
	for _, solver := range r.solvers {
		var sum tally
		for _, run := range r.runs {
			if run.Solver == solver {
				sum.add(run)
			}
		}
		if sum.runs > 0 {
			t.rows = append(t.rows, append([]string{solver}, sum.cells()...))
		}
	}
	return t
}

// byFamily names a family, size and mode only on the first of its rows.
func (r *Report) byFamily() table {
	t := table{title: "By family and size", align: "lrllrrrrrrrr"}
	t.rows = [][]string{append([]string{"family", "jobs", "mode", "solver"}, tallyHeader...)}
	groups, tallies := r.groups()
	for i, g := range groups {
		row := []string{g.family, strconv.Itoa(g.jobs), g.mode.String(), g.solver}
		if before := groups[max(0, i-1)]; i > 0 && before == (group{g.family, g.jobs, g.mode, before.solver}) {
			row = []string{"", "", "", g.solver}
		}
		t.rows = append(t.rows, append(row, tallies[g].cells()...))
	}
	return t
}

func (r *Report) againstKnown() table {
	t := table{title: "Against the known values", align: "lrrrrrr"}
	t.rows = [][]string{{"solver", "beat", "matched", "worse", "bound higher", "bound equal", "bound lower"}}
	known := r.knownValues()
	for _, solver := range r.solvers {
		var counts [6]int
		for _, run := range r.runs {
			if run.Solver != solver {
				continue
			}
			makespan, bound := known.versus(run)
			if makespan != "" {
				counts[slices.Index(makespanWords, makespan)]++
			}
			if bound != "" {
				counts[3+slices.Index(boundWords, bound)]++
			}
		}
		row := []string{solver}
		for _, count := range counts {
			row = append(row, strconv.Itoa(count))
		}
		t.rows = append(t.rows, row)
	}
	return t
}

var makespanWords, boundWords = []string{"beat", "matched", "worse"}, []string{"higher", "equal", "lower"}

// versus says how a run's makespan and bound stand to the known ones, where there are any.
func (known knownValues) versus(run *run) (makespan, bound string) {
	k := known.of(run)
	outcome := func(words []string, sign int, has bool, value int64, other string) string {
		switch {
		case other == "":
			return ""
		case !has:
			return words[2]
		default:
			return words[1+sign*run.compare(value, other)]
		}
	}
	makespan = outcome(makespanWords, 1, run.scheduled(), run.makespan, k.Makespan)
	if k.LowerBound != "" && run.ruledOut() && run.constrained {
		return makespan, boundWords[0] // no bound is higher than a proof that there is no schedule
	}
	return makespan, outcome(boundWords, -1, run.bounded(), run.bound, k.LowerBound)
}

// runRows has a row for each run, with plain numbers.
func (r *Report) runRows() [][]string {
	rows := [][]string{{"instance", "family", "jobs", "mode", "solver", "seed", "status", "stopped_by", "makespan", "lower_bound", "gap", "seconds", "peak_memory", "known", "error"}}
	known := r.knownValues()
	for _, run := range r.runs {
		makespan, bound := "", ""
		if run.scheduled() {
			makespan = run.scale.Format(run.makespan)
		}
		if run.bounded() {
			bound = run.scale.Format(run.bound)
		}
		versus, _ := known.versus(run)
		rows = append(rows, []string{
			run.Instance, run.Family, strconv.Itoa(run.jobs), run.Mode.String(), run.Solver, strconv.FormatInt(run.Seed, 10), string(run.Status), string(run.stoppedBy),
			makespan, bound, decimal(run.gap()), decimal(run.seconds), strconv.FormatInt(run.PeakMemory, 10), versus, cmp.Or(run.fault, run.Error),
		})
	}
	return rows
}

func decimal(value float64) string { return strconv.FormatFloat(value, 'f', 6, 64) }

func (r *run) limits() string {
	return fmt.Sprintf("%g s, %s, %s", r.Options.TimeLimit, plain.Count(r.Options.Workers, "worker"), megabytes(r.Options.MemoryLimit))
}

// setup says what ran, and where.
func (r *Report) setup() [][]string {
	var rows [][]string
	add := func(label, value string) {
		if row := []string{label, value}; !slices.ContainsFunc(rows, func(other []string) bool { return slices.Equal(other, row) }) {
			rows = append(rows, row)
		}
	}
	limitsDiffer := slices.ContainsFunc(r.runs, func(run *run) bool { return run.limits() != r.runs[0].limits() })
	for _, run := range r.runs {
		m, v := run.Machine, run.Versions
		add("machine", fmt.Sprintf("%s, %s, %s", cmp.Or(m.CPU, "unknown processor"), plain.Count(m.Cores, "core"), m.Platform))
		add("versions", fmt.Sprintf("f2rp %s, %s, OR-Tools %s", v.F2RP, v.Go, cmp.Or(v.ORTools, "absent")))
		if limitsDiffer {
			add("limits", run.limits()+" for "+run.Solver)
		} else {
			add("limits", run.limits())
		}
		if run.Options.GapLimit > 0 {
			add("gap limit", fmt.Sprintf("%s for %s", plain.Percent(run.Options.GapLimit), run.Solver))
		}
	}
	return rows
}
