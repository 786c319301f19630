// Package page is the frame of the self-contained HTML pages: one file with no
// requests, for light and dark screens of any width.
package page

import (
	_ "embed"
	"html/template"
	"io"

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
