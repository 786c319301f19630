package cpmodel

import (
	"math"
	"regexp"
	"strconv"
)

var progressLine = regexp.MustCompile(`^#(?:\d+|Bound) .* best:(\S+) +next:\[([^,\]]*)`)

// announce passes on the figures in a line of CP-SAT's log. It has no callbacks,
// so this is the only news of a search until it ends. The log rounds a figure of
// more than nine digits and gives it an exponent. Such a figure is not shown, and
// counts towards the gap limit only with a margin.
func (s *search) announce(line string) {
	match := progressLine.FindStringSubmatch(line)
	if match == nil {
		return
	}
	exact := func(text string, otherwise int64) int64 {
		value, err := strconv.ParseInt(text, 10, 64)
		if err != nil {
			return otherwise
		}
		return value
	}
	own := exact(match[1], math.MaxInt64)
	s.announced.Store(min(own, s.announced.Load()))
	s.best.Announce(own, exact(match[2], 0), source)

	const margin = 1e-8
	makespan, err := strconv.ParseFloat(match[1], 64)
	bound, _ := strconv.ParseFloat(match[2], 64) // zero if there is none
	if err == nil && !math.IsInf(makespan, 0) {
		s.best.Expect(int64(math.Ceil(makespan*(1+margin))), int64(max(0, bound)*(1-margin)))
	}
}
