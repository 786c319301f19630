package shopio

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/timeline"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// constrainer turns a draft's constraints into those of its instance, whose jobs are scaled.
type constrainer struct {
	*draft
	timeline.Timeline
	plan timeline.Plan
}

// constrain gives an instance its constraints. It takes the sum of all p and q, and that of V and all beta.
func (d *draft) constrain(in *shop.Instance, work, supplied int64) {
	if d.calendar != nil {
		start := d.calendar.Start
		midnight := time.Date(start.Year(), start.Month(), start.Day(), 0, 0, 0, 0, start.Location())
		if timeline.Of(*in).HasNoHourFor(start.Sub(midnight)) {
			d.calendar.Start = midnight
			d.file.Remark(timeline.WholeDay, 0, "the calendar's start")
		}
	}
	c := constrainer{draft: d, Timeline: timeline.Of(*in), plan: timeline.Plan{Work: work, Places: d.places(0)}}
	typed, out := &d.constraints, &in.Constraints
	for t := range typed.times {
		c.Include(&c.plan, t.value)
	}
	out.Now, _ = c.ticks(typed.now)
	out.Deliveries = slices.Grow(out.Deliveries, len(typed.deliveries))
	for _, delivery := range typed.deliveries {
		amount, _ := delivery.amount.At(in.ResourceScale)
		if supplied += amount; supplied > shop.MaxTotal {
			d.file.AddField(int(delivery.time.line), "amount", d.overflow("amount", "resource", in.ResourceScale))
			break
		}
		time, _ := c.ticks(delivery.time)
		out.Deliveries = append(out.Deliveries, shop.Delivery{Time: time, Amount: amount})
	}
	out.Downtime = slices.Grow(out.Downtime, len(typed.downtime))
	for _, stop := range typed.downtime {
		out.Downtime = append(out.Downtime, c.stop(stop))
	}
	if len(typed.jobTimes) > 0 || len(typed.after) > 0 || len(typed.lateCosts) > 0 {
		out.Jobs = make([]shop.JobConstraints, len(in.Jobs))
	}
	for _, t := range typed.jobTimes {
		d.source.Job = in.Jobs[t.job].ID
		time, _ := c.ticks(t.typedTime)
		constraint.KindOf(shop.Rule(t.key.String())).SetTime(&out.Jobs[t.job], time)
	}
	if !d.keeps {
		typed.jobTimes = nil // its memory is free for the index of the ids
	}
	d.link(*in)
	d.setLateCosts(in)
	if typed.crews.Several() {
		out.Crews = shop.Crews{M1: typed.crews.On(1), M2: typed.crews.On(2)}
	}
	if !(shop.Instance{Constraints: shop.Constraints{Jobs: out.Jobs}}).Constrained() {
		out.Jobs = nil // every release is 0, and there is nothing else
	}
}

// setLateCosts scales the late costs by their longest fraction.
func (d *draft) setLateCosts(in *shop.Instance) {
	c, costs := &in.Constraints, d.constraints.lateCosts
	for _, cost := range costs {
		c.CostScale = max(c.CostScale, cost.value.Places)
	}
	for _, cost := range costs {
		job := &c.Jobs[cost.job]
		units, fits := cost.value.At(c.CostScale)
		refuse := func(remedy string) {
			d.source.Job = in.Jobs[cost.job].ID
			d.source.Refuse(int(cost.line), lateCostKey, cost.value.Places.Format(cost.value.Units), errors.New(remedy))
		}
		switch {
		case units == 0:
			refuse("expected a cost above 0, or none if the deadline must be met")
		case job.Deadline == nil:
			refuse("the job has no deadline, so give it one, or leave the cost out")
		case !fits || c.CostScale > shop.MaxScale:
			refuse("round the late costs to fewer decimal places")
		default:
			job.LateCost = units
		}
	}
	if d.source.Job = ""; costs != nil && d.file.Count()+d.source.Count() == 0 {
		if err := in.Validate(); err != nil {
			d.source.AddField(int(costs[0].line), lateCostKey, err.Error())
		}
	}
}

// ticks scales a time, and records what was done to it, or why it cannot be read.
func (c *constrainer) ticks(t typedTime) (int64, bool) {
	file, line, field := c.fileOf(t.key), int(t.line), t.key.String()
	ticks, remark, err := c.Read(t.value, t.key.role())
	doubt, question := c.Question(t.value, ticks, &c.plan)
	isCell := file.IsTable() && t.key != nowKey // a key's number was typed or stored as one, and has no format to lose
	switch {
	case errors.Is(err, timeline.ErrNoCalendar):
		file.Refuse(line, field, t.value.String(), c.noCalendar())
	case err != nil:
		file.Refuse(line, field, t.value.String(), err)
	case question != nil && isCell:
		file.Refuse(line, field, t.value.String(), input.Common{Cause: "dates as numbers", Remedy: fmt.Sprintf(
			"%s, so format or write each such date as in 2027-03-01; if it is a number, add its unit, as in %q",
			question, withUnit(t.value, c.calendar))})
	case ticks > t.key.latest(c.plan.Work):
		file.AddCostly(line, field, func() string { return c.overflow(field, "time", c.Scale) })
	default:
		if doubt != "" && (isCell || question != nil || doubt == timeline.Remote) {
			file.Remark(doubt, line, field)
		}
		if remark != "" {
			file.Remark(remark, line, field)
		}
		return ticks, true
	}
	return 0, false
}

func withUnit(number literal.Time, c *shop.Calendar) string {
	return number.String() + " " + unitInPlural(c.Unit)
}

// noCalendar words the remedy for the kind of file that was given.
func (d *draft) noCalendar() error {
	err := timeline.ErrNoCalendar
	if d.isProject {
		err.Remedy = `a date needs a calendar, so fill in "Start date" and "Unit of time" on the sheet "Settings"`
	} else if d.file.IsTable() {
		err.Remedy = "a date needs a calendar, so name this table as jobs_file in a TOML instance that has " +
			"a [calendar] with its start and unit, or put the jobs in the workbook that `f2rp init` writes"
	}
	return err
}

// stop scales a stop. One that lies wholly in days off, or before the start, goes
// to time 0, where it keeps its place in the list and is in no job's way. Left where
// it is, it would be an instant that no operation may run across.
func (c *constrainer) stop(typed typedStop) shop.Downtime {
	start, okStart := c.ticks(typed.start)
	end, okEnd := c.ticks(typed.end)
	from, to := typed.start.value, typed.end.value
	dated := from.IsDate() && to.IsDate()
	if dated && okStart && okEnd {
		from, _ = c.Local(from)
		to, _ = c.Local(to)
	}
	length := to.Ends().Sub(from.Begins()) // if both are dates
	switch {
	case !okStart || !okEnd:
	case end < start, dated && length < 0, dated && length == 0 && to.IsDay():
		c.file.AddField(int(typed.end.line), "end", fmt.Sprintf("the stop ends at %s, before it starts at %s; swap the two times",
			typed.end.value, typed.start.value))
	case dated && length > 0 && start == end:
		c.file.Remark("stops that cover no working time have no effect", int(typed.start.line), "start")
		start, end = 0, 0
	}
	return shop.Downtime{Machine: typed.machine, Start: start, End: end}
}
