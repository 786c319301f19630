package page

import (
	"html"
	"html/template"
	"strings"

	"example.com/f2rp/internal/text/plain"
)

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
