package calendar

import (
	"math/big"
	"time"

	"example.com/f2rp/shop"
)

var unitLengths = map[shop.TimeUnit]time.Duration{
	shop.Minute:      time.Minute,
	shop.Hour:        time.Hour,
	shop.WorkingHour: time.Hour,
	shop.Day:         day,
	shop.WorkingDay:  day,
	shop.Week:        7 * day,
}

// workingTime is the ruler of the units of a fixed length. It counts the nanoseconds in
// the shifts of the workdays. For most units that is every nanosecond of every day.
type workingTime struct {
	days       workdays
	shifts     []shop.Shift
	perDay     *big.Int
	overnight  time.Duration // how far the last shift runs into the next date
	unitLength *big.Int
}

func workingTimeOf(c *shop.Calendar) workingTime {
	w := workingTime{days: workdaysOf(c), shifts: c.Shifts, unitLength: big.NewInt(int64(unitLengths[c.Unit]))}
	if len(w.shifts) == 0 {
		w.shifts = []shop.Shift{{To: day}}
	}
	end := w.shifts[len(w.shifts)-1].To
	w.perDay, w.overnight = big.NewInt(int64(w.workedBy(end))), max(0, end-day)
	return w
}

func (w workingTime) unit() *big.Int { return w.unitLength }

func (w workingTime) workedBy(timeOfDay time.Duration) (worked time.Duration) {
	for _, shift := range w.shifts {
		worked += max(0, min(timeOfDay, shift.To)-shift.From)
	}
	return worked
}

func (w workingTime) position(moment time.Time) *big.Int {
	date, timeOfDay := split(moment)
	if timeOfDay < w.overnight {
		date, timeOfDay = date-1, timeOfDay+day
	}
	before := w.days.before(date)
	position := new(big.Int).Mul(big.NewInt(before), w.perDay)
	if w.days.before(date+1) > before {
		position.Add(position, big.NewInt(int64(w.workedBy(timeOfDay))))
	}
	return position
}

func (w workingTime) moment(position *big.Int, ending bool) (time.Time, bool) {
	const farPastTheYear9999 = 1 << 32
	var last time.Duration
	if ending { // a nanosecond after the last one begins
		last, position = time.Nanosecond, new(big.Int).Sub(position, big.NewInt(1))
	}
	workday, worked := new(big.Int).DivMod(position, w.perDay, new(big.Int))
	if workday.Sign() < 0 || workday.Cmp(big.NewInt(farPastTheYear9999)) > 0 {
		return time.Time{}, false
	}
	left, shifts := time.Duration(worked.Int64()), w.shifts
	for ; left >= shifts[0].To-shifts[0].From; shifts = shifts[1:] {
		left -= shifts[0].To - shifts[0].From
	}
	moment := join(w.days.date(workday.Int64()), shifts[0].From+left+last)
	return moment, printable(moment)
}
