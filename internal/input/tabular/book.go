package tabular

import (
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular/internal/sheet"
)

// Book is the sheets of a file. A text has one for each delimiter that it may have.
type Book struct {
	*input.File
	sheets []sheet.Sheet
	read   []string // the names of those that gave a table
}

// Open finds the sheets of a file.
func Open(f *input.File) (*Book, error) {
	sheets, err := sheet.Read(f)
	return &Book{File: f, sheets: sheets}, err
}

// Has reports whether a workbook has a sheet with something on it.
func (b *Book) Has(name string) bool {
	return slices.ContainsFunc(b.sheets, func(s sheet.Sheet) bool { return isCalled(s, name) && !isEmpty(s) })
}

func isEmpty(s sheet.Sheet) bool {
	top, err := s.Head(1)
	return top == nil && err == nil
}

func isCalled(s sheet.Sheet, name string) bool { return strings.EqualFold(input.Trim(s.Name), name) }

// Aside returns a book whose problems and remarks are not the file's, to try a table in.
func (b *Book) Aside() *Book { return &Book{File: b.File.Aside(), sheets: b.sheets} }

// PassOver keeps sheets out of the note on those that were not read.
func (b *Book) PassOver(names ...string) { b.read = append(b.read, names...) }

// Close names the sheets that have something on them and gave no table, and frees the file's content.
func (b *Book) Close() {
	for _, s := range b.sheets {
		if b.Format == input.XLSX && !slices.Contains(b.read, s.Name) && !isEmpty(s) {
			b.Remark("sheets that were not read", 0, input.Quote(s.Name))
		}
	}
	b.sheets, b.Data = nil, nil
}
