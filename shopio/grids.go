package shopio

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/shop"
)

// This file serves the local page, which holds a project as text and has it read as a workbook would
// be. Its functions take or return internal types, and are of no use elsewhere.

var gridFields = map[string][]field{jobsName: jobFields, deliveriesName: deliveryFields, downtimeName: downtimeFields, holidaysName: holidayFields}

// gridColumns returns the columns by which the header of a sheet is found. Any unknown sheet may hold the jobs.
func gridColumns(use string) (columns []tabular.Column) {
	fields := gridFields[use]
	if use == settingsName {
		fields = settingColumns
	} else if fields == nil || use == jobsName {
		columns = append(jobColumns(shop.Labels{}), constraintColumns(shop.Labels{})...)
		preferProjectHeaders(columns)
		return columns
	}
	for _, f := range fields {
		columns = append(columns, f.column(tabular.Values))
	}
	return columns
}

// Grids returns the config as the sheets of a project. It serves the local page.
func (c Config) Grids() tabular.Grids {
	text := func(c cell) string { return strings.TrimSpace(c.written(input.XLSX) + " " + c.unit) }
	g := tabular.Grids{Decimal: "point"}
	for _, s := range projectOf(c).sheets() {
		grid := tabular.Grid{Name: s.name, Use: s.name, Header: s.header, Rows: [][]string{}, Columns: map[string]int{}}
		for position, f := range gridFields[s.name] {
			grid.Columns[f.key], grid.Help = position, append(grid.Help, f.help)
		}
		for row := range s.rows {
			grid.Rows = append(grid.Rows, make([]string, len(row)))
			for i, c := range row {
				grid.Rows[len(grid.Rows)-1][i] = text(c)
			}
		}
		g.Sheets = append(g.Sheets, grid)
	}
	return withSettings(g)
}

// withSettings moves the sheet of settings into the map.
func withSettings(g tabular.Grids) tabular.Grids {
	g.Settings = map[string]string{}
	g.Sheets = slices.DeleteFunc(g.Sheets, func(grid tabular.Grid) bool {
		for i := 0; grid.Use == settingsName && i < len(grid.Rows); i++ {
			if row := grid.Rows[i]; len(row) > 1 && row[1] != "" && settingCalled(row[0]).key != "" {
				g.Settings[settingCalled(row[0]).key] = row[1]
			}
		}
		return grid.Use == settingsName
	})
	return g
}

// GridsOf returns the sheets of a table as they are, with the columns that are plain from their
// headers. The one that is nearest to a table of jobs is taken for that. It serves the local page.
func GridsOf(file *input.File, mostRows int) (g tabular.Grids, err error) {
	book, err := tabular.Open(file)
	if err != nil {
		return g, err
	}
	isWhole := isProject(book)
	useOf := func(name string) string {
		if isWhole && (gridFields[name] != nil || name == settingsName) {
			return name
		}
		return ""
	}
	g.Sheets, err = book.Grids(func(name string) []tabular.Column { return gridColumns(useOf(name)) }, mostRows)
	if file.Format != input.CSV {
		g.Decimal = "point"
	}
	nearest := 0
	for i := range g.Sheets {
		grid := &g.Sheets[i]
		grid.Name, grid.Use = cmp.Or(grid.Name, jobsName), useOf(grid.Name)
		if best := g.Sheets[nearest]; cmp.Or(len(grid.Columns)-len(best.Columns), len(grid.Header)-len(best.Header)) > 0 {
			nearest = i
		}
	}
	if !isWhole && g.Sheets != nil {
		g.Sheets[nearest].Use = jobsName
	}
	return withSettings(g), err
}

// MatchGrid finds the columns of a grid for its use. Beside the jobs, those that are needed and have no
// telling header are taken from left to right. It serves the local page.
func MatchGrid(g *tabular.Grid) {
	g.Match(gridColumns(g.Use))
	for _, f := range gridFields[g.Use] {
		_, isFound := g.Columns[f.key]
		for position := 0; !isFound && g.Use != jobsName && f.key != rangeKeys[1] && position < len(g.Header); position++ {
			if isFound = !slices.Contains(slices.Collect(maps.Values(g.Columns)), position); isFound {
				g.Columns[f.key] = position
			}
		}
	}
}

// DecodeGrids reads a project from its grids. A problem's line is 2 for the first row of a sheet, and on the sheet
// of settings its field is the setting's key. It also returns the line of each job and of each stop. It serves the local page.
func DecodeGrids(g tabular.Grids) (config Config, jobLines, stopLines []int, err error) {
	settings := tabular.Grid{Name: settingsName, Header: headersOf(settingColumns[:2])}
	for _, f := range settingFields {
		settings.Rows = append(settings.Rows, []string{f.header, g.Settings[f.key]})
	}
	grids := []tabular.Grid{settings}
	for _, grid := range g.Sheets {
		if gridFields[grid.Use] != nil {
			grids = append(grids, inProjectLayout(grid))
		}
	}
	book, options := tabular.BookOf("project", grids), ReadOptions{Keep: true}
	options.DecimalMark, _ = literal.ParseDecimalMark(g.Decimal) // anything else leaves it open
	book.RemarksAt = map[input.Spot][]string{}
	d := &draft{name: "Project", file: document.Reader{File: book.File}, source: book.File, keeps: true, isProject: true}
	request, _ := options.jobsTable() // which has no amount to refuse
	request.Flags = tabular.Flags{}
	if err = d.readProject(book, request); err == nil {
		config, err = d.config(options)
	}
	for _, detail := range d.details {
		_, line := book.Row(int(detail.line))
		jobLines = append(jobLines, line)
	}
	for _, stop := range d.constraints.downtime {
		_, line := book.Row(int(stop.start.line))
		stopLines = append(stopLines, line)
	}
	return config, jobLines, stopLines, input.EachProblem(err, func(p *input.Problem) {
		if p.Sheet == settingsName && p.Line > 1 {
			p.Field = settingFields[p.Line-2].key
		}
	})
}

// inProjectLayout returns a grid with the layout's own headers, and then the user's other columns.
func inProjectLayout(g tabular.Grid) tabular.Grid {
	out, isUsed := tabular.Grid{Name: g.Use}, map[int]bool{}
	var positions []int
	for _, f := range gridFields[g.Use] {
		position, isMapped := g.Columns[f.key]
		switch {
		case isMapped && position >= 0 && position < len(g.Header):
			positions, isUsed[position] = append(positions, position), true
			out.Header = append(out.Header, labelled(f.header, g.Unit(position)))
		case f.key != "id":
			positions, out.Header = append(positions, len(g.Header)), append(out.Header, f.header)
		}
	}
	var own []Column
	for position, header := range g.Header {
		if !isUsed[position] && g.Use == jobsName {
			positions, own = append(positions, position), append(own, Column{Header: header})
		}
	}
	out.Header = appendExtraHeaders(out.Header, own)
	for _, row := range g.Rows {
		texts := make([]string, len(positions))
		for i, position := range positions {
			if position < min(len(row), len(g.Header)) {
				texts[i] = row[position]
			}
		}
		out.Rows = append(out.Rows, texts)
	}
	return out
}
