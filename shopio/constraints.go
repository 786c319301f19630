package shopio

import (
	"fmt"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/shop"
)

// timeKey is a key whose value is a time.
type timeKey uint8

// The first four belong to a job.
const (
	releaseKey timeKey = iota
	deadlineKey
	m1StartKey
	m2StartKey
	nowKey
	deliveryKey
	stopStartKey
	stopEndKey
)

var jobTimeKeys = [...]timeKey{releaseKey, deadlineKey, m1StartKey, m2StartKey}

func (k timeKey) String() string {
	return [...]string{"release", "deadline", "m1_start", "m2_start", "now", "time", "start", "end"}[k]
}

// typedTime is a time before it is scaled.
type typedTime struct {
	value input.Decimal
	line  int32
	key   timeKey
}

type typedJobTime struct {
	typedTime
	job int32
}

type typedDelivery struct {
	time   typedTime
	amount input.Decimal
}

type typedStop struct {
	machine    int
	start, end typedTime
}

// typedConstraints are the side constraints of a draft. What belongs to a job was
// typed where the jobs are, and the rest in the TOML or JSON file.
type typedConstraints struct {
	jobTimes   []typedJobTime
	after      []reference
	now        typedTime
	deliveries []typedDelivery
	downtime   []typedStop
}

// times yields every time.
func (c *typedConstraints) times(yield func(*typedTime) bool) {
	more := yield(&c.now)
	for i := 0; more && i < len(c.jobTimes); i++ {
		more = yield(&c.jobTimes[i].typedTime)
	}
	for i := 0; more && i < len(c.deliveries); i++ {
		more = yield(&c.deliveries[i].time)
	}
	for i := 0; more && i < len(c.downtime); i++ {
		more = yield(&c.downtime[i].start) && yield(&c.downtime[i].end)
	}
}

// places returns the longest fraction among the times, and among the amounts.
func (c *typedConstraints) places() (time, resource shop.Scale) {
	for t := range c.times {
		time = max(time, t.value.Places)
	}
	for _, delivery := range c.deliveries {
		resource = max(resource, delivery.amount.Places)
	}
	return time, resource
}

// constrain gives an instance, whose jobs are scaled, its constraints. It takes
// the sum of all p and q, and that of V and all beta.
func (d *draft) constrain(in *shop.Instance, work, supplied int64) {
	typed, c := &d.constraints, &in.Constraints
	ticks := func(file *input.File, t typedTime) int64 {
		value, _ := t.value.At(in.TimeScale)
		// All the work must fit behind any time that a job may have to wait for.
		if value > shop.MaxTotal || value > shop.MaxTotal-work && t.key != deadlineKey {
			file.AddCostly(int(t.line), func() string { return d.overflow(t.key.String(), "time", in.TimeScale) })
			return 0
		}
		return value
	}
	c.Now = ticks(d.file, typed.now)
	for _, delivery := range typed.deliveries {
		amount, _ := delivery.amount.At(in.ResourceScale)
		if supplied += amount; supplied > shop.MaxTotal {
			d.file.Add(int(delivery.time.line), d.overflow("amount", "resource", in.ResourceScale))
			break
		}
		c.Deliveries = append(c.Deliveries, shop.Delivery{Time: ticks(d.file, delivery.time), Amount: amount})
	}
	for _, stop := range typed.downtime {
		problems := d.file.Count()
		start, end := ticks(d.file, stop.start), ticks(d.file, stop.end)
		if end < start && d.file.Count() == problems {
			d.file.Add(int(stop.end.line), fmt.Sprintf("the stop ends at %s, before it starts at %s; swap the two times",
				in.TimeScale.Format(end), in.TimeScale.Format(start)))
		}
		c.Downtime = append(c.Downtime, shop.Downtime{Machine: stop.machine, Start: start, End: end})
	}
	if len(typed.jobTimes) > 0 || len(typed.after) > 0 {
		c.Jobs = make([]shop.JobConstraints, len(in.Jobs))
	}
	for _, t := range typed.jobTimes {
		setJobTime(&c.Jobs[t.job], t.key, ticks(d.source, t.typedTime))
	}
	d.link(*in)
}

func setJobTime(job *shop.JobConstraints, key timeKey, time int64) {
	switch key {
	case deadlineKey:
		job.Deadline = new(time)
	case m1StartKey:
		job.M1Start = new(time)
	case m2StartKey:
		job.M2Start = new(time)
	default:
		job.Release = time
	}
}

// jobTime returns one of a job's times, or false if it is no constraint.
func jobTime(job shop.JobConstraints, key timeKey) (int64, bool) {
	if key == releaseKey {
		return job.Release, job.Release != 0
	}
	time := [...]*int64{deadlineKey: job.Deadline, m1StartKey: job.M1Start, m2StartKey: job.M2Start}[key]
	if time == nil {
		return 0, false
	}
	return *time, true
}
