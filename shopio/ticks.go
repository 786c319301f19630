package shopio

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/internal/input/timeline"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// constrainer turns a draft's constraints into those of its instance, whose jobs are scaled.
type constrainer struct {
	*draft
	timeline.Timeline
	work int64 // the sum of all p and q

	lacksCalendar bool // that has been reported, and once is enough
	// What could be read otherwise than it was meant, for the notes.
	early, moved, midnight, idle, remote tabular.Mentions
}

// constrain gives an instance its constraints, and returns notes on them. It takes
// the sum of all p and q, and that of V and all beta.
func (d *draft) constrain(in *shop.Instance, work, supplied int64) []string {
	c := constrainer{draft: d, Timeline: timeline.Of(*in), work: work}
	typed, out := &d.constraints, &in.Constraints
	out.Now, _ = c.ticks(d.file, typed.now)
	out.Deliveries = slices.Grow(out.Deliveries, len(typed.deliveries))
	for _, delivery := range typed.deliveries {
		amount, _ := delivery.amount.At(in.ResourceScale)
		if supplied += amount; supplied > shop.MaxTotal {
			d.file.Add(int(delivery.time.line), d.overflow("amount", "resource", in.ResourceScale))
			break
		}
		time, _ := c.ticks(d.file, delivery.time)
		out.Deliveries = append(out.Deliveries, shop.Delivery{Time: time, Amount: amount})
	}
	out.Downtime = slices.Grow(out.Downtime, len(typed.downtime))
	for _, stop := range typed.downtime {
		out.Downtime = append(out.Downtime, c.stop(stop))
	}
	if len(typed.jobTimes) > 0 || len(typed.after) > 0 {
		out.Jobs = make([]shop.JobConstraints, len(in.Jobs))
	}
	for _, t := range typed.jobTimes {
		time, _ := c.ticks(d.source, t.typedTime)
		constraint.KindOf(shop.Rule(t.key.String())).SetTime(&out.Jobs[t.job], time)
	}
	typed.jobTimes = nil // its memory is free for the index of the ids
	d.link(*in)
	if !(shop.Instance{Constraints: shop.Constraints{Jobs: out.Jobs}}).Constrained() {
		out.Jobs = nil // every release is 0, and there is nothing else
	}
	return slices.Concat(
		c.early.Note("dates before the calendar's start count as that start"),
		c.moved.Note("fixed starts that lie between two ticks, or on a day off, were moved to the next tick"),
		c.midnight.Note("times of 00:00 were read as the beginning of the day, and a date alone would mean its end"),
		c.idle.Note("stops that cover no working time have no effect"),
		c.remote.Note("numbers that lie over 100 years ahead may be dates that have lost their format"))
}

// ticks scales a time that was typed in a file, or records why it cannot.
func (c *constrainer) ticks(file *input.File, t typedTime) (int64, bool) {
	ticks, err := c.Ticks(t.value, t.key.role())
	switch isUndated := errors.Is(err, timeline.ErrNoCalendar); {
	case isUndated && c.lacksCalendar:
	case isUndated && c.file.IsTable():
		c.lacksCalendar = true
		file.Add(int(t.line), t.describe()+"; a date needs a calendar, so name this table as jobs_file "+
			"in a TOML instance that has a [calendar] with its start and unit, or write numbers")
	case err != nil:
		c.lacksCalendar = c.lacksCalendar || isUndated
		file.Add(int(t.line), t.describe()+"; "+err.Error())
	case ticks > t.key.latest(c.work):
		file.AddCostly(int(t.line), func() string { return c.overflow(t.key.String(), "time", c.Scale) })
	case file.IsTable() && c.isRemote(t, ticks) && t.value.CouldBeSerial():
		file.Add(int(t.line), t.describe()+"; that is over 100 years ahead, and is how a spreadsheet stores a date, "+
			"so format the cell as a date, or write it as in 2027-03-01")
	default:
		if doubts := c.doubts(t, ticks); doubts != nil {
			doubts.Add(c.mention(file, t))
		}
		return ticks, true
	}
	return 0, false
}

// doubts returns the note that a time belongs in, or nil.
func (c *constrainer) doubts(t typedTime, ticks int64) *tabular.Mentions {
	if c.calendar == nil {
		return nil
	}
	moment, role := t.value.Begins(), t.key.role()
	switch {
	case c.isRemote(t, ticks):
		return &c.remote
	case !t.value.IsDate():
	case role == timeline.FixedStart:
		if date, _ := c.Clock.Begins(ticks); !date.Equal(moment) {
			return &c.moved
		}
	case role == timeline.Opening && t.value.Ends().Before(c.calendar.Start):
		return &c.early
	case role == timeline.Deadline || role == timeline.DowntimeEnd:
		if countsDays := c.calendar.Unit != shop.Hour && c.calendar.Unit != shop.Minute; countsDays {
			if !t.value.IsDay() && isMidnight(moment) {
				return &c.midnight
			}
		}
	}
	return nil
}

// isRemote reports whether a number lies beyond all the work, and over a century into the calendar.
func (c *constrainer) isRemote(t typedTime, ticks int64) bool {
	const century = 100
	if c.calendar == nil || t.value.IsDate() || ticks <= c.work {
		return false
	}
	date, ok := c.Clock.Begins(ticks)
	return !ok || date.Year() > c.calendar.Start.Year()+century
}

func isMidnight(moment time.Time) bool { return moment.Equal(moment.Truncate(24 * time.Hour)) }

// mention names a time for a note. Notes go under the name of the file that has the jobs.
func (c *constrainer) mention(file *input.File, t typedTime) string {
	place := file.Place(int(t.line))
	if file != c.source {
		place += " of the instance"
	}
	return fmt.Sprintf("%s on %s", t.key, place)
}

// stop scales a stop. One that lies wholly in days off, or before the start, goes
// to time 0, where it keeps its place in the list and is in no job's way. Left where
// it is, it would be an instant that no operation may run across.
func (c *constrainer) stop(typed typedStop) shop.Downtime {
	start, okStart := c.ticks(c.file, typed.start)
	end, okEnd := c.ticks(c.file, typed.end)
	from, to := typed.start.value, typed.end.value
	dated := from.IsDate() && to.IsDate()
	length := to.Ends().Sub(from.Begins()) // if both are dates
	switch {
	case !okStart || !okEnd:
	case end < start, dated && length < 0, dated && length == 0 && to.IsDay():
		c.file.Add(int(typed.end.line), fmt.Sprintf("the stop ends at %s, before it starts at %s; swap the two times",
			to, from))
	case dated && length > 0 && start == end:
		c.idle.Add(c.mention(c.file, typed.start))
		start, end = 0, 0
	}
	return shop.Downtime{Machine: typed.machine, Start: start, End: end}
}
