package report

import (
	"cmp"
	"fmt"
	"html/template"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"

	"example.com/f2rp/shop"
)

// soonest is where an axis of time begins: the logarithm of a millisecond.
const soonest = -3

// logTime is a run's place on an axis of time.
func logTime(r *run) float64 { return max(soonest, math.Log10(r.time())) }

// problem is one instance, in one mode, with one seed: the run of each solver on it.
type problem map[string]*run

func (r *Report) problems() []problem {
	var problems []problem
	for i, run := range r.runs {
		if before := r.runs[max(0, i-1)]; i == 0 || before.Instance != run.Instance || before.Mode != run.Mode || before.Seed != run.Seed {
			problems = append(problems, problem{})
		}
		problems[len(problems)-1][run.Solver] = run
	}
	return problems
}

func (r *Report) figures() ([]template.HTML, error) {
	if len(r.runs) == 0 {
		return nil, nil
	}
	problems := r.problems()
	figures := []*figure{
		r.cactus(problems),
		r.gapAgainstSize(),
		r.profile(problems, "Makespan", "above the best makespan of any solver, %", byMakespan),
		r.profile(problems, "Lower bound", "below the best bound of any solver, %", byBound),
	}
	if first, second, ok := r.rivals(); ok {
		figures = append(figures, scatterOfTimes(problems, first, second), scatterOfGaps(problems, first, second))
	}
	var drawn []template.HTML
	for _, f := range figures {
		html, err := f.html()
		if err != nil {
			return nil, err
		}
		drawn = append(drawn, html)
	}
	return drawn, nil
}

// rising returns the steps of a count of values, each worth unit, between two ends.
func rising(values []float64, unit, from, to float64) plotter.XYs {
	const mostSteps = 300
	slices.Sort(values)
	steps := plotter.XYs{{X: from}}
	for i, value := range values {
		if value <= to && (i%(1+len(values)/mostSteps) == 0 || i == len(values)-1 || values[i+1] > to) {
			steps = append(steps, plotter.XY{X: max(value, from), Y: unit * float64(i+1)})
		}
	}
	return append(steps, plotter.XY{X: to, Y: steps[len(steps)-1].Y})
}

func (r *Report) cactus(problems []problem) *figure {
	f := newFigure("Proofs over time", fmt.Sprintf("How many of the %d cases each solver has proved by a given time. The virtual best takes the quickest solver on each.", len(problems)), "seconds", "cases proved")
	times, longest := map[string][]float64{}, soonest+1.0
	var best []float64
	for _, p := range problems {
		quickest := math.Inf(1)
		for solver, run := range p {
			if longest = max(longest, logTime(run)); run.proved() {
				times[solver], quickest = append(times[solver], logTime(run)), min(quickest, logTime(run))
			}
		}
		best = append(best, quickest)
	}
	f.steps(virtualBest, "virtual best", rising(best, 1, soonest, longest))
	for i, solver := range r.solvers {
		f.steps(i, solver, rising(times[solver], 1, soonest, longest))
	}
	logarithmic(&f.X)
	f.Y.Min, f.Y.Max = 0, float64(len(problems))
	return f
}

// score is a figure of a run that is better when lower, or false if the run has none.
type score func(*run) (float64, bool)

func byMakespan(r *run) (float64, bool) { return float64(r.makespan), r.scheduled() }
func byBound(r *run) (float64, bool)    { return -float64(r.bound), r.bounded() }

// distances returns how far each solver is from the best, in percent. One with no score,
// or a higher late cost, is left out. A proof that there is no schedule leaves all else behind.
func (p problem) distances(of score) map[string]float64 {
	distances, best, cheapest := map[string]float64{}, math.Inf(1), int64(math.MaxInt64)
	for _, run := range p {
		if run.scheduled() {
			cheapest = min(cheapest, run.cost)
		}
	}
	for solver, run := range p {
		if run.proved() && run.ruledOut() {
			distances[solver] = 0
		}
		if value, ok := of(run); ok && run.cost <= cheapest {
			best = min(best, value)
		}
	}
	if len(distances) > 0 {
		return distances
	}
	for solver, run := range p {
		if value, ok := of(run); ok && run.cost <= cheapest {
			distances[solver] = 100 * (value - best) / max(1, math.Abs(best))
		}
	}
	return distances
}

