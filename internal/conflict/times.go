package conflict

import "strings"

// begin writes a time at which something begins: its date, or else "time 120".
func (w writer) begin(tick int64) string {
	if _, dated := w.clock.Begins(tick); dated {
		return w.clock.StartText(tick)
	}
	return w.number(tick)
}

// end is begin for a time at which something ends.
func (w writer) end(tick int64) string {
	if _, dated := w.clock.Ends(tick); dated {
		return w.clock.EndText(tick)
	}
	return w.number(tick)
}

const undated = "time "

func (w writer) number(tick int64) string { return undated + w.In.TimeScale.Format(tick) }

// at puts the right preposition before a time that begin or end wrote.
func at(time string) string {
	if strings.HasPrefix(time, undated) {
		return "at " + time
	}
	return "on " + time
}

// duration writes a length of time, with the calendar's unit if there is one.
func (w writer) duration(ticks int64) string {
	number := w.In.TimeScale.Format(ticks)
	if w.In.Calendar == nil {
		return number
	}
	unit := strings.ReplaceAll(string(w.In.Calendar.Unit), "-", " ")
	if number != "1" {
		unit += "s"
	}
	return number + " " + unit
}
