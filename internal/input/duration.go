package input

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

var (
	// clockTime is h:mm or h:mm:ss, perhaps after the days that Python and pandas write.
	clockTime = regexp.MustCompile(`^(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$`)
	// isoDuration is ISO 8601's P0DT4H10M0S, which pandas writes in JSON. Its groups are those of clockTime.
	isoDuration = regexp.MustCompile(`^P(\d+)DT(\d+)H(\d+)M(\d+(?:\.\d+)?)S$`)
	// minutesAndSeconds is a header that says that 4:10 is not hours and minutes.
	minutesAndSeconds = regexp.MustCompile(`(?i)(^|[^:m])(mm?:ss|min:sec)`)
)

// durationParts returns a text and its days, hours, minutes and seconds, or nil if it is no duration.
func durationParts(text string) []string {
	switch {
	case strings.Contains(text, ":"):
		return clockTime.FindStringSubmatch(text)
	case strings.HasPrefix(text, "P"):
		return isoDuration.FindStringSubmatch(text)
	}
	return nil
}

// inMinutes returns a cell that is a duration as a number of minutes, and any other as it is.
func inMinutes(c cell, header string) cell {
	var seconds float64
	switch c.kind {
	case durationCell:
		days, err := strconv.ParseFloat(c.text, 64)
		if err != nil {
			return c
		}
		seconds = math.Round(days*24*60*60*1000) / 1000 // a spreadsheet keeps no finer time
	case textCell:
		parts := durationParts(c.text)
		if parts == nil {
			return c
		}
		for i, length := range []float64{24 * 60 * 60, 60 * 60, 60, 1} {
			count, _ := strconv.ParseFloat(parts[i+1], 64) // 0 for a part that is left out
			seconds += count * length
		}
		if parts[4] == "" && minutesAndSeconds.MatchString(header) {
			seconds /= 60
		}
	default:
		return c
	}
	c.text, c.kind = strconv.FormatFloat(seconds/60, 'f', -1, 64), durationCell
	return c
}
