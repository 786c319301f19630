package sim

import (
	"fmt"

	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// words are the parts of a fault's message, with the user's names and dates.
type words struct {
	in    shop.Instance
	dates *calendar.Clock // made at the first fault, so that a valid schedule costs nothing
}

func (w *words) clock() calendar.Clock {
	if w.dates == nil {
		w.dates = new(calendar.Of(w.in))
	}
	return *w.dates
}

func (w *words) machine(machine int) string { return w.in.Labels.Machine(machine) }

// span writes a length of time: "3", or "3 weeks".
func (w *words) span(length int64) string { return summary.Span(w.in, length) }

// start and end write the time at which something begins or ends: "5", or a date.
func (w *words) start(time int64) string { return w.clock().StartText(time) }
func (w *words) end(time int64) string   { return w.clock().EndText(time) }

// since leads into a text from start or end: "from time 5", or "from 2027-03-08".
func since(time string) string { return "from " + summary.Time(time) }

// shortage is the fault of job j starting when the pool holds only level.
func (w *words) shortage(j int, time, level int64) shop.Fault {
	id, alpha, units := w.in.JobID(j), w.in.Jobs[j].Alpha, w.in.ResourceScale.Format
	return shop.Fault{
		Rule: shop.RulePool, JobID: id, Machine: 1, Time: time, Amount: alpha - level,
		Message: fmt.Sprintf("%s needs %s to start on %s %s, but the pool holds %s: %s short",
			id, summary.Amount(w.in, alpha), w.machine(1), summary.At(w.start(time)), units(level), units(alpha-level)),
	}
}
