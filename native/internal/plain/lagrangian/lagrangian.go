// Package lagrangian lets an exact search read the tables that the two Lagrangian bounds publish.
package lagrangian

import (
	"math"
	"slices"
	"sync/atomic"

	"example.com/f2rp/native/internal/plain/decomposition"
	"example.com/f2rp/native/internal/plain/statespace"
	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/native/internal/subsolver"
)

// Tables are where the bounds of one instance publish their latest tables.
type Tables struct {
	StateSpace    *atomic.Pointer[statespace.Table]
	Decomposition *atomic.Pointer[decomposition.Table]

	refitted []*decomposition.Table // of the search that holds this copy, the latest first
}

// mostRefitted is as many tables as repay the time to read them.
const mostRefitted = 5

// NewTables returns places with no table yet.
func NewTables() Tables {
	return Tables{StateSpace: new(atomic.Pointer[statespace.Table]), Decomposition: new(atomic.Pointer[decomposition.Table])}
}

// Refit adds a table by [decomposition.Table.Refit], in place of the oldest. It returns false if the task was closed.
func (t *Tables) Refit(task *subsolver.Task, unstarted []float64, work int64) bool {
	root := t.Decomposition.Load()
	if root == nil {
		return true
	}
	table, completed := root.Refit(task, unstarted, work)
	if table != nil {
		t.refitted = slices.Insert(t.refitted[:min(len(t.refitted), mostRefitted-1)], 0, table)
	}
	return completed
}

// Reader bounds the children of one state after another, by the tables of one moment. Each worker needs its own copy.
type Reader struct {
	stateSpace     *statespace.Table // may be nil
	decompositions []*decomposition.View

	// Over the jobs that the state has not started:
	stateSpaceSums    statespace.Sums
	decompositionSums [1 + mostRefitted]decomposition.Sums

	scratch transition.MachineState
}

// Reader returns a reader of the latest tables that suit a model of the instance, or of its mirror.
func (t *Tables) Reader(m *transition.Model, mirrored bool) Reader {
	var r Reader
	if table := t.StateSpace.Load(); table != nil && table.Mirrored == mirrored && table.Permutation == m.Permutation {
		r.stateSpace = table
	}
	if root := t.Decomposition.Load(); root != nil {
		for _, table := range append(slices.Clip(t.refitted), root) {
			r.decompositions = append(r.decompositions, table.View(m, mirrored))
		}
	}
	return r
}

// HasTable reports whether there is anything to read.
func (r *Reader) HasTable() bool { return r.stateSpace != nil || r.decompositions != nil }

// Enter takes the jobs that the next state has not started.
func (r *Reader) Enter(unstarted []transition.JobIndex) {
	if r.stateSpace != nil {
		r.stateSpaceSums = r.stateSpace.SumsOf(unstarted)
	}
	for i, view := range r.decompositions {
		r.decompositionSums[i] = view.SumsOf(unstarted)
	}
}

// NoJob is none of the jobs.
const NoJob transition.JobIndex = math.MaxUint32

// Estimate is a bound on the makespan, and its value before rounding. Both are 0 if there is no table.
type Estimate struct {
	Bound int64
	Exact float64
}

// Child returns Free1 + the greatest time to go of a child that has started job j, or NoJob, and the work that
// it took. Some other job must be unstarted. It stops at the first bound that reaches a limit.
func (r *Reader) Child(j transition.JobIndex, ms *transition.MachineState, limit int64) (e Estimate, work int64) {
	raise := func(toGo int64, exact float64) {
		e = Estimate{max(e.Bound, ms.Free1+toGo), max(e.Exact, float64(ms.Free1)+exact)}
	}
	for i := 0; i < len(r.decompositions) && e.Bound < limit; i++ {
		view, sums := r.decompositions[i], r.decompositionSums[i]
		if j != NoJob {
			sums = view.Without(sums, j)
		}
		raise(view.TimeToGo(ms, sums))
		work += 15
	}
	if sums := r.stateSpaceSums; r.stateSpace != nil && e.Bound < limit {
		if j != NoJob {
			sums = r.stateSpace.Without(sums, j)
		}
		raise(r.stateSpace.TimeToGo(ms, sums, &r.scratch))
		work += 70
	}
	return e, work
}
