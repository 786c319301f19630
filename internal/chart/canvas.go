// Package chart draws schedules and curves: as SVG, as pages, and in terminals.
//
// A chart is laid out in pixels downwards and in percent across. The same marks
// then fit any width with text at its true size, and zooming a page is only
// making the chart wider inside a scrolling frame.
package chart

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"math"
	"strconv"
	"strings"

	"example.com/f2rp/internal/page"
	"example.com/f2rp/internal/plain"
	"example.com/f2rp/shop"
)

// The widths of a chart in a file of its own, in pixels.
const (
	fileWidth  = 960
	fileMargin = 16
	letter     = 7 // about the width of one, at the size of labels
)

//go:embed chart.css
var style string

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
}

// key is an entry of the legend: a mark of 16 by 12 pixels, and its meaning.
type key struct {
	mark, meaning string
}

func short(value float64) string { return strconv.FormatFloat(math.Round(value*1e5)/1e5, 'f', -1, 64) }

func (c *canvas) at(value int64) string { return short(100*c.x.share(value)) + "%" }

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
		corners = append(corners, short(c.x.share(at)*float64(c.plotWidth()))+","+strconv.FormatFloat(b.y(value), 'f', 1, 64))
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
	fmt.Fprintf(&c.plot, `<g class="ruler" data-low="%d" data-high="%d" data-places="%d" data-top="%s" data-bottom="%s">`, c.x.low, c.x.high, c.x.scale, short(top), short(bottom))
	for _, value := range c.x.ticks(min(12, c.plotWidth()/(c.x.widest()+30))) {
		c.upright("grid", value, top, bottom+4)
		fmt.Fprintf(&c.plot, `<text class="tick" x="%s" y="%s">%s</text>`, c.at(value), short(bottom+17), c.x.scale.Format(value))
	}
	fmt.Fprintf(&c.plot, `</g><text class="tick axis" x="50%%" y="%s">%s</text>`+"\n", short(bottom+34), title)
}

const hatching = `<defs><pattern id="hatch" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><line x1="1" x2="1" y2="6"/></pattern></defs>`

// writeFile writes the chart as a file of its own, under a heading.
func (c *canvas) writeFile(w io.Writer, heading string, notes []string) {
	const headingHeight, noteHeight, legendHeight = 44, 18, 34
	height := headingHeight + c.height + legendHeight + noteHeight*len(notes)
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" class="chart" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img" aria-label="%s">`+"\n", fileWidth, height, c.label)
	fmt.Fprintf(w, `<style>%s</style>%s<rect class="paper" width="100%%" height="100%%"/>`+"\n", style, hatching)
	fmt.Fprintf(w, `<text class="heading" x="%d" y="26">%s</text>`+"\n", fileMargin, page.Escape(plain.Fit(heading, 110)))
	fmt.Fprintf(w, `<g transform="translate(%d %d)">%s</g>`+"\n", fileMargin, headingHeight, &c.gutter)
	left := fileMargin + c.gutterWidth + 8
	fmt.Fprintf(w, `<svg x="%d" y="%d" width="%d" height="%d" overflow="visible">%s</svg>`+"\n", left, headingHeight, c.plotWidth(), c.height, &c.plot)
	for _, k := range c.legend {
		fmt.Fprintf(w, `<g transform="translate(%d %d)">%s<text class="note" x="22" y="10">%s</text></g>`+"\n", left, headingHeight+c.height+6, k.mark, k.meaning)
		left += 36 + letter*len(k.meaning)
	}
	for i, note := range notes {
		fmt.Fprintf(w, `<text class="note" x="%d" y="%d">%s</text>`+"\n", fileMargin, headingHeight+c.height+legendHeight+noteHeight*i+8, page.Escape(plain.Fit(note, 140)))
	}
	fmt.Fprintln(w, "</svg>")
}

// figure returns the chart as part of a page.
func (c *canvas) figure(zooms bool) template.HTML {
	var out strings.Builder
	out.WriteString(`<div class="chart">`)
	if zooms {
		out.WriteString(`<div class="tools" hidden><button data-zoom="2" aria-label="Zoom in">+</button><button data-zoom="0.5" aria-label="Zoom out">−</button>` +
			`<button data-zoom="0">Fit</button><span class="muted">Ctrl + wheel zooms; drag pans</span></div>`)
	}
	fmt.Fprintf(&out, `<div class="frame"><svg class="gutter" width="%d" height="%d" aria-hidden="true">%s%s</svg>`, c.gutterWidth, c.height, hatching, &c.gutter)
	fmt.Fprintf(&out, `<div class="scroller" tabindex="0"><div class="sheet"><svg class="plot" width="100%%" height="%d" overflow="visible" role="img" aria-label="%s">%s</svg></div></div></div><figcaption>`,
		c.height, c.label, &c.plot)
	for _, k := range c.legend {
		fmt.Fprintf(&out, `<span><svg width="16" height="12" overflow="visible">%s</svg> %s</span>`, k.mark, k.meaning)
	}
	return template.HTML(out.String() + "</figcaption></div>")
}
