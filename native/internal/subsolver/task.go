package subsolver

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Task is a long computation that pauses whenever its budget runs out, and goes
// on from there with the next.
//
// It is a goroutine that runs only while Run waits for it. An iter.Pull would be
// shorter, but aborts the program if a caller has locked its thread.
type Task struct {
	budget  *Budget
	budgets chan *Budget  // closed by Close
	paused  chan struct{} // closed when the body has returned
	ended   bool
	closed  bool
	failure failure
}

// NewTask returns a task that has not begun. It must be closed.
func NewTask(body func(*Task)) *Task {
	t := &Task{budgets: make(chan *Budget), paused: make(chan struct{})}
	go func() {
		defer close(t.paused)
		defer t.failure.catch()
		if t.budget = <-t.budgets; t.budget != nil {
			body(t)
		}
	}()
	return t
}

// Run continues the task until it ends or the budget runs out.
func (t *Task) Run(budget *Budget) {
	if !t.ended {
		t.budgets <- budget
		t.wait()
	}
}

func (t *Task) wait() {
	_, paused := <-t.paused
	t.ended = !paused
	t.failure.raise()
}

// Ready reports whether the body has yet to return.
func (t *Task) Ready() bool { return !t.ended }

// Close makes Spend return false in a task that is paused, and waits for it to return.
func (t *Task) Close() {
	if !t.ended {
		t.closed = true
		close(t.budgets)
		t.wait()
	}
}

// Budget returns the present budget, for goroutines that the body starts.
func (t *Task) Budget() *Budget { return t.budget }

// Count is [Budget.Count] for the body.
func (t *Task) Count(states int64) {
	if !t.closed {
		t.budget.Count(states)
	}
}

// Spend is for the body. It counts work, pauses if the budget has run out, and
// returns false if the body must return.
func (t *Task) Spend(work int64) bool {
	if !t.closed && !t.budget.Spend(work) {
		t.paused <- struct{}{}
		t.budget = <-t.budgets
	}
	return !t.closed
}

// Together runs work(0) to work(count-1) at the same time, and waits for them.
func Together(count int, work func(worker int)) {
	var group sync.WaitGroup
	var f failure
	for worker := 1; worker < count; worker++ {
		group.Go(func() {
			defer f.catch()
			work(worker)
		})
	}
	work(0)
	group.Wait()
	f.raise()
}

// failure carries a panic to the goroutine that waits, whose caller can recover from it.
type failure struct {
	report atomic.Pointer[string]
}

func (f *failure) catch() {
	if cause := recover(); cause != nil {
		f.report.Store(new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
	}
}

func (f *failure) raise() {
	if report := f.report.Swap(nil); report != nil {
		panic(*report)
	}
}
