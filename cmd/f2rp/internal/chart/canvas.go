// Package chart draws schedules and curves: as SVG, as pages, and in terminals.
//
// A chart is laid out in pixels downwards and in percent across. The same marks
// then fit any width with text at its true size, and zooming a page is only
// making the chart wider inside a scrolling frame.
package chart

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/f2rp/internal/text/page"
	"example.com/f2rp/shop"
)

// The widths of a chart in a file of its own, in pixels.
const (
	fileWidth  = 960
	fileMargin = 16
	letter     = 7 // about the width of one, at the size of labels
)

// axis maps values to places.
type axis struct {
	low, high int64
	scale     shop.Scale
}

// share returns where a value lies, from 0 to 1.
func (a axis) share(value int64) float64 {
	return float64(value-a.low) / float64(max(1, a.high-a.low))
}

// ticks returns at most count + 1 round values.
func (a axis) ticks(count int) []int64 {
	step := int64(1)
	for i := 0; step*int64(count) < a.high-a.low; i++ {
		step = step * [3]int64{4, 5, 4}[i%3] / 2 // 1, 2, 5, 10, ...
	}
	var ticks []int64
	for value := int64(math.Ceil(float64(a.low)/float64(step))) * step; value <= a.high; value += step {
		ticks = append(ticks, value)
	}
	return ticks
}

// clamp returns the nearest value on the axis.
func (a axis) clamp(value int64) int64 { return min(max(value, a.low), a.high) }

// widest returns the width in pixels of the axis's longest label.
func (a axis) widest() int {
	longest := 0
	for _, value := range a.ticks(5) {
		longest = max(longest, len(a.scale.Format(value)))
	}
	return letter * longest
}

// canvas is a chart being drawn: a gutter of labels, and the plot beside it.
type canvas struct {
	x            axis
	height       int
	gutterWidth  int
	gutter, plot strings.Builder
	label        string // for screen readers
	legend       []key
	dates        []graduation // of the horizontal axis; nil if it shows numbers
	constrained  bool         // the marks need constraintStyle
}

// key is an entry of the legend: a mark of 16 by 12 pixels, and its meaning.
type key struct {
	mark, meaning string
}

// explain adds an entry to the legend, unless it is there.
func (c *canvas) explain(k key) {
	if !slices.Contains(c.legend, k) {
		c.legend = append(c.legend, k)
	}
}

func short(value float64) string { return strconv.FormatFloat(math.Round(value*1e5)/1e5, 'f', -1, 64) }

func (c *canvas) at(value int64) string { return short(100*c.x.share(value)) + "%" }

// pixel returns how far from the plot's left edge a value lies, in a file of its own.
func (c *canvas) pixel(value int64) float64 { return c.x.share(value) * float64(c.plotWidth()) }

func (c *canvas) plotWidth() int { return fileWidth - 2*fileMargin - c.gutterWidth - overhang }

// overhang is room beside the plot for labels and marks that are centred on its ends.
const overhang = 40

func (c *canvas) rect(class string, from, to int64, y, height float64) {
	fmt.Fprintf(&c.plot, `<rect%s x="%s" y="%s" width="%s%%" height="%s"/>`, classOf(class), c.at(from), short(y), short(100*(c.x.share(to)-c.x.share(from))), short(height))
}

func classOf(class string) string {
	if class == "" {
		return ""
	}
	return ` class="` + class + `"`
}

func (c *canvas) upright(class string, at int64, top, bottom float64) {
	fmt.Fprintf(&c.plot, `<line class="%s" x1="%s" x2="%[2]s" y1="%s" y2="%s"/>`, class, c.at(at), short(top), short(bottom))
}

func (c *canvas) across(class string, from, to int64, y float64) {
	fmt.Fprintf(&c.plot, `<line class="%s" x1="%s" x2="%s" y1="%s" y2="%[4]s"/>`, class, c.at(from), c.at(to), short(y))
}

func (c *canvas) text(class, text string, at int64, y float64) {
	fmt.Fprintf(&c.plot, `<text class="%s" x="%s" y="%s">%s</text>`, class, c.at(at), short(y), page.Escape(text))
}

