package literal

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// ParseDuration reads a time limit: seconds such as 30, or a duration such as 1m30s.
func ParseDuration(text string) (time.Duration, error) {
	text = strings.ToLower(strings.ReplaceAll(text, " ", ""))
	if seconds, err := strconv.ParseFloat(text, 64); err == nil {
		text = strconv.FormatFloat(seconds, 'f', -1, 64) + "s"
	}
	duration, err := time.ParseDuration(text)
	if err != nil || duration <= 0 {
		return 0, errors.New("expected a time above zero, such as 30, 30s, 500ms or 5m")
	}
	return duration, nil
}

var byteCount = regexp.MustCompile(`^(\d+(?:\.\d+)?) *(?:([kmgt])(i?))?b?$`)

// ParseBytes reads a memory limit such as 500MB or 2GiB. A bare number is bytes.
func ParseBytes(text string) (int64, error) {
	const least, most = 1 << 20, 1 << 50
	var bytes float64
	if match := byteCount.FindStringSubmatch(strings.ToLower(strings.TrimSpace(text))); match != nil {
		bytes, _ = strconv.ParseFloat(match[1], 64)
		step := map[string]float64{"": 1000, "i": 1024}[match[3]]
		for range map[string]int{"k": 1, "m": 2, "g": 3, "t": 4}[match[2]] {
			bytes *= step
		}
	}
	if bytes < least {
		return 0, errors.New("expected a size of 1MiB or more with its unit, such as 500MB or 2GiB")
	}
	return int64(min(bytes, most)), nil
}

// ParseDecimalMark reads "point" or "comma".
func ParseDecimalMark(text string) (rune, error) {
	switch text {
	case "point", ".":
		return '.', nil
	case "comma", ",":
		return ',', nil
	}
	return 0, errors.New("expected point or comma")
}
