package shopio

import (
	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/shop"
)

// This file reads the summary that a workbook has on a sheet, and CSV in place of a schedule.

// summaryColumns are the key, the value, and then the rest of the conflictFields.
var summaryColumns = []tabular.Column{
	{Name: "key", Holds: tabular.Names, Headers: tabular.Headers("key")},
	{Name: "value", Headers: tabular.Headers("value")},
	{Name: "job", Holds: tabular.Names, Optional: true, Headers: tabular.Headers("job")},
	{Name: "other", Holds: tabular.Names, Optional: true, Headers: tabular.Headers("other")},
	{Name: "index", Optional: true, Headers: tabular.Headers("index")},
}

// readSummary returns a file's summary in the form of a result in JSON, if it has one.
func readSummary(book *tabular.Book) (root document.Node, ok bool) {
	const keyColumn, valueColumn = 0, 1
	table, err := book.Aside().Read(summaryColumns, tabular.Options{Sheet: summaryName}, maxConflict)
	if err != nil {
		return root, false
	}
	conflict, notes := document.Node{Key: "conflict", Kind: document.List}, document.Node{Key: "notes", Kind: document.List}
	begun := document.Node{Key: "begun", Kind: document.List}
	for row := range table.Len() {
		member := func(key string, column int) document.Node {
			return document.Node{Key: key, Kind: document.Text, Line: table.Line(row), Text: table.Name(row, column)}
		}
		switch key := table.Cell(row, keyColumn); key {
		case "note":
			notes.Items = append(notes.Items, member(key, valueColumn))
		case "begun":
			begun.Items = append(begun.Items, member(key, valueColumn))
		case "conflict":
			entry := document.Node{Kind: document.Object, Line: table.Line(row)}
			for f, field := range conflictFields {
				if table.Cell(row, valueColumn+f) != "" {
					entry.Items = append(entry.Items, member(field, valueColumn+f))
				}
			}
			conflict.Items = append(conflict.Items, entry)
		default:
			root.Items = append(root.Items, member(key, valueColumn))
		}
	}
	root.Kind, root.Items = document.Object, append(root.Items, conflict, begun, notes)
	return root, root.Has("status") && root.Has("mode")
}

func saysNoSchedule(root document.Node) bool {
	return !hasSchedule(shop.Result{Status: shop.Status(root.Member("status").Text)})
}

// readSummaryOfSchedule takes from a summary what a schedule was made for, such as
// its mode. Its figures are not held to the schedule, which a planner may have edited.
func (r *scheduleReader) readSummaryOfSchedule(book *tabular.Book) {
	root, ok := readSummary(book)
	if !ok || saysNoSchedule(root) {
		return
	}
	r.readWords(root)
	r.readFigures(root)
	r.Result.Makespan, r.Result.LateCost = r.Result.Schedule.Makespan(), r.Result.Schedule.LateCost(r.Instance)
}
