package calendar_test

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/shop"
)

var monday = time.Date(2027, time.March, 1, 0, 0, 0, 0, time.UTC)

func randomCalendar(random *rand.Rand, unit shop.TimeUnit) *shop.Calendar {
	c := &shop.Calendar{Start: monday.AddDate(0, 0, random.IntN(14)), Unit: unit}
	if unit == shop.Month {
		c.Start = monday.AddDate(0, 0, random.IntN(730))
	}
	if unit == shop.WorkingHour { // up to three shifts, of which the last may run past midnight
		hours, first := random.Perm(25)[:2+2*random.IntN(3)], random.IntN(24)
		slices.Sort(hours)
		for pair := range slices.Chunk(hours, 2) {
			from, to := first+pair[0]-hours[0], first+pair[1]-hours[0]
			c.Shifts = append(c.Shifts, shop.Shift{From: time.Duration(from) * time.Hour, To: time.Duration(to) * time.Hour})
		}
	}
	if unit == shop.WorkingDay || unit == shop.WorkingHour {
		for _, day := range random.Perm(7)[:random.IntN(8)] {
			c.Workdays = append(c.Workdays, time.Weekday(day))
		}
		for range random.IntN(40) {
			c.Holidays = append(c.Holidays, monday.AddDate(0, 0, random.IntN(70)-15))
		}
	}
	return c
}

func works(c *shop.Calendar, date time.Time) bool {
	week := c.Workdays
	if week == nil {
		week = []time.Weekday{1, 2, 3, 4, 5}
	}
	return slices.Contains(week, date.Weekday()) && !slices.ContainsFunc(c.Holidays, date.Equal)
}

func TestWorkingHoursAgreeWithAWalkFromHourToHour(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 100 {
		c := randomCalendar(random, shop.WorkingHour)
		clock, tick := calendar.New(c, 0), int64(0)
		for hour := c.Start; hour.Before(c.Start.AddDate(0, 0, 30)); hour = hour.Add(time.Hour) {
			inShiftOf := func(date time.Time) bool {
				return works(c, date) && slices.ContainsFunc(c.Shifts, func(s shop.Shift) bool {
					return s.From <= hour.Sub(date) && hour.Sub(date) < s.To
				})
			}
			if _, got, _ := clock.Around(hour); got != tick {
				t.Fatalf("%v: %v is tick %d; want %d", c, hour, got, tick)
			}
			if today := hour.Truncate(24 * time.Hour); inShiftOf(today) || inShiftOf(today.AddDate(0, 0, -1)) {
				begins, _ := clock.Begins(tick)
				tick++
				if ends, _ := clock.Ends(tick); !begins.Equal(hour) || !ends.Equal(hour.Add(time.Hour)) {
					t.Fatalf("%v: hour %d runs from %v to %v; want %v", c, tick, begins, ends, hour)
				}
			}
		}
	}
}

func TestAMonthRunsToTheSameDayOrToTheLast(t *testing.T) {
	start := time.Date(2027, time.December, 31, 0, 0, 0, 0, time.UTC)
	clock := calendar.New(&shop.Calendar{Start: start, Unit: shop.Month}, 1)
	for tick, want := range map[int64]string{10: "2028-01-31", 20: "2028-02-29", 30: "2028-03-31", 35: "2028-04-15", 140: "2029-02-28"} {
		if got := clock.StartText(tick); got != want {
			t.Errorf("tick %d begins on %s; want %s", tick, got, want)
		}
	}
}

