package shopio

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

// This file reads a workbook that is a whole instance.

func settingsColumns() []tabular.Column {
	return []tabular.Column{settingColumns[0].column(tabular.Names), settingColumns[1].column(tabular.Values)}
}

// settingCalled returns the setting that has a name, or its key in TOML, or else the zero value.
func settingCalled(name string) field {
	for _, f := range settingFields {
		if squeezed := tabular.Squeeze(name); squeezed == tabular.Squeeze(f.header) || squeezed == tabular.Squeeze(f.key) {
			return f
		}
	}
	return field{}
}

// isProject reports whether a workbook has settings, with a row that only this layout has.
func isProject(book *tabular.Book) bool {
	if !book.Has(settingsName) {
		return false
	}
	table, err := book.Aside().Read(settingsColumns(), tabular.Options{Sheet: settingsName}, keptByHand)
	for row := 0; err == nil && row < table.Len(); row++ {
		if name := tabular.Squeeze(table.Cell(row, 0)); name == "f2rpformat" || name == "poolatthestart" {
			return true
		}
	}
	return false
}

// projectReader reads the sheets of one workbook.
type projectReader struct {
	*draft
	book *tabular.Book
	mark rune
}

func (d *draft) readProject(book *tabular.Book, request tableRequest) error {
	r := projectReader{d, book, request.DecimalMark}
	if book.Has(summaryName) && book.Has(scheduleName) { // a result stands beside the project
		book.PassOver(summaryName, scheduleName, "Pool", "Moves", planName, "Chart")
	}
	root := r.settings()
	r.addHolidays(&root)
	if err := d.readSettings(root); err != nil {
		return err
	}
	r.readDeliveries()
	r.readDowntime()
	request.Sheet, request.Project, request.constraints = cmp.Or(request.Sheet, jobsName), true, true
	return d.readTable(book, request)
}

// rows yields each row of a sheet, but for its totals. A sheet that is not there has none.
func (r projectReader) rows(sheet string, columns ...tabular.Column) iter.Seq2[*tabular.Table, int] {
	return func(yield func(*tabular.Table, int) bool) {
		if !r.book.Has(sheet) {
			return
		}
		options := tabular.Options{Sheet: sheet, Project: true, DecimalMark: r.mark, Derived: []string{settingColumns[2].header}}
		if r.calendar != nil {
			options.Unit = r.calendar.Unit
		}
		table, err := r.book.Read(columns, options, shop.MaxEntries)
		if err != nil {
			return // the file keeps its problems
		}
		table.NoteUnused()
		r.checkUnits(table)
		for row := range table.Len() {
			if name := cmp.Or(table.Cell(row, 0), table.Label(row)); tabular.IsSummary(name) {
				table.Skip(row, name)
			} else if !yield(table, row) {
				return
			}
		}
	}
}

// settings returns the sheet of settings as the tree that TOML would give.
func (r projectReader) settings() document.Node {
	root := document.Node{Kind: document.Object}
	lines := map[string]int{}
	for table, row := range r.rows(settingsName, settingsColumns()...) {
		name, line := table.Name(row, 0), table.Line(row)
		f, n := settingCalled(name), document.Node{Kind: document.Text, Line: line, Text: table.Name(row, 1)}
		switch first, isRepeated := lines[f.key]; {
		case n.Text == "":
		case table.IsBlank(row, 1): // a formula that was never calculated, which has been reported
			r.hasPool = r.hasPool || f.key == poolKey
		case f.key == "":
			table.Add(line, "there is no setting "+input.Quote(name)+"; "+input.Suggest(name, headersOf(settingFields)))
		case isRepeated:
			table.AddField(line, f.key, fmt.Sprintf("%s is also on %s; keep one", f.header, table.Place(first)))
		default:
			if f.key == "solve.cold" || f.key == "solve.plain_model" {
				n.Kind, n.Text = document.Boolean, strings.ToLower(n.Text)
			}
			lines[f.key] = line
			insert(&root, f.key, n)
		}
	}
	return root
}

