package calendar

// StartDate is [Clock.StartText] for a date that stands beside its number. It is
// empty where there is none: without a calendar, or past the year 9999.
func (c Clock) StartDate(tick int64) string {
	if _, ok := c.Begins(tick); !ok {
		return ""
	}
	return c.StartText(tick)
}

// EndDate is the same for [Clock.EndText].
func (c Clock) EndDate(tick int64) string {
	if _, ok := c.Ends(tick); !ok {
		return ""
	}
	return c.EndText(tick)
}
