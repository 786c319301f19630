package shopio

import (
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/timeline"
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

func (k timeKey) role() timeline.Role {
	switch k {
	case deadlineKey:
		return timeline.Deadline
	case m1StartKey, m2StartKey:
		return timeline.FixedStart
	case stopStartKey:
		return timeline.DowntimeStart
	case stopEndKey:
		return timeline.DowntimeEnd
	default:
		return timeline.Opening
	}
}

// latest returns the limit on a time. All the work must fit behind any that a job may have to wait for.
func (k timeKey) latest(work int64) int64 {
	if k == deadlineKey {
		return shop.MaxTotal
	}
	return shop.MaxTotal - work
}

// typedTime is a time before it is scaled.
type typedTime struct {
	value literal.Time
	line  int32
	key   timeKey
}

type typedJobTime struct {
	typedTime
	job int32
}

type typedDelivery struct {
	time   typedTime
	amount literal.Decimal
}

type typedCost struct {
	value     literal.Decimal
	job, line int32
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
	lateCosts  []typedCost
	crews      shop.Crews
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
		time = max(time, t.value.Places())
	}
	for _, delivery := range c.deliveries {
		resource = max(resource, delivery.amount.Places)
	}
	return time, resource
}
