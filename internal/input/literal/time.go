package literal

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"example.com/f2rp/shop"
)

// Time is a point in time as it was typed: a number, a day, or a day with its
// time. The zero value is the number 0.
type Time struct {
	units  int64 // of the number; or for a date, seconds from 1970 on a wall clock
	nanos  int32
	places shop.Scale
	form   timeForm
	offset int16 // from UTC, in minutes
}

type timeForm uint8

const (
	asNumber  timeForm = iota
	asMeasure          // a number with its unit, which is surely no date
	asDay
	asEndOfDay // 24:00
	asMoment
	asZonedMoment
)

// NumberTime returns a time that is a number of units.
func NumberTime(d Decimal) Time { return Time{units: d.Units, places: d.Places} }

// Measured returns a number that was typed with its unit.
func (t Time) Measured() Time {
	t.form = asMeasure
	return t
}

// ErrNotTime is for a text that is neither a number nor a date.
var ErrNotTime = errors.New("expected a number of 0 or more, or a date such as 2027-03-01")

// ParseTime reads a number of 0 or more, as [ParseComputed] does, or a date.
func ParseTime(text string) (Time, error) {
	number, err := ParseComputed(text)
	if err == nil {
		return NumberTime(number), nil
	}
	if d, isDate := SplitDate(text); isDate {
		return d.Time(UnknownOrder)
	}
	if errors.Is(err, ErrNotNumber) {
		err = ErrNotTime
	}
	return Time{}, err
}

// IsDate reports whether the time is not a number.
func (t Time) IsDate() bool { return t.form >= asDay }

// IsBare reports whether the time is a number with no unit.
func (t Time) IsBare() bool { return t.form == asNumber }

// IsDay reports whether the time is a date with no time of day.
func (t Time) IsDay() bool { return t.form == asDay }

// HasClock reports whether the time is a date with a time of day before 24:00.
func (t Time) HasClock() bool { return t.form >= asMoment }

// Day returns the day that a date is on.
func (t Time) Day() Time { return Time{units: t.Begins().Truncate(24 * time.Hour).Unix(), form: asDay} }

// Zoned returns the moment of a date in its own zone, which has no name, and true. Without one, it is in UTC.
func (t Time) Zoned() (time.Time, bool) {
	if t.form != asZonedMoment {
		return t.Begins(), false
	}
	seconds := 60 * int(t.offset)
	return time.Unix(t.units-int64(seconds), int64(t.nanos)).In(time.FixedZone("", seconds)), true
}

// In returns a date with a zone as the wall clock shows it at an offset from UTC, in seconds.
func (t Time) In(offset int) Time {
	return Time{units: t.units - 60*int64(t.offset) + int64(offset), nanos: t.nanos, form: asMoment}
}

// Number returns the value of a time that is not a date.
func (t Time) Number() Decimal { return Decimal{t.units, t.places} }

// Places returns the decimal places of a number. A date has none.
func (t Time) Places() shop.Scale { return t.places }

// Round returns a number with no more places than scale, and a date as it is.
func (t Time) Round(scale shop.Scale) Time {
	if t.places <= scale {
		return t
	}
	return NumberTime(t.Number().Round(scale))
}

// Begins returns the moment of a date, which for a day is its beginning.
func (t Time) Begins() time.Time { return time.Unix(t.units, int64(t.nanos)).UTC() }

// Ends returns the moment of a date, which for a day is its end.
func (t Time) Ends() time.Time {
	if t.form == asDay {
		return t.Begins().AddDate(0, 0, 1)
	}
	return t.Begins()
}

// DateTime is the layout of a moment that TOML and ISO 8601 share.
const DateTime = "2006-01-02T15:04:05.999999999"

// String returns a number plainly, and a date in the form of ISO 8601.
func (t Time) String() string {
	switch t.form {
	case asDay:
		return t.Begins().Format(time.DateOnly)
	case asEndOfDay:
		return t.Begins().AddDate(0, 0, -1).Format(time.DateOnly) + "T24:00:00"
	case asZonedMoment:
		moment, _ := t.Zoned()
		return moment.Format(time.RFC3339Nano)
	case asMoment:
		return t.Begins().Format(DateTime)
	default:
		return t.places.Format(t.units)
	}
}

var (
	// clockTime is h:mm or h:mm:ss, perhaps after the days that Python and pandas write.
	clockTime = regexp.MustCompile(`^(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$`)
	// isoDuration is ISO 8601's P0DT4H10M0S or PT4H10M. Its groups are those of clockTime.
	isoDuration = regexp.MustCompile(strings.ReplaceAll(`^P(?:0Y)?(?:0M)?(?:#D)?(?:T(?:#H)?(?:#M)?(?:#S)?)?$`, "#", `(\d+(?:\.\d+)?)`))
)

// Seconds returns the length of a duration such as 4:10, 4:10:30 or P0DT4H10M0S, and
// whether it was typed with its seconds. If it was not, 4:10 is hours and minutes.
func Seconds(text string) (seconds float64, hasSeconds, ok bool) {
	var parts []string // the text, and its days, hours, minutes and seconds
	switch {
	case strings.Contains(text, ":"):
		parts = clockTime.FindStringSubmatch(text)
	case strings.HasPrefix(text, "P") && strings.ContainsAny(text[len(text)-1:], "DHMS"):
		parts = isoDuration.FindStringSubmatch(text)
	}
	if parts == nil {
		return 0, false, false
	}
	for i, length := range []float64{24 * 60 * 60, 60 * 60, 60, 1} {
		count, _ := strconv.ParseFloat(parts[i+1], 64) // 0 for a part that is left out
		seconds += count * length
	}
	return seconds, parts[4] != "" || text[0] == 'P', true
}
