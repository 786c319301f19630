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
	// A part has firstPart urgent jobs and partTime at first. Both double up to largestPart.
	firstPart, largestPart = 8, 32
	partTime               = 50 * time.Millisecond
)

// findFirst runs until there is a schedule, from whichever engine, or a proof that
// there is none. The horizon starts short, since stops and deliveries may go on
// for long after all work is done.
func (s *search) findFirst(ctx context.Context) error {
	if !s.problem.isSmall(s.options.Encoding) {
		if err := stage(ctx, 4, s.best.Found, s.refuteInParts); err != nil {
			return err
		}
	}
	undisturbed := s.in
	undisturbed.Constraints.Downtime, undisturbed.Constraints.Deliveries = nil, nil
	upper := 2*max(constraint.Horizon(undisturbed), s.best.Lower()) + 1
	for ; !s.best.Found() && !s.best.Proved() && ctx.Err() == nil; upper *= horizonGrowth {
		p := s.ending(min(upper, s.problem.upper))
		switch f := p.safeForm(s.options.Encoding); {
		case p.literals(f) > mostLiterals:
			return errTooLarge
		case p.overflows(f):
			return errOverflow
		}
		solve := func(ctx context.Context) error { return s.solveWhole(ctx, p, firstSchedule) }
		if err := stage(ctx, 1, s.best.Found, solve); err != nil || s.best.Lower() <= p.upper {
			return err
		}
	}
	return nil
}

// refuteInParts looks for a few jobs that have no schedule even without the rest.
// It tries jobs that are due at about the same time, since those compete.
func (s *search) refuteInParts(ctx context.Context) error {
	solver, err := child.Start(ctx, s.library, s.options.MemoryLimit)
	if err != nil {
		return err
	}
	defer solver.Close()
	urgent, capacity := s.problem.urgentTasks(), s.problem.capacity()
	for size := firstPart; size <= largestPart; size *= 2 {
		for first := 0; first < len(urgent) && ctx.Err() == nil; first += size / 2 {
			p := s.problem.part(urgent[first:min(first+size, len(urgent))], capacity)
			if !p.isSmall(s.options.Encoding) {
				continue
			}
			m := build(p, s.options.Encoding)
			params := m.partParameters(s.options.Seed, partTime*time.Duration(size/firstPart))
			_, err := m.solve(ctx, solver, params, nil)
			if errors.Is(err, errNoSchedule) {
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

// due returns the earliest of a task's deadline and fixed starts, or constraint.Never.
func (t task) due() int64 {
	due := constraint.Never
	for _, time := range []*int64{t.Deadline, t.M1Start, t.M2Start} {
		if time != nil {
			due = min(due, *time)
		}
	}
	return due
}

// urgentTasks returns the tasks that are due at some time, in order of that time.
func (p problem) urgentTasks() []int {
	var urgent []int
	for j, t := range p.tasks {
		if t.due() < constraint.Never {
			urgent = append(urgent, j)
		}
	}
	slices.SortStableFunc(urgent, func(a, b int) int { return cmp.Compare(p.tasks[a].due(), p.tasks[b].due()) })
	return urgent
}

// part returns the problem of some tasks, and of at most as many again that they
// come after. The pool has the gains of all other tasks from the start, so the
// part has a schedule if the whole has. The capacity is that of the whole.
func (p problem) part(chosen []int, capacity int64) problem {
	members := slices.Clone(chosen)
	for i := 0; i < len(members); i++ {
		for _, k := range p.tasks[members[i]].After {
			if len(members) < 2*len(chosen) && !slices.Contains(members, k) {
				members = append(members, k)
			}
		}
	}
	part := p
	part.strong = true
	part.tasks = make([]task, len(members))
	for i, j := range members {
		part.tasks[i] = p.tasks[j]
		part.tasks[i].After = placesOf(p.tasks[j].After, members)
	}
	part.pool += capacity - part.capacity()

	// The tasks that were added end before one that was chosen.
	var latest int64
	for _, j := range chosen {
		latest = max(latest, *cmp.Or(p.tasks[j].Deadline, &p.upper))
	}
	return part.until(min(latest, p.upper))
}

// placesOf returns the place among members of each of the jobs that is one. The jobs are sorted.
func placesOf(jobs, members []int) []int {
	var places []int
	for place, member := range members {
		if _, listed := slices.BinarySearch(jobs, member); listed {
			places = append(places, place)
		}
	}
	return places
}
