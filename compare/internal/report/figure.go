package report

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"html/template"
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"example.com/f2rp/internal/text/page"
	"example.com/f2rp/internal/text/plain"
)

// Plots stay black on white in a dark page too, since they are for printing.
const plotStyle template.CSS = `
figure { padding: .8rem; border: 1px solid var(--line); border-radius: 6px; background: #fff; color: #1c2128; }
figure img { display: block; width: 100%; max-width: 40rem; margin: .4rem auto; }
figcaption { color: #59636e; }
@media (min-width: 60rem) { details :is(th, td) { padding-inline: .3rem; font-size: .8rem; white-space: normal; overflow-wrap: normal; } }
figure span { display: inline-block; margin-right: 1rem; font-size: .85rem; }
`

// virtualBest is the index of the series that is drawn as a broad grey band.
const virtualBest = -1

// Series differ in dashes as well as in colour (Okabe and Ito's, and one more), for the colour-blind and for print.
var (
	palette = []color.NRGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}, {0, 0, 0, 255}, {136, 34, 85, 255}}
	dashes  = [][]vg.Length{nil, {6, 3}, {2, 2}, {8, 2, 2, 2}}
	grey    = color.NRGBA{190, 190, 190, 255}
)

func lineStyle(series int) draw.LineStyle {
	if series == virtualBest {
		return draw.LineStyle{Color: grey, Width: 5}
	}
	return draw.LineStyle{Color: palette[series%len(palette)], Width: 1.6, Dashes: dashes[series%len(dashes)]}
}

// figure is a plot, with its caption and legend set as text around it.
type figure struct {
	*plot.Plot
	title, caption string
	legend         strings.Builder
	err            error
}

func newFigure(title, caption, xLabel, yLabel string) *figure {
	f := &figure{Plot: plot.New(), title: title, caption: caption}
	for axis, label := range map[*plot.Axis]string{&f.X: xLabel, &f.Y: yLabel} {
		axis.Label.Text = plain.Fit(label, 50)
		axis.Label.TextStyle.Font = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 11}
		axis.Tick.Label.Font = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10}
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	f.Add(grid)
	return f
}

// logarithmic labels an axis whose values are logarithms to base ten: at the
// powers, and between them too if it is short. The library's own scale for this
// squeezes a vertical axis.
func logarithmic(axis *plot.Axis) {
	axis.Tick.Marker = plot.TickerFunc(func(low, high float64) (ticks []plot.Tick) {
		for power := math.Floor(low); power <= high; power++ {
			for digit := 1.0; digit < 10; digit++ {
				tick := plot.Tick{Value: power + math.Log10(digit)}
				if digit == 1 || high-low < 2.5 && (digit == 2 || digit == 5) || high-low < 0.5 {
					tick.Label = strconv.FormatFloat(digit*math.Pow(10, power), 'f', int(max(0, -power)), 64)
				}
				if low <= tick.Value && tick.Value <= high {
					ticks = append(ticks, tick)
				}
			}
		}
		return ticks
	})
}

func (f *figure) series(index int, name string, points plotter.XYs) *plotter.Line {
	line := &plotter.Line{XYs: points, LineStyle: lineStyle(index)}
	if len(points) == 0 {
		return line
	}
	f.Add(line)
	red, green, blue, _ := line.Color.RGBA()
	fmt.Fprintf(&f.legend, `<span><svg width="30" height="10"><path d="M0 5h30" stroke="#%02x%02x%02x" stroke-width="%.1f" stroke-dasharray="%s"/></svg> %s</span>`,
		red>>8, green>>8, blue>>8, line.Width+0.5, strings.Trim(fmt.Sprint(line.Dashes), "[]"), page.Escape(name))
	return line
}

func (f *figure) steps(index int, name string, points plotter.XYs) {
	f.series(index, name, points).StepStyle = plotter.PostStep
}

func (f *figure) dots(points plotter.XYs, colour color.Color) {
	dots, err := plotter.NewScatter(points)
	if f.err = cmp.Or(f.err, err); err == nil && len(points) > 0 {
		dots.GlyphStyle = draw.GlyphStyle{Color: colour, Radius: 2.5, Shape: draw.CircleGlyph{}}
		f.Add(dots)
	}
}

// scatter draws points in a square, with the diagonal on which the two are equal.
func (f *figure) scatter(points plotter.XYs, low, high float64) {
	f.Add(&plotter.Line{XYs: plotter.XYs{{X: low, Y: low}, {X: high, Y: high}}, LineStyle: draw.LineStyle{Color: grey, Width: 1}})
	translucent := palette[0]
	translucent.A = 140
	f.dots(points, translucent)
}

// html embeds the plot as an image, so that a reader can save it as an SVG file.
func (f *figure) html() (template.HTML, error) {
	canvas := vgsvg.New(13*vg.Centimeter, 8.5*vg.Centimeter)
	f.Draw(draw.Crop(draw.New(canvas), 0, -6, 0, -4))
	var svg strings.Builder
	if _, err := canvas.WriteTo(&svg); err != nil || f.err != nil {
		return "", cmp.Or(f.err, err)
	}
	drawn := strings.ReplaceAll(svg.String(), "font-family:Liberation Sans", "font-family:Liberation Sans,Arial,sans-serif")
	return template.HTML(fmt.Sprintf(`<b>%s</b><img alt="%[1]s" src="data:image/svg+xml;base64,%s">%s<figcaption>%s</figcaption>`,
		f.title, base64.StdEncoding.EncodeToString([]byte(drawn)), &f.legend, page.Escape(f.caption))), nil
}