// profile is a performance profile after Dolan and Moré.
func (r *Report) profile(problems []problem, title, xLabel string, of score) *figure {
	distances, farthest := map[string][]float64{}, 0.1
	for _, p := range problems {
		for solver, distance := range p.distances(of) {
			distances[solver], farthest = append(distances[solver], distance), max(farthest, distance)
		}
	}
	const widest = 25 // percent; a solver beyond it would squeeze the others into a corner
	caption := "The share of the cases on which a solver is within a given distance of the best. Higher is better."
	if farthest > widest {
		caption += fmt.Sprintf(" The axis is cut at %d%%; the farthest run is at %.0f%%.", widest, farthest)
	}
	f := newFigure(title+": performance profile", caption, xLabel, "cases, %")
	for i, solver := range r.solvers {
		f.steps(i, solver, rising(distances[solver], 100/float64(len(problems)), 0, min(1.05*farthest, widest)))
	}
	f.Y.Min, f.Y.Max = 0, 100
	return f
}

func (r *Report) gapAgainstSize() *figure {
	f := newFigure("Gap against size", "The mean proven gap at each number of jobs. Lower is better.", "jobs", "mean gap, %")
	for i, solver := range r.solvers {
		bySize := groupBy(r.runsOf[solver], func(run *run) int { return run.jobs })
		var points plotter.XYs
		for _, jobs := range slices.Sorted(maps.Keys(bySize)) {
			points = append(points, plotter.XY{X: math.Log10(float64(max(1, jobs))), Y: 100 * tallyOf(bySize[jobs]).meanGap})
		}
		f.dots(points, f.series(i, solver, points).Color)
	}
	f.X.Min, f.X.Max = f.X.Min-0.1, f.X.Max+0.1
	logarithmic(&f.X)
	f.Y.Min, f.Y.Max = 0, max(f.Y.Max, 1)
	return f
}

// rivals returns the best solver, and the best one that is on the other side of
// CP-SAT against native; or else the second best.
func (r *Report) rivals() (first, second string, ok bool) {
	ranked := slices.DeleteFunc(slices.Clone(r.solvers), func(solver string) bool { return r.runsOf[solver] == nil })
	slices.SortStableFunc(ranked, func(a, b string) int {
		ofA, ofB := tallyOf(r.runsOf[a]), tallyOf(r.runsOf[b])
		return cmp.Or(ofB.proved-ofA.proved, cmp.Compare(ofA.meanGap, ofB.meanGap))
	})
	if len(ranked) < 2 {
		return "", "", false
	}
	usesCP := func(solver string) bool { return r.runsOf[solver][0].Options.Engine == shop.EngineCP }
	other := slices.IndexFunc(ranked, func(solver string) bool { return usesCP(solver) != usesCP(ranked[0]) })
	return ranked[0], ranked[max(1, other)], true
}

// pairs returns a measure of two solvers on each case that both ran.
func pairs(problems []problem, first, second string, measure func(*run) float64) (points plotter.XYs, highest float64) {
	for _, p := range problems {
		if p[first] != nil && p[second] != nil {
			point := plotter.XY{X: measure(p[first]), Y: measure(p[second])}
			points, highest = append(points, point), max(highest, point.X, point.Y)
		}
	}
	return points, highest
}

func scatterOfTimes(problems []problem, first, second string) *figure {
	f := newFigure("Time, case by case", "Above the line, "+first+" ended sooner. Runs without a proof lie at their time limit.", first+", seconds", second+", seconds")
	points, highest := pairs(problems, first, second, logTime)
	f.scatter(points, soonest, highest+0.1)
	logarithmic(&f.X)
	logarithmic(&f.Y)
	return f
}

func scatterOfGaps(problems []problem, first, second string) *figure {
	f := newFigure("Gap, case by case", "Above the line, "+first+" left the smaller gap.", first+", gap in %", second+", gap in %")
	points, highest := pairs(problems, first, second, func(run *run) float64 { return 100 * run.gap() })
	f.scatter(points, 0, max(1.05*highest, 1))
	return f
}
