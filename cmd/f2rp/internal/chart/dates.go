package chart

import (
	"fmt"
	"math"
	"time"

	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/shop"
)

const (
	day  = 24 * time.Hour
	week = 7 * day
	// A graduation of more ticks is left out, which bounds the size of a page.
	maxDateTicks = 3000
	periodShift  = 14 // how many pixels to the left of its tick a period begins
)

// graduation is one way to mark dates on an axis, such as every Monday or every
// third month. A page carries several, and its script picks one as it zooms.
type graduation struct {
	Gap   float64    `json:"gap"`  // the mean share of the axis between two ticks
	Room  float64    `json:"room"` // the pixels that a label needs
	Ticks []dateTick `json:"ticks"`
}

type dateTick struct {
	At     float64 `json:"at"`     // a share of the axis
	Text   string  `json:"text"`   // such as "8 Mar"
	Period string  `json:"period"` // such as "2027", which is shown only where it changes
}

// interval is the distance between the ticks of a graduation: a length, or else so many months.
type interval struct {
	length time.Duration
	months int
}

// intervals go from fine to coarse.
var intervals = []interval{
	{length: time.Minute}, {length: 5 * time.Minute}, {length: 15 * time.Minute}, {length: 30 * time.Minute},
	{length: time.Hour}, {length: 3 * time.Hour}, {length: 6 * time.Hour}, {length: 12 * time.Hour},
	{length: day}, {length: 2 * day}, {length: week}, {length: 2 * week},
	{months: 1}, {months: 2}, {months: 3}, {months: 6},
	{months: 12}, {months: 2 * 12}, {months: 5 * 12}, {months: 10 * 12}, {months: 20 * 12}, {months: 50 * 12},
	{months: 100 * 12}, {months: 200 * 12}, {months: 500 * 12}, {months: 1000 * 12},
}

// seconds returns about how long the interval is.
func (i interval) seconds() float64 {
	return i.length.Seconds() + float64(i.months)*30.44*day.Seconds()
}

