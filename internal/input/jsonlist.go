package input

import "iter"

// jsonList returns a JSON list as a sheet. The keys of its objects are the header;
// a list of lists brings its own.
func (f *File) jsonList() (sheet, error) {
	if err := f.checkJSON(nil); err != nil {
		return sheet{}, err
	}
	header, positions := row{line: 1}, map[string]int{}
	for entry := range f.jsonEntries() {
		if entry.Kind != Object && entry.Kind != List {
			f.Reject(entry, `expected a job, such as {"id": "A", "p": 4, "q": 2, "alpha": 3, "beta": 3}`)
		}
		for _, member := range entry.Items {
			if _, seen := positions[member.Key]; !seen && entry.Kind == Object {
				positions[member.Key] = len(header.cells)
				header.cells = append(header.cells, cell{text: Trim(member.Key)})
			}
		}
		if max(len(header.cells), len(entry.Items)) > maxCells {
			return sheet{}, f.Fail(entry.Line, "the list has more than 16384 columns; keep the ones that are needed")
		}
	}
	return sheet{rows: func(yield func(row, error) bool) {
		if !blank(header.cells) && !yield(header, nil) {
			return
		}
		for entry := range f.jsonEntries() {
			r := row{line: entry.Line, cells: make([]cell, max(len(header.cells), len(entry.Items)))}
			for position, member := range entry.Items {
				if entry.Kind == Object {
					position = positions[member.Key]
				}
				r.cells[position] = jsonCell(member)
			}
			if !blank(r.cells) && !yield(r, nil) {
				return
			}
		}
	}}, f.Err()
}

func (f *File) jsonEntries() iter.Seq[Node] {
	w := jsonWalker{File: f, line: 1, isLong: func(depth int, _ string) bool { return depth == 1 }}
	w.peek() // the opening bracket
	return w.entries(0)
}

func jsonCell(n Node) cell {
	switch n.Kind {
	case Null:
		return cell{}
	case Number:
		return cell{text: n.Text, kind: numberCell}
	case Text:
		return cell{text: Trim(n.Text)}
	case List:
		return cell{text: n.describe(), entries: n.all()}
	default:
		return cell{text: n.describe()}
	}
}