// insert puts a value under a key such as calendar.start.
func insert(object *document.Node, key string, value document.Node) {
	key, rest, isNested := strings.Cut(key, ".")
	if !isNested {
		value.Key = key
		object.Items = append(object.Items, value)
		return
	}
	if !object.Has(key) {
		object.Items = append(object.Items, document.Node{Kind: document.Object, Key: key, Line: value.Line})
	}
	insert(&object.Items[slices.IndexFunc(object.Items, func(n document.Node) bool { return n.Key == key })], rest, value)
}

func (r projectReader) addHolidays(root *document.Node) {
	holidays, last := document.Node{Kind: document.List}, holidayFields[1].column(tabular.Moments)
	last.Optional = true
	for table, row := range r.rows(holidaysName, holidayFields[0].column(tabular.Moments), last) {
		days, problems := document.Node{Kind: document.Object, Line: table.Line(row)}, table.Count()
		var day string
		for c, key := range rangeKeys {
			if c == 0 || !tabular.IsNone(table.Cell(row, c)) {
				day = table.Time(row, c).String()
			}
			insert(&days, key, document.Node{Kind: document.Text, Line: days.Line, Text: day})
		}
		if table.Count() == problems {
			holidays.Line, holidays.Items = cmp.Or(holidays.Line, days.Line), append(holidays.Items, days)
		}
	}
	if holidays.Items != nil {
		insert(root, "calendar.holidays", holidays)
	}
}

func (r projectReader) readDeliveries() {
	for table, row := range r.rows(deliveriesName, deliveryFields[0].column(tabular.Moments), deliveryFields[1].column(tabular.Amounts)) {
		time := typedTime{table.Time(row, 0), int32(table.Line(row)), deliveryKey}
		r.constraints.deliveries = append(r.constraints.deliveries, typedDelivery{time, table.Amount(row, 1)})
	}
}

func (r projectReader) readDowntime() {
	stage, from, to := downtimeFields[0], downtimeFields[1], downtimeFields[2]
	for table, row := range r.rows(downtimeName, stage.column(tabular.Values), from.column(tabular.Moments), to.column(tabular.Moments)) {
		line, problems := int32(table.Line(row)), table.Count()
		machines := r.machinesCalled(table.Cell(row, 0))
		if machines == nil {
			table.File.Refuse(int(line), stage.key, input.Quote(table.Cell(row, 0)), errors.New("expected 1, 2, both, or the name of a stage"))
		}
		start, end := typedTime{table.Time(row, 1), line, stopStartKey}, typedTime{table.Time(row, 2), line, stopEndKey}
		for i := 0; i < len(machines) && table.Count() == problems; i++ {
			r.constraints.downtime = append(r.constraints.downtime, typedStop{machines[i], start, end})
		}
	}
}

func (r projectReader) machinesCalled(name string) []int {
	switch key := tabular.Squeeze(name); {
	case slices.Contains([]string{"1", "m1", "stage1"}, key):
		return []int{1}
	case slices.Contains([]string{"2", "m2", "stage2"}, key):
		return []int{2}
	case key == "both":
		return []int{1, 2}
	}
	for _, machine := range []int{1, 2} {
		if strings.EqualFold(name, r.labels.Machine(machine)) {
			return []int{machine}
		}
	}
	return nil
}

// projectReading says in a line what was read.
func (d *draft) projectReading() string {
	var holidays int
	if d.calendar != nil {
		holidays = len(d.calendar.Holidays)
	}
	deliveries := strings.Replace(plain.Count(len(d.constraints.deliveries), "delivery"), "ys", "ies", 1)
	return fmt.Sprintf("%s: a project of %s, with %s, %s and %s", d.file.Name, plain.Count(len(d.jobs), "job"),
		deliveries, plain.Count(len(d.constraints.downtime), "stop"), plain.Count(holidays, "holiday"))
}

func headersOf(fields []field) (headers []string) {
	for _, f := range fields {
		headers = append(headers, f.header)
	}
	return headers
}
