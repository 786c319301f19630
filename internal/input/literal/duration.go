package literal

import (
	"regexp"
	"strconv"
	"strings"
)

var (
	// clockTime is h:mm or h:mm:ss, perhaps after the days that Python and pandas write.
	clockTime = regexp.MustCompile(`^(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$`)
	// isoDuration is ISO 8601's P0DT4H10M0S, which pandas writes in JSON. Its groups are those of clockTime.
	isoDuration = regexp.MustCompile(`^P(\d+)DT(\d+)H(\d+)M(\d+(?:\.\d+)?)S$`)
)

// Seconds returns the length of a duration such as 4:10, 4:10:30 or P0DT4H10M0S, and
// whether it was typed with its seconds. If it was not, 4:10 is hours and minutes.
func Seconds(text string) (seconds float64, hasSeconds, ok bool) {
	var parts []string // the text, and its days, hours, minutes and seconds
	switch {
	case strings.Contains(text, ":"):
		parts = clockTime.FindStringSubmatch(text)
	case strings.HasPrefix(text, "P"):
		parts = isoDuration.FindStringSubmatch(text)
	}
	if parts == nil {
		return 0, false, false
	}
	for i, length := range []float64{24 * 60 * 60, 60 * 60, 60, 1} {
		count, _ := strconv.ParseFloat(parts[i+1], 64) // 0 for a part that is left out
		seconds += count * length
	}
	return seconds, parts[4] != "", true
}
