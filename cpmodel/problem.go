package cpmodel

import (
	"math"

	"example.com/f2rp/shop"
)

// problem is what one model solves: a whole instance, or a window of a schedule.
type problem struct {
	mode  shop.Mode
	pool  int64
	tasks []task

	lower, upper int64         // limits on the makespan
	hint         shop.Schedule // by task; nil for none
}

// task is a job, or the part of one that lies in a window. Alpha and Beta are
// zero unless the take or the return is in the window too.
type task struct {
	shop.Job
	edges [2]edge // by machine
}

// edge says how an operation meets the ends of a window.
type edge struct {
	before bool // it began before the window
	after  bool // it ends after the window
	absent bool // none of it is inside
}

// length returns the task's time on machine 0 or 1.
func (t task) length(machine int) int64 { return [2]int64{t.P, t.Q}[machine] }

// instant reports whether a reservoir, which nets simultaneous events, would let
// the task pay for itself.
func (t task) instant() bool { return t.P == 0 && t.Q == 0 && t.Alpha > 0 && t.Beta > 0 }

// whole returns the problem of an entire instance, with no hint and no bound.
func whole(in shop.Instance, mode shop.Mode) problem {
	load1, load2 := in.Loads()
	p := problem{mode: mode, pool: in.InitialResource, upper: load1 + load2, tasks: make([]task, len(in.Jobs))}
	for j, job := range in.Jobs {
		p.tasks[j].Job = job
	}
	return p
}

// ticks returns how many ticks of the model make one unit of time. With z
// instant tasks it is z + 1: each of them then lasts a tick on M2, and rounding
// down takes those ticks out again. The pairwise form needs no such ticks.
func (p problem) ticks(f form) int64 {
	ticks := int64(1)
	for _, t := range p.tasks {
		if t.instant() && f != pairwise {
			ticks++
		}
	}
	return ticks
}

// overflows reports whether CP-SAT would refuse the model, as it does when the
// ranges of all variables sum past 2^63.
func (p problem) overflows(f form) bool {
	const variablesPerTask, headroom = 5, 2
	variables := float64(variablesPerTask*len(p.tasks) + 1)
	return float64(p.upper+2)*float64(p.ticks(f))*variables > math.MaxInt64/headroom
}

// literals estimates the size of the model once CP-SAT has expanded it.
func (p problem) literals(f form) int64 {
	n := int64(len(p.tasks))
	count := 10 * n
	switch p.mode {
	case shop.Permutation:
		count += n * n / 2
	case shop.Preemptive:
		count += 4 * n * n
	case shop.NonPermutation:
	}
	if f == expandedReservoir || f == pairwise {
		count += 2 * n * n
	}
	return count
}
