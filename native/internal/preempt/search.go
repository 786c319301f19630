package preempt

import "example.com/f2rp/native/internal/race"

const source = "preemptive branch and bound"

// Searches returns an exact search of the instance and one of its mirror. Either
// alone gives the proof, and together they keep within memory bytes. They must be closed.
func Searches(r *race.Race, memory int64) []*race.Task {
	const shares = 2 * 2 // two memos, and as much again for garbage
	return []*race.Task{race.NewTask(newTree(r, false, memory/shares).run), race.NewTask(newTree(r, true, memory/shares).run)}
}
