package campaign

import (
	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/shop"
)

// Known is a value from elsewhere, in the user's units.
type Known struct {
	Instance   string     `json:"instance"`
	Mode       *shop.Mode `json:"mode,omitempty"` // nil for every mode
	Makespan   string     `json:"makespan,omitempty"`
	LowerBound string     `json:"lower_bound,omitempty"`
}

var knownColumns = []tabular.Column{
	{Name: "instance", Holds: tabular.Names, Headers: tabular.Headers("instance", "name", "case")},
	{Name: "mode", Holds: tabular.Names, Headers: tabular.Headers("mode"), Optional: true},
	{Name: "makespan", Headers: tabular.Headers("makespan", "best|bestknown|upperbound|optimum|cmax")},
	{Name: "lower_bound", Headers: tabular.Headers("lowerbound", "bound|lb"), Optional: true},
}

// readKnown keeps the rows about the campaign's instances. An empty cell there means "not known".
func (r *reader) readKnown(root document.Node) {
	n, ok := root.Get("known")
	if !ok {
		return
	}
	file, err := input.Open(r.beside(n))
	if err != nil {
		r.Add(n.Line, "known cannot be read: "+err.Error())
		return
	}
	r.Inputs = append(r.Inputs, file.Name)
	var options tabular.Options
	if column, ok := root.Get("known_column"); ok {
		options.Columns = map[string]string{"makespan": r.Text(column)}
	}
	book, err := tabular.Open(file)
	if err != nil {
		r.others = append(r.others, err)
		return
	}
	table, err := book.Read(knownColumns, options, shop.MaxJobs)
	if err != nil {
		r.others = append(r.others, err)
		return
	}
	table.NoteUnused()
	r.noteTable(file.Name+": "+table.Reading(), file.Notes(""))
	for row := range table.Len() {
		if known := readKnownRow(table, row); r.names[known.Instance] {
			r.Known = append(r.Known, known)
		}
	}
	if err := file.Err(); err != nil {
		r.others = append(r.others, err)
	} else if len(r.Known) == 0 && len(r.Cases) > 0 {
		r.Reject(n, "none of its rows names an instance of the campaign, such as "+input.Quote(r.Cases[0].Instance.Name))
	}
}

func readKnownRow(table *tabular.Table, row int) Known {
	number := func(column int) string {
		if table.Cell(row, column) == "" {
			return ""
		}
		value := table.Amount(row, column)
		text := value.Places.Format(value.Units)
		if _, err := literal.ParseDecimal(text); err != nil { // a value to check runs against is not rounded
			table.Refuse(row, column, err)
		}
		return text
	}
	known := Known{Instance: table.Name(row, 0), Makespan: number(2), LowerBound: number(3)}
	if name := table.Cell(row, 1); name != "" {
		known.Mode = new(shop.Mode)
		if err := known.Mode.UnmarshalText([]byte(name)); err != nil {
			table.Add(table.Line(row), "mode is "+input.Quote(name)+"; "+err.Error())
		}
	}
	return known
}