// floor returns the last round moment up to the given one. Weeks begin on Monday.
func (i interval) floor(moment time.Time) time.Time {
	switch {
	case i.months == 0:
		return moment.Truncate(min(i.length, week))
	case i.months < 12:
		month := int(moment.Month()-1)/i.months*i.months + 1
		return time.Date(moment.Year(), time.Month(month), 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Date(moment.Year()-moment.Year()%(i.months/12), time.January, 1, 0, 0, 0, 0, time.UTC)
}

func (i interval) label(moment time.Time) (text, period string) {
	switch {
	case i.months >= 12:
		return moment.Format("2006"), ""
	case i.months > 0:
		return moment.Format("Jan"), moment.Format("2006")
	case i.length >= day:
		return moment.Format("2 Jan"), moment.Format("2006")
	}
	return moment.Format("15:04"), moment.Format("2 Jan 2006")
}

// graduations returns the ways to mark an axis of time, from fine to coarse. There are none
// without a calendar, past the year 9999, or if the axis is too short for two ticks.
func graduations(c *shop.Calendar, x axis) []graduation {
	ticks := float64(x.high - x.low)
	// A month may begin in the middle of a tick, so this counts in finer ones.
	for range 3 {
		if max(x.high, -x.low) <= shop.MaxTotal/10 {
			x = axis{10 * x.low, 10 * x.high, x.scale + 1}
		}
	}
	clock := calendar.New(c, x.scale)
	first, hasFirst := clock.Begins(x.low)
	last, hasLast := clock.Begins(x.high)
	if !hasFirst || !hasLast {
		return nil
	}
	var all []graduation
	for _, i := range intervals {
		// No graduation is much finer than the instance's own steps of time.
		if float64(last.Unix()-first.Unix())/i.seconds() > min(maxDateTicks, 1.9*ticks) {
			continue
		}
		from := i.floor(first)
		if c.Unit == shop.Week && i.length >= week {
			from = first.Truncate(day)
		}
		if g := graduate(clock, x, i, from, last); len(g.Ticks) >= 2 {
			all = append(all, g)
		}
	}
	return all
}

func graduate(clock calendar.Clock, x axis, i interval, from, last time.Time) graduation {
	var g graduation
	for moment := from; !moment.After(last); moment = moment.AddDate(0, i.months, 0).Add(i.length) {
		_, at, err := clock.Around(moment)
		if err != nil || at < x.low {
			continue
		}
		// A day off takes no room. Its tick falls on the next day of work, and is named for that.
		begins, _ := clock.Begins(at)
		named := moment
		if i.months == 0 && begins.Truncate(day).After(moment) {
			named = begins.Truncate(day)
		}
		tick := dateTick{At: math.Round(x.share(at)*1e7) / 1e7}
		tick.Text, tick.Period = i.label(named)
		if n := len(g.Ticks); n > 0 && g.Ticks[n-1].At == tick.At {
			g.Ticks = g.Ticks[:n-1]
		}
		g.Ticks = append(g.Ticks, tick)
		g.Room = max(g.Room, float64(letter*len(tick.Text)+14))
	}
	if n := len(g.Ticks); n >= 2 {
		g.Gap = (g.Ticks[n-1].At - g.Ticks[0].At) / float64(n-1)
	}
	return g
}

// finest returns the finest graduation whose labels fit along so many pixels, or else the coarsest.
func finest(all []graduation, pixels float64) graduation {
	for _, g := range all {
		if g.Gap*pixels >= g.Room {
			return g
		}
	}
	return all[len(all)-1]
}

// dateRuler draws the horizontal axis in dates. Days off bring ticks closer, and a
// label that would then run into the last one is left out.
func (c *canvas) dateRuler(top, bottom float64) {
	width := float64(c.plotWidth())
	g := finest(c.dates, width)
	fmt.Fprintf(&c.plot, `<g class="ruler" data-top="%s" data-bottom="%s">`, short(top), short(bottom))
	labelled, periodEnd, lastPeriod := math.Inf(-1), math.Inf(-1), ""
	for _, tick := range g.Ticks {
		x, pixel := short(100*tick.At)+"%", tick.At*width
		fmt.Fprintf(&c.plot, `<line class="grid" x1="%s" x2="%[1]s" y1="%s" y2="%s"/>`, x, short(top), short(bottom+4))
		if pixel-labelled < g.Room-letter {
			continue
		}
		labelled = pixel
		fmt.Fprintf(&c.plot, `<text class="tick" x="%s" y="%s">%s</text>`, x, short(bottom+17), tick.Text)
		end := pixel + float64(letter*(len(tick.Period)+1))
		if tick.Period != lastPeriod && pixel >= periodEnd && end <= width+overhang+periodShift {
			lastPeriod, periodEnd = tick.Period, end
			fmt.Fprintf(&c.plot, `<text class="name" x="%s" dx="%d" y="%s">%s</text>`,
				x, -periodShift, short(bottom+32), tick.Period)
		}
	}
	c.plot.WriteString("</g>\n")
}

// dateGrid draws an upright axis in dates, and widens the gutter for them.
func (c *canvas) dateGrid(b band, all []graduation, title string) {
	height := b.bottom - b.top
	ticks := finest(all, height).Ticks
	c.fitLabels(title)
	for _, tick := range ticks {
		c.gutterWidth = max(c.gutterWidth, letter*len(tick.Text+" "+tick.Period)+6)
	}
	c.side("name side", title, 8)
	labelled := math.Inf(1)
	for _, tick := range ticks {
		if y := b.bottom - tick.At*height; labelled-y >= stripHeight {
			labelled = y
			c.level("grid", y)
			c.side("tick side", tick.Text+" "+tick.Period, y)
		}
	}
}
