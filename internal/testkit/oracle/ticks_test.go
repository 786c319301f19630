package oracle

import "example.com/f2rp/shop"

// progress holds, for each job, 0 before it takes its alpha, 1 + the ticks of
// work done after that, and 2 + p + q once it has given back its beta.
type progress [8]uint8

// byTicks solves the preemptive problem by breadth-first search over unit time steps.
func byTicks(in shop.Instance) int64 {
	var goal progress
	for j, job := range in.Jobs {
		goal[j] = uint8(2 + job.P + job.Q)
	}
	seen := map[progress]bool{{}: true}
	visit := func(list []progress, state progress) []progress {
		if seen[state] {
			return list
		}
		seen[state] = true
		return append(list, state)
	}
	for time, now := int64(0), []progress{{}}; len(now) > 0; time++ {
		for i := 0; i < len(now); i++ {
			if now[i] == goal {
				return time
			}
			for _, state := range exchanges(in, now[i], goal) {
				now = visit(now, state)
			}
		}
		var next []progress
		for _, from := range now {
			for _, state := range ticks(in, from) {
				next = visit(next, state)
			}
		}
		now = next
	}
	return Infeasible
}

// exchanges returns the states that one take from the pool, or one return, leads to.
func exchanges(in shop.Instance, from, goal progress) []progress {
	level := in.InitialResource
	for j, job := range in.Jobs {
		if from[j] > 0 {
			level -= job.Alpha
		}
		if from[j] == goal[j] {
			level += job.Beta
		}
	}
	var states []progress
	for j, job := range in.Jobs {
		if from[j] == 0 && job.Alpha <= level || from[j] == goal[j]-1 {
			state := from
			state[j]++
			states = append(states, state)
		}
	}
	return states
}

// ticks returns the states that one unit of time leads to. Index -1 is an idle machine.
func ticks(in shop.Instance, from progress) []progress {
	first, second := []int{-1}, []int{-1}
	for j, job := range in.Jobs {
		switch done := int64(from[j]) - 1; {
		case done < 0:
		case done < job.P:
			first = append(first, j)
		case done < job.P+job.Q:
			second = append(second, j)
		}
	}
	var states []progress
	for _, a := range first {
		for _, b := range second {
			state := from
			for _, j := range []int{a, b} {
				if j >= 0 {
					state[j]++
				}
			}
			states = append(states, state)
		}
	}
	return states
}
