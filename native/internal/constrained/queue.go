package constrained

import (
	"container/heap"

	"example.com/f2rp/internal/problem/constraint"
)

// Queue is a binary heap of jobs. The one with the least key is at index 0.
type Queue []Entry

// Entry is a job in a Queue.
type Entry struct {
	Key int64
	Job int32
}

// Push adds a job.
func (q *Queue) Push(key int64, job int32) { heap.Push((*entries)(q), Entry{key, job}) }

// First returns the least key, or Never if there is none.
func (q Queue) First() int64 {
	if len(q) == 0 {
		return constraint.Never
	}
	return q[0].Key
}

// Pop removes the first job, and returns it.
func (q *Queue) Pop() int32 { return heap.Pop((*entries)(q)).(Entry).Job }

// entries is a Queue as container/heap needs it.
type entries []Entry

func (e *entries) Len() int           { return len(*e) }
func (e *entries) Less(a, b int) bool { return (*e)[a].Key < (*e)[b].Key }
func (e *entries) Swap(a, b int)      { (*e)[a], (*e)[b] = (*e)[b], (*e)[a] }
func (e *entries) Push(entry any)     { *e = append(*e, entry.(Entry)) }

func (e *entries) Pop() any {
	last := (*e)[len(*e)-1]
	*e = (*e)[:len(*e)-1]
	return last
}
