package sim

import "example.com/f2rp/internal/problem/constraint"

// Queue is a binary heap of jobs, or of crews. The one with the least key is at index 0.
// It does without container/heap, which would allocate for each entry.
type Queue []Entry

// Entry is a job in a Queue.
type Entry struct {
	Key int64
	Job int32
}

// First returns the least key, or Never if there is none.
func (q Queue) First() int64 {
	if len(q) == 0 {
		return constraint.Never
	}
	return q[0].Key
}

// Push adds a job.
func (q *Queue) Push(key int64, job int32) {
	*q = append(*q, Entry{key, job})
	for h, i := *q, len(*q)-1; i > 0 && h[i].Key < h[(i-1)/2].Key; i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
}

// Pop removes the first job, and returns it.
func (q *Queue) Pop() int32 {
	first, last := (*q)[0], (*q)[len(*q)-1]
	if *q = (*q)[:len(*q)-1]; len(*q) > 0 {
		q.ReplaceFirst(last.Key, last.Job)
	}
	return first.Job
}

// ReplaceFirst is a Pop and a Push.
func (q Queue) ReplaceFirst(key int64, job int32) {
	i := 0
	for child := 1; child < len(q); child = 2*i + 1 {
		if child+1 < len(q) && q[child+1].Key < q[child].Key {
			child++
		}
		if q[child].Key >= key {
			break
		}
		q[i], i = q[child], child
	}
	q[i] = Entry{key, job}
}
