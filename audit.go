package f2rp

import (
	"fmt"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/shop"
)

// conclude fills in the result from a finished search, unless the audit refutes it.
func conclude(result *shop.Result, root incumbent.Root, best *incumbent.Incumbent, stopped shop.StopReason) error {
	result.Schedule, result.Makespan, result.LowerBound = best.Schedule(), best.Upper(), best.Lower()
	result.Status, result.StoppedBy, result.Notes = shop.Feasible, stopped, best.Notes()
	result.LateCost, result.LateCostLowerBound = best.UpperCost(), best.LowerCost()
	result.Subsolvers = best.Subsolvers()
	err := audit(root, best)
	if err != nil {
		err = fmt.Errorf("%w: %w", ErrEngineFailure, err)
		result.StoppedBy, result.Notes = shop.StoppedByEngineFailure, append(result.Notes, err.Error())
		if result.LowerBound = root.Bound; root.Bound > result.Makespan {
			result.LowerBound = 0
		}
		if result.LateCostLowerBound = root.CostBound; root.CostBound > result.LateCost {
			result.LateCostLowerBound = 0
		}
	}
	if !best.Found() {
		result.LateCost, result.LateCostLowerBound = 0, 0
	}
	proved := result.LowerBound == result.Makespan && result.LateCostLowerBound == result.LateCost
	if proved && err == nil {
		result.StoppedBy = shop.StoppedByProof
	}
	switch {
	case !best.Found() && proved:
		result.Status, result.Makespan, result.LowerBound = shop.Infeasible, 0, 0
		return err
	case !best.Found():
		result.Status, result.Makespan = shop.Unknown, 0
		return err
	case proved:
		result.Status = shop.Optimal
	}
	result.History = best.History(result.Makespan, result.LowerBound)
	return err
}

// audit checks the engines' claims against what was known at the root, which a cold run
// or the cp engine was never told: root bound <= makespan, bound <= constructive makespan,
// and bound <= optimum <= makespan where a special case gives the optimum.
func audit(root incumbent.Root, best *incumbent.Incumbent) error {
	if err := best.Contradiction(); err != nil {
		return err
	}
	makespan, bound := best.Upper(), best.Lower()
	switch optimum := root.Optimal.Makespan(); {
	case makespan < root.Bound:
		return fmt.Errorf("the makespan %d is below the root bound %d", makespan, root.Bound)
	case root.Optimal != nil && (makespan < optimum || bound > optimum):
		return fmt.Errorf("the optimum is claimed to lie from %d to %d, but %s gives %d", bound, makespan, root.Case, optimum)
	case best.UpperCost() < root.CostBound:
		return fmt.Errorf("the late cost %d is below the root bound %d", best.UpperCost(), root.CostBound)
	case root.Quick != nil && !best.HasLateCosts() && bound > root.Quick.Makespan():
		return fmt.Errorf("the bound %d is above the constructive makespan %d", bound, root.Quick.Makespan())
	}
	return nil
}
