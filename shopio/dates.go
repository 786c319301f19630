package shopio

import (
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/shop"
)

// finestDatedScale is the last at which a date can tell all ticks apart: one of a minute is then 6 nanoseconds.
const finestDatedScale = 10

// dates writes the dates that go with the times of a result.
type dates struct {
	calendar.Clock
	scale shop.Scale
}

func datesOf(in shop.Instance) dates { return dates{calendar.Of(in), in.TimeScale} }

func (d dates) startJSON(tick int64) string { return date(d.StartDate(tick)).json() }
func (d dates) endJSON(tick int64) string   { return date(d.EndDate(tick)).json() }

// inPlace returns a date in place of a time. The number stays if there is no date,
// or if ticks are too fine for a date to tell them apart.
func (d dates) inPlace(tick int64, text func(int64) string) cell {
	if written := text(tick); written != "" && d.scale <= finestDatedScale {
		return date(written)
	}
	return number(d.scale, tick)
}
