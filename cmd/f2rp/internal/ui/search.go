package ui

import (
	"context"
	"errors"
	"fmt"
	"html/template"
	"slices"
	"sync"
	"time"

	"example.com/f2rp"
	"example.com/f2rp/cmd/f2rp/internal/chart"
	"example.com/f2rp/internal/planning/past"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// solve sends the best plan now and then, and last the result.
func solve(ctx context.Context, asked request, out *reply) error {
	r, err := asked.Project.read()
	var old, earlier shop.Result
	if err == nil && asked.Old != "" {
		old, err = r.storedPlan(asked.Old, true)
	}
	if err == nil && asked.Plan != "" {
		earlier, _ = r.storedPlan(asked.Plan, true) // it is only a start
	}
	if err != nil {
		return err
	}
	options, in := r.options(), labelled(r.Instance)
	if past.CheckForm(in, earlier.Schedule) == nil && !options.Cold {
		options.Start = native.Follow(in, options.Mode, earlier.Schedule).Retimed()
	}
	stop := r.watch(&options, out)
	var result shop.Result
	if old.Schedule == nil {
		result, err = f2rp.Solve(ctx, in, options)
	} else {
		result, err = replan(ctx, in, old.Schedule, options)
	}
	if stop(); err != nil {
		return err
	}
	return r.sendResult(result, asked.Beside, out)
}

// replan keeps near an old plan, but takes nothing of its past: the project itself says what has begun.
func replan(ctx context.Context, in shop.Instance, old shop.Schedule, options shop.Options) (shop.Result, error) {
	waiting := slices.Clone(old)
	for j := range waiting {
		for _, m := range constraint.Machines {
			if pieces, now := m.Pieces(&waiting[j]), in.Constraints.Now; len(*pieces) > 0 && (*pieces)[0].Start < now && constraint.Fixed(in, j, m) == nil {
				*pieces = []shop.Piece{{Start: now, End: now + m.Length(in.Jobs[j])}}
			}
		}
	}
	_, result, err := f2rp.Replan(ctx, in, waiting, options)
	if result.Schedule != nil {
		result.Moves = past.Compare(in, old, result.Schedule)
	}
	return result, err
}

// watch sends the state of a search with these options until stop is called. Drawing takes at most a fifth of its time.
func (r reading) watch(options *shop.Options, out *reply) (stop func()) {
	const shortestPause = 400 * time.Millisecond
	var mu sync.Mutex
	var latest shop.Result
	var isNew bool
	options.OnSchedule = func(schedule shop.Schedule) {
		mu.Lock()
		defer mu.Unlock()
		latest.Schedule = schedule
	}
	options.OnProgress = func(p shop.Progress) {
		mu.Lock()
		defer mu.Unlock()
		latest.LowerBound, latest.LateCostLowerBound, isNew = p.LowerBound, p.LateCostLowerBound, true
	}
	done, mode := make(chan struct{}), options.Mode
	var watcher sync.WaitGroup
	watcher.Go(func() {
		for pause := shortestPause; ; {
			select {
			case <-done:
				return
			case <-time.After(pause):
			}
			mu.Lock()
			result, isWorthSending := latest, isNew && latest.Schedule != nil
			isNew = false
			mu.Unlock()
			if began := time.Now(); isWorthSending && len(result.Schedule) <= mostRows {
				_ = r.sendResult(r.interim(result, mode), "", out) // a page that has gone ends the search
				pause = max(shortestPause, 4*time.Since(began))
			}
		}
	})
	return func() {
		close(done)
		watcher.Wait()
	}
}

// interim completes a schedule and its bounds to the result that a stop would give.
func (r reading) interim(result shop.Result, mode shop.Mode) shop.Result {
	in := r.Instance
	result.Schedule, result.InitialResource = sim.WithCrews(in, result.Schedule, nil), in.InitialResource
	result.Mode, result.Status, result.StoppedBy = mode, shop.Feasible, shop.StoppedByInterrupt
	result.Makespan, result.LateCost = result.Schedule.Makespan(), result.Schedule.LateCost(in)
	if result.Makespan == result.LowerBound && result.LateCost == result.LateCostLowerBound {
		result.Status = shop.Optimal
	}
	return result
}

// sendResult sends a result, with how it differs from another plan if there is one.
func (r reading) sendResult(result shop.Result, beside string, out *reply) error {
	var other shop.Result
	if scale := r.Instance.TimeScale; beside != "" && result.Schedule != nil {
		var err error
		if other, err = r.storedPlan(beside, false); err != nil || r.Instance.TimeScale != scale {
			return errors.Join(err, errors.New("the two plans cannot be compared; make the plan again first"))
		}
	}
	view, err := r.view(result)
	if err != nil {
		return err
	}
	if in := labelled(r.Instance); other.Schedule != nil {
		until := max(result.Makespan, other.Makespan)
		view.Comparison = &comparison{Difference: difference(in, other, result), Changed: chart.ComparedFigure(in, result.Schedule, until)}
		in.InitialResource, in.Constraints.Crews = other.InitialResource, crewsAtWork(other.Schedule)
		view.Comparison.Present = chart.ComparedFigure(in, other.Schedule, until)
	}
	return send(out, view)
}

func crewsAtWork(schedule shop.Schedule) (crews shop.Crews) {
	for _, timing := range schedule {
		crews = shop.Crews{M1: max(crews.M1, timing.M1Crew), M2: max(crews.M2, timing.M2Crew)}
	}
	return crews
}

// difference says what a changed project's plan gains or loses.
func difference(in shop.Instance, base, changed shop.Result) string {
	cost := in.LateCostScale().Format
	switch {
	case changed.LateCost > base.LateCost:
		return fmt.Sprintf("The late cost rises from %s to %s.", cost(base.LateCost), cost(changed.LateCost))
	case changed.LateCost == base.LateCost && changed.Makespan > base.Makespan:
		return "Done " + summary.Between(in, base.Makespan, changed.Makespan) + " later."
	}
	return summary.Gain(in, base, shop.WhatIf{
		Makespan: changed.Makespan, LowerBound: changed.LowerBound, LateCost: changed.LateCost, LateCostLowerBound: changed.LateCostLowerBound,
		Certain: changed.LateCost < base.LateCostLowerBound || changed.Makespan < base.LowerBound,
	}) + "."
}

// advice is one change that was tried. Its edits make it.
type advice struct {
	action
	Gain string `json:"gain"`
}

func explain(ctx context.Context, asked request, out *reply) error {
	r, err := asked.Project.read()
	var plan shop.Result
	if err == nil {
		plan, err = r.storedPlan(asked.Plan, false)
	}
	if err != nil {
		return err
	}
	options, in := r.options(), labelled(r.Instance)
	if plan.Schedule != nil { // without the waits of a plan that keeps near an old one
		options.Start, options.Cold = sim.Tighten(in, options.Mode, plan.Schedule), false
	}
	e, err := f2rp.Explain(ctx, in, options)
	if err != nil || len(e.Chain) == 0 {
		return errors.Join(err, errors.New("there is no plan to explain"))
	}
	list := []advice{}
	for _, c := range e.WhatIf {
		edits := []edit{
			{place{settingsSheet, -1, poolKey}, in.ResourceScale.Format(c.InitialResource)},
			{place{settingsSheet, -1, "crews.m1"}, fmt.Sprint(c.Crews.M1)},
			{place{settingsSheet, -1, "crews.m2"}, fmt.Sprint(c.Crews.M2)},
		}
		if c.Dropped != nil && r.jobLines != nil {
			edits = append(edits, r.clashOf(*c.Dropped, "").Ways[0].Edits...)
		}
		list = append(list, advice{action{c.Change, edits}, summary.Gain(in, e.Result, c)})
	}
	const mostSteps = 200
	chain, _ := summary.Chain(in, e.Chain, mostSteps)
	return send(out, struct {
		Advice    []advice   `json:"advice"`
		Certainty string     `json:"certainty"`
		Brief     string     `json:"brief"`
		Chain     [][]string `json:"chain"`
	}{list, summary.Certainty, summary.ChainInBrief(in, e.Chain), chain})
}

func curve(ctx context.Context, asked request, out *reply) error {
	r, err := asked.Project.read()
	if err == nil && r.Instance.HasLateCosts() {
		err = errors.New("the curve weighs only the end date, so it cannot be drawn while some job may be late")
	}
	var plan shop.Result
	if err == nil {
		plan, err = r.storedPlan(asked.Plan, false)
	}
	if err != nil {
		return err
	}
	options, in := r.options(), labelled(r.Instance)
	options.Start, options.Cold = plan.Schedule, false
	c, err := f2rp.Tradeoff(ctx, in, options)
	if err != nil || len(c.Points) == 0 {
		return errors.Join(err, errors.New("no plan was found for any size of pool"))
	}
	return send(out, map[string]template.HTML{"chart": chart.CurveFigure(in, c)})
}