// symbol is a small shape that keeps its size as the chart widens. Its path is in pixels.
type symbol struct {
	class, path string
}

func (c *canvas) symbol(s symbol, at int64, y float64) {
	c.plot.WriteString(s.markup(c.at(at), short(y)))
}

// markup puts the path in a frame of its own, since only a frame can be placed in percent.
func (s symbol) markup(x, y string) string {
	return fmt.Sprintf(`<svg x="%s" y="%s" overflow="visible"><path class="%s" d="%s"/></svg>`, x, y, s.class, s.path)
}

// with returns the symbol with one more class.
func (s symbol) with(class string) symbol { return symbol{s.class + " " + class, s.path} }

func (s symbol) key(meaning string) key { return key{s.markup("8", "6"), meaning} }

func (c *canvas) level(class string, y float64) {
	fmt.Fprintf(&c.plot, `<line class="%s" x1="0" x2="100%%" y1="%s" y2="%[2]s"/>`, class, short(y))
}

func (c *canvas) side(class, text string, y float64) {
	fmt.Fprintf(&c.gutter, `<text class="%s" x="%d" y="%s">%s</text>`, class, c.gutterWidth-2, short(y+4), page.Escape(text))
}

// group draws marks that share a tip.
func (c *canvas) group(class, tip string, draw func()) {
	lines := strings.Split(tip, "\n")
	for i, line := range lines {
		lines[i] = page.Escape(line)
	}
	fmt.Fprintf(&c.plot, `<g%s><title>%s</title>`, classOf(class), strings.Join(lines, "\n"))
	draw()
	c.plot.WriteString("</g>\n")
}

// band is a stretch of the canvas with an axis of its own.
type band struct {
	axis
	top, bottom float64
}

func (b band) y(value int64) float64 { return b.bottom - b.share(value)*(b.bottom-b.top) }

func (c *canvas) grid(b band) {
	for _, value := range b.ticks(max(2, int(b.bottom-b.top)/24)) {
		c.level("grid", b.y(value))
		c.side("tick side", b.scale.Format(value), b.y(value))
	}
}

// step is a value that holds from a place until the next step.
type step struct {
	at, value int64
}

// stairs returns the corners of a step line that runs to the end of the axis.
func (c *canvas) stairs(b band, steps []step) []string {
	var corners []string
	corner := func(at, value int64) {
		corners = append(corners, short(c.pixel(at))+","+strconv.FormatFloat(b.y(value), 'f', 1, 64))
	}
	for i, s := range steps {
		until := c.x.high
		if i+1 < len(steps) {
			until = steps[i+1].at
		}
		corner(s.at, s.value)
		corner(until, s.value)
	}
	return corners
}

// shape draws corners, which cannot be in percent, in a frame that stretches instead.
func (c *canvas) shape(element, class string, corners []string) {
	fmt.Fprintf(&c.plot, `<svg viewBox="0 0 %d %d" width="100%%" height="%[2]d" preserveAspectRatio="none" overflow="visible"><%s class="%s" points="%s"/></svg>`+"\n",
		c.plotWidth(), c.height, element, class, strings.Join(corners, " "))
}

// ruler draws the horizontal axis. A page's script draws the ticks again as it zooms.
func (c *canvas) ruler(top, bottom float64, title string) {
	if c.dates != nil {
		c.dateRuler(top, bottom)
		return
	}
	fmt.Fprintf(&c.plot, `<g class="ruler" data-low="%d" data-high="%d" data-places="%d" data-top="%s" data-bottom="%s">`, c.x.low, c.x.high, c.x.scale, short(top), short(bottom))
	for _, value := range c.x.ticks(min(12, c.plotWidth()/(c.x.widest()+30))) {
		c.upright("grid", value, top, bottom+4)
		fmt.Fprintf(&c.plot, `<text class="tick" x="%s" y="%s">%s</text>`, c.at(value), short(bottom+17), c.x.scale.Format(value))
	}
	fmt.Fprintf(&c.plot, `</g><text class="tick axis" x="50%%" y="%s">%s</text>`+"\n", short(bottom+34), page.Escape(title))
}
