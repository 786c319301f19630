package race

import "iter"

// Task is a long computation that pauses whenever its budget runs out, and goes
// on from there with the next.
type Task struct {
	budget *Budget
	yield  func(struct{}) bool
	resume func() (struct{}, bool)
	stop   func()
	ended  bool
}

// NewTask returns a task that has not begun. It must be closed.
func NewTask(body func(*Task)) *Task {
	t := &Task{}
	t.resume, t.stop = iter.Pull(func(yield func(struct{}) bool) {
		t.yield = yield
		body(t)
	})
	return t
}

// Run continues the task until it ends or the budget runs out.
func (t *Task) Run(budget *Budget) {
	t.budget = budget
	_, paused := t.resume()
	t.ended = !paused
}

// Ended reports whether the body has returned.
func (t *Task) Ended() bool { return t.ended }

// Close makes Spend return false in a task that is paused, and waits for it to return.
func (t *Task) Close() { t.stop() }

// Budget returns the present budget, for goroutines that the body starts.
func (t *Task) Budget() *Budget { return t.budget }

// Spend is for the body. It counts work, pauses if the budget has run out, and
// returns false if the body must return.
func (t *Task) Spend(work int64) bool { return t.budget.Spend(work) || t.yield(struct{}{}) }
