package report

import (
	"cmp"
	"fmt"
	"maps"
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
	"One that ends unknown has found no schedule and ruled none out, and counts with a gap of 100%. With late costs, the gap is that of the cost if that is wider."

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
	meanGap, meanTime             float64
	memory                        int64
}

func tallyOf(runs []*run) tally {
	t := tally{runs: len(runs)}
	var gaps, logs float64
	for _, r := range runs {
		switch {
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
		gaps, logs, t.memory = gaps+r.gap(), logs+math.Log(r.time()+shift), max(t.memory, r.PeakMemory)
	}
	t.meanGap, t.meanTime = gaps/float64(t.runs), max(0, math.Exp(logs/float64(t.runs))-shift)
	return t
}

func (t tally) cells() []string {
	return []string{
		fmt.Sprintf("%d/%d", t.proved, t.runs), strconv.Itoa(t.limited), strconv.Itoa(t.failed),
		plain.Percent(t.meanGap), fmt.Sprintf("%.3f s", t.meanTime), megabytes(t.memory),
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

// groups returns the groups in order, and their runs. Families come in the order of the campaign.
func (r *Report) groups() ([]group, map[group][]*run) {
	members := groupBy(r.runs, func(run *run) group { return group{run.Family, run.jobs, run.Mode, run.Solver} })
	families, solvers := map[string]int{}, placesOf(r.solvers)
	for i, run := range slices.Backward(r.runs) {
		families[run.Family] = i
	}
	return slices.SortedFunc(maps.Keys(members), func(a, b group) int {
		return cmp.Or(families[a.family]-families[b.family], a.jobs-b.jobs, freedom[a.mode]-freedom[b.mode], solvers[a.solver]-solvers[b.solver])
	}), members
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
	if len(r.known) > 0 {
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
		if runs := r.runsOf[solver]; runs != nil {
			t.rows = append(t.rows, append([]string{solver}, tallyOf(runs).cells()...))
		}
	}
	return t
}

// byFamily names a family, size and mode only on the first of its rows.
func (r *Report) byFamily() table {
	t := table{title: "By family and size", align: "lrllrrrrrrrr"}
	t.rows = [][]string{append([]string{"family", "jobs", "mode", "solver"}, tallyHeader...)}
	groups, members := r.groups()
	for i, g := range groups {
		row := []string{g.family, strconv.Itoa(g.jobs), g.mode.String(), g.solver}
		if before := groups[max(0, i-1)]; i > 0 && before == (group{g.family, g.jobs, g.mode, before.solver}) {
			row = []string{"", "", "", g.solver}
		}
		t.rows = append(t.rows, append(row, tallyOf(members[g]).cells()...))
	}
	return t
}

func (r *Report) againstKnown() table {
	t := table{title: "Against the known values", align: "lrrrrrr"}
	t.rows = [][]string{{"solver", "beat", "matched", "worse", "bound higher", "bound equal", "bound lower"}}
	for _, solver := range r.solvers {
		counts := map[string]int{}
		for _, run := range r.runsOf[solver] {
			makespan, bound := r.versus(run)
			counts[makespan]++
			counts[bound]++
		}
		row := []string{solver}
		for _, word := range slices.Concat(makespanWords, boundWords) {
			row = append(row, strconv.Itoa(counts[word]))
		}
		t.rows = append(t.rows, row)
	}
	return t
}

var makespanWords, boundWords = []string{"beat", "matched", "worse"}, []string{"higher", "equal", "lower"}

// versus says how a run's makespan and bound stand to the known ones, where there are any.
func (r *Report) versus(run *run) (makespan, bound string) {
	k := r.knownOf(run)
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
	rows := [][]string{{"instance", "family", "jobs", "mode", "solver", "seed", "status", "stopped_by", "makespan", "lower_bound", "gap", "seconds", "peak_memory", "known", "error", "late_cost", "late_cost_lower_bound"}}
	for _, run := range r.runs {
		var makespan, bound, cost, costBound string
		if run.scheduled() && run.mayBeLate {
			cost, costBound = run.costScale.Format(run.cost), run.costScale.Format(run.costBound)
		}
		if run.scheduled() {
			makespan = run.scale.Format(run.makespan)
		}
		if run.bounded() {
			bound = run.scale.Format(run.bound)
		}
		versus, _ := r.versus(run)
		rows = append(rows, []string{
			run.Instance, run.Family, strconv.Itoa(run.jobs), run.Mode.String(), run.Solver, strconv.FormatInt(run.Seed, 10), string(run.Status), string(run.stoppedBy),
			makespan, bound, decimal(run.gap()), decimal(run.seconds), strconv.FormatInt(run.PeakMemory, 10), versus, cmp.Or(run.fault, run.Error), cost, costBound,
		})
	}
	if !slices.ContainsFunc(r.runs, func(run *run) bool { return run.mayBeLate }) {
		for i, row := range rows {
			rows[i] = row[:len(row)-2]
		}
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
