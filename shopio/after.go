package shopio

import (
	"errors"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/shop"
)

const afterKey = "after"

// reference is an entry of a job's after, which may name a job that is yet to be read.
type reference struct {
	id        string
	job, line int32
}

// link turns the ids in after into indices, and records unknown ids and a circle.
func (d *draft) link(in shop.Instance) {
	if len(d.constraints.after) == 0 {
		return
	}
	index := make(map[string]int, len(in.Jobs))
	for j, job := range in.Jobs {
		index[job.ID] = j
	}
	for _, entry := range d.constraints.after {
		other, known := index[entry.id]
		if !known {
			d.source.Add(int(entry.line), "after names "+input.Quote(entry.id)+", which is no job; check the id")
			continue
		}
		job := &in.Constraints.Jobs[entry.job]
		job.After = append(job.After, other)
	}
	if circle, found := errors.AsType[circleError](in.Validate()); found {
		d.source.Add(int(d.details[circle.Circle()[0]].line), circle.Error())
	}
}

// circleError is what [shop.Instance.Validate] returns for a circle in after.
type circleError interface {
	error
	Circle() []int
}
