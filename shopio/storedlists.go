package shopio

import (
	"fmt"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// This file reads the lists that a result may have beside its schedule.

// maxConflict is more than the constraints that any instance has.
const maxConflict = 5*shop.MaxJobs + 2*shop.MaxEntries

// storedLists are kept as they are read, until the scales are known.
type storedLists struct {
	conflict     []shop.Constraint
	moved        []typedMove
	added, begun []int
}

type typedMove struct {
	job    int
	shifts [len(shiftKeys)]literal.Decimal
}

// records names the lists of a result, the schedule first.
func (r *scheduleReader) records() []document.Records {
	return []document.Records{
		{Key: "schedule", Limit: shop.MaxJobs, Each: r.readTiming},
		{Key: "conflict", Limit: maxConflict, Each: r.readConstraint},
		{Key: "moved", Limit: shop.MaxJobs, Each: r.readMove},
		{Key: "added", Limit: shop.MaxJobs, Each: r.addTo(&r.lists.added)},
		{Key: "begun", Limit: shop.MaxJobs, Each: r.addTo(&r.lists.begun)},
	}
}

// addTo returns a reader of ids into a list of jobs. It passes over those that the instance lacks.
func (r *scheduleReader) addTo(jobs *[]int) func(document.Node) {
	return func(id document.Node) {
		if j, known := r.find(input.Trim(id.Text)); known {
			*jobs = append(*jobs, j)
		}
	}
}

// readConstraint reads an entry of a conflict. One that names a job or a stop which the instance lacks is a fault.
func (r *scheduleReader) readConstraint(entry document.Node) {
	c, known := shop.Constraint{Key: shop.Rule(entry.Member("key").Text)}, true
	lacks := func(id, what string) {
		message := fmt.Sprintf("the conflict names %s, on %s, which the instance lacks", what, r.Place(entry.Line))
		r.Faults, known = append(r.Faults, shop.Fault{Rule: shop.RuleClaim, JobID: id, Message: message}), false
	}
	job := func(field string) int {
		id := input.Trim(entry.Member(field).Text)
		j, isJob := r.find(id)
		if !isJob {
			lacks(id, "the job "+input.Quote(id))
		}
		return j
	}
	switch kind := constraint.KindOf(c.Key); {
	case kind == nil:
		r.Add(entry.Line, `an entry of the conflict names no constraint; write it as {"key": "deadline", "job": "J1"}`)
	case kind.HasOther:
		c.Job, c.Other = job("job"), job("other")
	case kind.OfJob:
		c.Job = job("job")
	case kind.HasIndex:
		index := entry.Member("index")
		index.Key, index.Line = "index", entry.Line
		if c.Index = int(r.Integer(index, 1, shop.MaxEntries)) - 1; c.Index >= len(r.Instance.Constraints.Downtime) {
			lacks("", "downtime "+index.Text)
		}
	}
	if known {
		r.lists.conflict = append(r.lists.conflict, c)
	}
}

func (r *scheduleReader) readMove(entry document.Node) {
	j, known := r.find(input.Trim(entry.Member("id").Text))
	move := typedMove{job: j}
	for k, key := range shiftKeys {
		if shift, ok := entry.Get(key); ok {
			move.shifts[k] = document.Parse(r.Reader, shift, literal.ParseDecimal)
		}
	}
	if known {
		r.lists.moved = append(r.lists.moved, move)
	}
}

// places returns the most decimal places of any shift.
func (l storedLists) places() (most shop.Scale) {
	for _, move := range l.moved {
		for _, shift := range move.shifts {
			most = max(most, shift.Places)
		}
	}
	return most
}

// finishLists puts the conflict and the moves into the result, if the file has them.
func (r *scheduleReader) finishLists(root document.Node) {
	for _, entry := range root.Member("conflict").List() { // which only a summary's tree still holds
		r.readConstraint(entry)
	}
	if minimal, ok := root.Get("conflict_minimal"); ok || r.lists.conflict != nil {
		r.Result.Conflict = &shop.Conflict{
			Constraints: r.lists.conflict,
			Minimal:     strings.EqualFold(minimal.Text, "true"), // a spreadsheet saves it as TRUE
			Message:     root.Member("conflict_message").Text,
		}
		r.figure(root, "conflict_extra_resource", r.Instance.ResourceScale, &r.Result.Conflict.ExtraResource)
	}
	for _, id := range root.Member("begun").List() { // likewise only in a summary
		r.addTo(&r.lists.begun)(id)
	}
	if !root.Has("moved") && r.lists.begun == nil {
		return
	}
	r.Result.Moves = &shop.Moves{Added: r.lists.added, Begun: r.lists.begun}
	r.total(root, "movement", r.Instance.TimeScale, &r.Result.Moves.Movement)
	if root.Has("old_order_makespan") {
		old := &shop.OldOrder{}
		r.total(root, "old_order_makespan", r.Instance.TimeScale, &old.Makespan)
		r.total(root, "old_order_late_cost", r.Instance.LateCostScale(), &old.LateCost)
		r.total(root, "old_order_movement", r.Instance.TimeScale, &old.Movement)
		r.Result.Moves.OldOrder = old
	}
	for _, typed := range r.lists.moved {
		move := shop.Move{Job: typed.job}
		for k, shift := range shiftsOf(&move) {
			*shift = r.scaled(typed.shifts[k], r.Instance.TimeScale, 0)
		}
		r.Result.Moves.Moved = append(r.Result.Moves.Moved, move)
	}
}
