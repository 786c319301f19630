package subsolver

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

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
