package sheet

import (
	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/document"
)

// jsonList returns a JSON list as a sheet. The keys of its objects are the header;
// a list of lists brings its own.
func jsonList(file *input.File) (Sheet, error) {
	f := document.Reader{File: file}
	entries, err := f.TopList()
	if err != nil {
		return Sheet{}, err
	}
	header, positions := Row{Line: 1}, map[string]int{}
	for entry := range entries {
		if entry.Kind != document.Object && entry.Kind != document.List {
			f.Reject(entry, `expected a job, such as {"id": "A", "p": 4, "q": 2, "alpha": 3, "beta": 3}`)
		}
		for _, member := range entry.Items {
			if _, seen := positions[member.Key]; !seen && entry.Kind == document.Object {
				positions[member.Key] = len(header.Cells)
				header.Cells = append(header.Cells, Cell{Text: input.Trim(member.Key)})
			}
		}
		if max(len(header.Cells), len(entry.Items)) > MaxCells {
			return Sheet{}, f.Fail(entry.Line, "the list has more than 16384 columns; keep the ones that are needed")
		}
	}
	return Sheet{Rows: func(yield func(Row, error) bool) {
		if !Blank(header.Cells) && !yield(header, nil) {
			return
		}
		for entry := range entries {
			r := Row{Line: entry.Line, Cells: make([]Cell, max(len(header.Cells), len(entry.Items)))}
			for position, member := range entry.Items {
				if entry.Kind == document.Object {
					position = positions[member.Key]
				}
				r.Cells[position] = jsonCell(member)
			}
			if !Blank(r.Cells) && !yield(r, nil) {
				return
			}
		}
	}}, f.Err()
}

func jsonCell(n document.Node) Cell {
	switch n.Kind {
	case document.Null:
		return Cell{}
	case document.Number:
		return Cell{Text: n.Text, Kind: Number}
	case document.Text:
		return Cell{Text: input.Trim(n.Text)}
	case document.List:
		return Cell{Text: n.Describe(), Entries: func(yield func(string) bool) {
			for entry := range n.Entries() {
				if !yield(jsonCell(entry).Text) {
					return
				}
			}
		}}
	default:
		return Cell{Text: n.Describe()}
	}
}
