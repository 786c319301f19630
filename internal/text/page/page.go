// Package page is the frame of the self-contained HTML pages: one file with no
// requests, for light and dark screens of any width.
package page

import (
	_ "embed"
	"html"
	"html/template"
	"io"
	"strings"

	"example.com/f2rp/internal/text/plain"
)

// Page is a title and sections. All strings are shown as text.
type Page struct {
	Title    string
	Subtitle string
	Sections []Section

	Style  template.CSS // beyond the frame's own
	Script template.JS
}

// Section holds any of its parts, in this order.
type Section struct {
	Heading  string
	Text     string
	Problems []string
	Facts    [][]string // label and value
	Notes    []string   // what the reader should know before trusting the facts
	Figures  []template.HTML
	Table    [][]string // a header, then rows
	Align    string     // 'r' for each column of numbers
	Folded   bool       // the reader opens it
}

var (
	//go:embed page.html
	markup string
	//go:embed page.css
	style string

	frame = template.Must(template.New("page").Funcs(template.FuncMap{
		"text":  plain.Text,
		"style": func() template.CSS { return template.CSS(style) },
		"table": table,
	}).Parse(markup))
)

// Write writes the page.
func (p Page) Write(w io.Writer) error { return frame.Execute(w, p) }

// Escape returns a user's text in a form that is safe in HTML and in XML.
func Escape(text string) string { return html.EscapeString(plain.Text(text)) }

// table is written by hand, since a template is slow at ten thousand rows.
func table(rows [][]string, align string) template.HTML {
	var out strings.Builder
	for i, row := range rows {
		tag := "td"
		if i == 0 {
			tag = "th"
			out.WriteString("<thead>")
		}
		out.WriteString("<tr>")
		for c, cell := range row {
			if out.WriteString("<" + tag); c < len(align) && align[c] == 'r' {
				out.WriteString(" class=n")
			}
			out.WriteString(">" + Escape(cell))
		}
		if out.WriteString("\n"); i == 0 {
			out.WriteString("<tbody>")
		}
	}
	return template.HTML(out.String())
}
