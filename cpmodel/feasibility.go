package cpmodel

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/internal/problem/constraint"
)

const (
	// horizonGrowth is the factor by which a horizon grows once it is proved too short.
	horizonGrowth = 4
	// The time for a subset is subsetTime * size / firstSubsetSize, and the size doubles up to maxSubsetSize.
	firstSubsetSize, maxSubsetSize = 8, 32
	subsetTime                     = 50 * time.Millisecond
)

// findFeasible runs until there is a schedule, from whichever engine, or a proof that
// there is none. The horizon starts short, since downtime and deliveries may go on
// for long after all work is done.
func (s *search) findFeasible(ctx context.Context) error {
	if !s.problem.isSmall(s.options.Encoding) {
		if err := runPhase(ctx, 0.25, s.best.Found, s.refuteBySubsets); err != nil {
			return err
		}
	}
	undisturbed := s.in
	undisturbed.Constraints.Downtime, undisturbed.Constraints.Deliveries = nil, nil
	upper := 2*max(constraint.Horizon(undisturbed), s.best.Lower()) + 1
	for ; !s.best.Found() && !s.best.Proved() && ctx.Err() == nil; upper *= horizonGrowth {
		p := s.problemUntil(min(upper, s.problem.upper))
		switch f := p.safeFormulation(s.options.Encoding); {
		case p.literals(f) > maxLiterals:
			return errTooLarge
		case p.overflows(f):
			return errOverflow
		}
		solve := func(ctx context.Context) error { return s.solveFull(ctx, p, firstSchedule) }
		if err := runPhase(ctx, 1, s.best.Found, solve); err != nil || s.best.Lower() <= p.upper {
			return err
		}
	}
	return nil
}

// refuteBySubsets looks for an infeasible subset of the jobs.
// It tries jobs that are due at about the same time, since those compete.
func (s *search) refuteBySubsets(ctx context.Context) error {
	solver, err := child.Start(ctx, s.library, s.options.MemoryLimit)
	if err != nil {
		return err
	}
	defer solver.Close()
	urgent, capacity := s.problem.tasksByDueDate(), s.problem.totalCapacity()
	for size := firstSubsetSize; size <= maxSubsetSize; size *= 2 {
		for first := 0; first < len(urgent) && ctx.Err() == nil; first += size / 2 {
			p := s.problem.subset(urgent[first:min(first+size, len(urgent))], capacity)
			if !p.isSmall(s.options.Encoding) {
				continue
			}
			m := build(p, s.options.Encoding)
			params := m.feasibilityParameters(s.options.Seed, subsetTime*time.Duration(size/firstSubsetSize))
			found, err := m.solve(ctx, solver, params, nil)
			found.addTo(s.best.Counter(source))
			if errors.Is(err, errInfeasible) {
				s.best.Raise(constraint.Never, source)
				return nil
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// dueDate returns the earliest of a task's deadline and fixed starts, or constraint.Never.
func (t task) dueDate() int64 {
	dueDate := constraint.Never
	for _, time := range []*int64{constraint.HardDeadline(t.JobConstraints), t.M1Start, t.M2Start} {
		if time != nil {
			dueDate = min(dueDate, *time)
		}
	}
	return dueDate
}

// tasksByDueDate returns the tasks that have a due date, earliest first.
func (p problem) tasksByDueDate() (urgent []int) {
	for j, t := range p.tasks {
		if t.dueDate() < constraint.Never {
			urgent = append(urgent, j)
		}
	}
	slices.SortStableFunc(urgent, func(a, b int) int { return cmp.Compare(p.tasks[a].dueDate(), p.tasks[b].dueDate()) })
	return urgent
}

// subset returns a relaxation: the chosen tasks, and at most as many of their predecessors.
// Its pool has the gains of all other tasks from the start, so it has a schedule if p has.
// The capacity is p.totalCapacity(), which takes O(n) to find.
func (p problem) subset(chosen []int, capacity int64) problem {
	members := slices.Clone(chosen)
	for i := 0; i < len(members); i++ {
		for _, k := range p.tasks[members[i]].After {
			if len(members) < 2*len(chosen) && !slices.Contains(members, k) {
				members = append(members, k)
			}
		}
	}
	subset := p
	subset.implied = true
	subset.tasks = make([]task, len(members))
	for i, j := range members {
		subset.tasks[i] = p.tasks[j]
		subset.tasks[i].After = positionsOf(p.tasks[j].After, members)
	}
	subset.pool += capacity - subset.totalCapacity()

	// The predecessors end before a task that was chosen.
	var latest int64
	for _, j := range chosen {
		latest = max(latest, *cmp.Or(constraint.HardDeadline(p.tasks[j].JobConstraints), &p.upper))
	}
	return subset.until(min(latest, p.upper))
}

// positionsOf returns the position among members of each of the jobs that is one. The jobs are sorted.
func positionsOf(jobs, members []int) (positions []int) {
	for position, member := range members {
		if _, listed := slices.BinarySearch(jobs, member); listed {
			positions = append(positions, position)
		}
	}
	return positions
}