func TestWorkingDaysAgreeWithAWalkFromDayToDay(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		c := randomCalendar(random, shop.WorkingDay)
		clock := calendar.New(c, 0)
		first, tick := c.Start.AddDate(0, 0, -20), int64(0)
		for date := first; date.Before(c.Start); date = date.AddDate(0, 0, 1) {
			if works(c, date) {
				tick--
			}
		}
		for days := range 100 {
			date, next := first.AddDate(0, 0, days), tick
			if works(c, date) {
				next++
				begins, _ := clock.Begins(tick)
				ends, _ := clock.Ends(next)
				if !begins.Equal(date) || next != 0 && !ends.Equal(date.AddDate(0, 0, 1)) {
					t.Fatalf("%v: day %d runs from %v to %v; want %v", c, tick, begins, ends, date)
				}
			}
			down, _, _ := clock.Around(date.Add(12 * time.Hour))
			_, up, _ := clock.Around(date.Add(12 * time.Hour))
			if down != tick || up != next {
				t.Fatalf("%v: noon of %v is between %d and %d; want %d and %d", c, date, down, up, tick, next)
			}
			tick = next
		}
	}
}

// typed reads a text as a user means it: a date alone stands for its midnight plus days.
func typed(t *testing.T, text string, days int) time.Time {
	t.Helper()
	if date, err := time.Parse(time.DateOnly, text); err == nil {
		return date.AddDate(0, 0, days)
	}
	if moment, err := time.Parse("2006-01-02 15:04", text); err == nil {
		return moment
	}
	moment, err := time.Parse(time.DateTime, text)
	if err != nil {
		t.Fatal(err)
	}
	return moment
}

func TestTypingATextGivesItsTickBack(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	units := []shop.TimeUnit{shop.Minute, shop.Hour, shop.Day, shop.WorkingDay, shop.Week, shop.WorkingHour, shop.Month}
	for range 5000 {
		c := randomCalendar(random, units[random.IntN(len(units))])
		c.Start = c.Start.Add(time.Duration(random.IntN(2)*random.IntN(1440)) * time.Minute)
		scale := shop.Scale(random.IntN(11))
		clock := calendar.New(c, scale)
		tick := random.Int64N(1 << random.IntN(16+3*int(scale)))
		_, start, _ := clock.Around(typed(t, clock.StartText(tick), 0))
		end, _, _ := clock.Around(typed(t, clock.EndText(tick), 1))
		if start != tick || end != tick {
			t.Fatalf("%v at scale %d: tick %d comes back as %d and %d", c, scale, tick, start, end)
		}
	}
}

func TestTexts(t *testing.T) {
	elsewhere := time.Date(2027, time.March, 1, 0, 0, 0, 0, time.FixedZone("", 9*3600))
	for _, c := range []struct {
		unit       shop.TimeUnit
		scale      shop.Scale
		tick       int64
		start, end string
	}{
		{shop.WorkingDay, 0, 5, "2027-03-08", "2027-03-05"},
		{shop.WorkingDay, 1, 55, "2027-03-08 12:00", "2027-03-08 12:00"},
		{shop.Day, 0, 0, "2027-03-01", "2027-02-28"},
		{shop.Week, 0, 20871, "2427-03-01", "2427-02-28"}, // 400 years, which no time.Duration holds
		{shop.Hour, 0, 24, "2027-03-02 00:00", "2027-03-02 00:00"},
		{shop.Minute, 18, 1 << 53, "2027-03-01 00:00:00.540431955", "2027-03-01 00:00:00.540431956"},
		{shop.Week, 1, 1 << 53, "900719925474099.2", "900719925474099.2"},
		{shop.Day, 0, 3_000_000, "3000000", "3000000"},
	} {
		clock := calendar.New(&shop.Calendar{Start: elsewhere, Unit: c.unit}, c.scale)
		if start, end := clock.StartText(c.tick), clock.EndText(c.tick); start != c.start || end != c.end {
			t.Errorf("%+v: got %s and %s", c, start, end)
		}
	}
}

func TestADateWithoutATickIsAnError(t *testing.T) {
	undated := calendar.Of(shop.Instance{TimeScale: 1})
	if _, _, err := undated.Around(monday); err == nil || undated.Dated() || undated.EndText(15) != "1.5" {
		t.Error("a clock without a calendar should know only numbers")
	}
	fine := calendar.New(&shop.Calendar{Start: monday, Unit: shop.Minute}, 18)
	if tick, _, err := fine.Around(monday.AddDate(1, 0, 0)); err == nil {
		t.Errorf("a year at 18 decimal places gave the tick %d", tick)
	}
}
