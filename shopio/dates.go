package shopio

import (
	"example.com/f2rp/internal/calendar"
	"example.com/f2rp/shop"
)

// dates writes the dates that go with the times of a result.
type dates struct {
	calendar.Clock
	scale shop.Scale
}

func datesOf(in shop.Instance) dates { return dates{calendar.Of(in), in.TimeScale} }

// start returns the date at which something begins. It is empty without a calendar, or past the year 9999.
func (d dates) start(tick int64) string {
	if _, ok := d.Begins(tick); !ok {
		return ""
	}
	return d.StartText(tick)
}

// end is start for the time at which something ends, where a date alone is the last day worked.
func (d dates) end(tick int64) string {
	if _, ok := d.Ends(tick); !ok {
		return ""
	}
	return d.EndText(tick)
}

func (d dates) startJSON(tick int64) string { return quoteOrNull(d.start(tick)) }
func (d dates) endJSON(tick int64) string   { return quoteOrNull(d.end(tick)) }

func quoteOrNull(text string) string {
	if text == "" {
		return "null"
	}
	return quote(text)
}

// inPlace returns a date in place of a time. The number stays if there is no date,
// or if ticks are too fine for a date to tell them apart.
func (d dates) inPlace(tick int64, text func(int64) string) cell {
	const finestScale = 10 // a tick of a minute is then 6 nanoseconds
	if written := text(tick); written != "" && d.scale <= finestScale {
		return date(written)
	}
	return number(d.scale, tick)
}

// date returns a cell with a date, or an empty one.
func date(text string) cell { return cell{text: text, isDate: text != ""} }
