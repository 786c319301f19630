package chart

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"html"
	"html/template"
	"io"
	"strings"

	"example.com/f2rp/internal/text/page"
	"example.com/f2rp/internal/text/plain"
)

var (
	//go:embed chart.css
	style string
	//go:embed constraints.css
	constraintStyle string
)

const hatching = `<defs><pattern id="hatch" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><line x1="1" x2="1" y2="6"/></pattern></defs>`

// A file of its own has a heading, the chart, the legend and notes. The heights are in pixels.
const (
	headingHeight, noteHeight, legendPitch = 44, 18, 20
	headingWidth, noteWidth                = 104, 140 // in letters
)

// writeFile writes the chart as a file of its own, under a heading.
func (c *canvas) writeFile(w io.Writer, heading string, notes []string) {
	left := fileMargin + c.gutterWidth + 8
	legend, notesTop := c.fileLegend(left, headingHeight+c.height)
	css := style
	if c.constrained {
		css += constraintStyle
	}
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" class="chart" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img" aria-label="%s">`+"\n",
		fileWidth, notesTop+noteHeight*len(notes), page.Escape(c.label))
	fmt.Fprintf(w, `<style>%s</style>%s<rect class="paper" width="100%%" height="100%%"/>`+"\n", css, hatching)
	size := ""
	if plain.Width(heading) > headingWidth {
		size = ` style="font-size: 12px"`
	}
	fmt.Fprintf(w, `<text class="heading"%s x="%d" y="26">%s</text>`+"\n",
		size, fileMargin, page.Escape(plain.Fit(heading, noteWidth-10)))
	fmt.Fprintf(w, `<g transform="translate(%d %d)">%s</g>`+"\n", fileMargin, headingHeight, &c.gutter)
	fmt.Fprintf(w, `<svg x="%d" y="%d" width="%d" height="%d" overflow="visible">%s</svg>`+"\n%s",
		left, headingHeight, c.plotWidth(), c.height, &c.plot, legend)
	for i, note := range notes {
		fmt.Fprintf(w, `<text class="note" x="%d" y="%d">%s</text>`+"\n",
			fileMargin, notesTop+noteHeight*i+8, page.Escape(plain.Fit(note, noteWidth)))
	}
	fmt.Fprintln(w, "</svg>")
}

// fileLegend lays the legend out in lines from a corner on, and returns where it ends.
func (c *canvas) fileLegend(left, top int) (markup string, bottom int) {
	if c.height == 0 {
		return "", top + 6
	}
	var out strings.Builder
	x, y := left, top+6
	for _, k := range c.legend {
		width := 36 + letter*plain.Width(k.meaning)
		if x+width > fileWidth {
			x, y = left, y+legendPitch
		}
		fmt.Fprintf(&out, `<g transform="translate(%d %d)">%s<text class="note" x="22" y="10">%s</text></g>`+"\n",
			x, y, k.mark, page.Escape(k.meaning))
		x += width
	}
	return out.String(), y + 28
}

// wrap breaks a text into notes for writeFile. It cuts a text that is longer than a page.
func wrap(text string) []string {
	const maxLines = 40
	var lines []string
	for word := range strings.FieldsSeq(text) {
		switch last := len(lines) - 1; {
		case last >= 0 && plain.Width(lines[last]+" "+word) <= noteWidth:
			lines[last] += " " + word
		case len(lines) == maxLines:
			return append(lines, "…")
		default:
			lines = append(lines, word)
		}
	}
	return lines
}

// figure returns the chart as part of a page.
func (c *canvas) figure() template.HTML {
	var out strings.Builder
	out.WriteString(`<div class="chart"`)
	if c.dates != nil {
		dates, _ := json.Marshal(c.dates) // texts and finite numbers, which cannot fail
		// In single quotes, the many double quotes of JSON need no escape.
		fmt.Fprintf(&out, ` data-dates='%s'`, strings.ReplaceAll(string(dates), "'", html.EscapeString("'")))
	}
	out.WriteString(`><div class="tools" hidden>` +
		`<button data-zoom="2" aria-label="Zoom in">+</button><button data-zoom="0.5" aria-label="Zoom out">−</button>` +
		`<button data-zoom="0">Fit</button><span class="muted">Ctrl + wheel zooms; drag pans</span></div>`)
	// On a narrow screen, a wide gutter loses its left side.
	fmt.Fprintf(&out, `<div class="frame"><svg class="gutter" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d"`,
		c.gutterWidth, c.height)
	fmt.Fprintf(&out, ` preserveAspectRatio="xMaxYMin slice" aria-hidden="true">%s%s</svg>`, hatching, &c.gutter)
	out.WriteString(`<div class="scroller" tabindex="0"><div class="sheet">`)
	fmt.Fprintf(&out, `<svg class="plot" width="100%%" height="%d" overflow="visible" role="img" aria-label="%s">%s</svg>`,
		c.height, page.Escape(c.label), &c.plot)
	out.WriteString(`</div></div></div><figcaption>`)
	for _, k := range c.legend {
		fmt.Fprintf(&out, `<span><svg width="16" height="12" overflow="visible">%s</svg> %s</span>`,
			k.mark, page.Escape(k.meaning))
	}
	return template.HTML(out.String() + "</figcaption></div>")
}
