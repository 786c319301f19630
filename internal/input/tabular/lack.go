package tabular

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular/internal/sheet"
)

// lack says why a layout is not a table, with a remedy that mends all of it at once.
func (q request) lack(l layout) string {
	own := l.top[l.body-1]
	if !l.usesAny() && len(q.options.Columns) == 0 && len(numericPositions(own)) >= 2 {
		return q.lackOfHeader(own)
	}
	var has, names, mapping, flags []string
	for _, t := range l.titles {
		has = append(has, input.Quote(t.text))
	}
	for _, c := range l.missing {
		column := q.columns[c]
		mapping = append(mapping, column.Name+"=HEADER")
		if wanted, isMapped := q.options.Columns[column.Name]; isMapped {
			names = append(names, column.Name+" called "+input.Quote(wanted))
			continue
		}
		if names = append(names, column.Name); column.Flag != "" {
			flags = append(flags, column.Flag+" N")
		}
	}
	message := fmt.Sprintf("the header%s has no column for %s (it has %s); rename a column",
		l.onSheet(), strings.Join(names, ", "), input.SomeOf(has, len(has), mostColumns))
	if flag := q.options.Flags.Columns; flag != "" {
		message += ", or map it with " + flag + " " + strings.Join(mapping, ",")
	}
	if flags != nil {
		message += ", or give every job the same with " + strings.Join(flags, " ")
	}
	return message
}

func (l *layout) onSheet() string {
	if l.Name == "" {
		return ""
	}
	return " on the sheet " + input.Quote(l.Name)
}

// lackOfHeader offers the columns in their usual order, by position.
func (q request) lackOfHeader(first sheet.Row) string {
	needed := slices.DeleteFunc(slices.Clone(q.columns), func(c Column) bool { return c.Holds == Names || c.Optional })
	var names, mapping, flags []string
	positions := numericPositions(first)
	if len(positions)%2 != len(needed)%2 && positions[0] == 0 {
		positions = positions[1:] // one too many, so the first numbers the rows
	}
	if positions[0] > 0 && first.At(positions[0]-1).Filled() {
		names, mapping = []string{q.columns[0].Name}, []string{q.columns[0].Name + "=" + numbered(positions[0]-1)}
	}
	for i, column := range needed {
		if i < len(positions) {
			names, mapping = append(names, column.Name), append(mapping, column.Name+"="+numbered(positions[i]))
		} else if column.Flag != "" {
			flags = append(flags, column.Flag+" N")
		}
	}
	message := "the table has no header, only numbers; add a row above them with names such as " + strings.Join(names, ", ")
	if flag := q.options.Flags.Columns; flag != "" {
		message += ", or if that is their order, give " + flag + " " + shellWord(strings.Join(mapping, ","))
	}
	if flags != nil {
		message += "; either way, add " + strings.Join(flags, " ")
	}
	return message
}

// doubt asks about every column that has two candidates, or returns "".
func (q request) doubt(l layout) string {
	var questions, mapping []string
	for c, found := range l.found {
		if len(found) < 2 || q.columns[c].Holds == Lists {
			continue
		}
		name := q.columns[c].Name
		questions = append(questions, l.describe(found[0])+" and "+l.describe(found[1])+" could both be "+name)
		mapping = append(mapping, name+"="+l.mappable(found[0]))
	}
	if questions == nil {
		return ""
	}
	message := "the columns " + strings.Join(questions, ", and ") + "; "
	if len(questions) > 2 {
		message = "there seem to be two tables side by side: " + message
	}
	message += "rename or remove the ones that are not meant"
	if flag := q.options.Flags.Columns; flag != "" {
		message += ", or choose, as in " + flag + " " + shellWord(strings.Join(mapping, ","))
	}
	return message
}

// isUnique reports whether a column's title is enough to choose it.
func (h *header) isUnique(position int) bool {
	found, _ := findTitle(h.titles, h.titles[position].text)
	return len(found) == 1
}

// describe names a column for a person: by its title, and its position if that is not enough.
func (h *header) describe(position int) string {
	switch {
	case position >= len(h.titles) || h.titles[position].text == "":
		return numbered(position)
	case h.isUnique(position):
		return input.Quote(h.titles[position].text)
	}
	return input.Quote(h.titles[position].text) + " (" + numbered(position) + ")"
}

var (
	safeInQuotes = regexp.MustCompile(`^[\pL\pN _()./-]{1,40}$`)
	safeAsWord   = regexp.MustCompile(`^[\pL\pN_=,./-]+$`)
)

// mappable names a column in a way that survives a shell and the list in a flag.
func (h *header) mappable(position int) string {
	if text := h.titles[position].text; safeInQuotes.MatchString(text) && h.isUnique(position) {
		return text
	}
	return numbered(position)
}

func shellWord(text string) string {
	if safeAsWord.MatchString(text) {
		return text
	}
	return `"` + text + `"`
}

// twoSheets asks which sheet is meant.
func (q request) twoSheets(layouts []layout) string {
	message := fmt.Sprintf("the sheets %s and %s both hold such a table; ", input.Quote(layouts[0].Name), input.Quote(layouts[1].Name))
	if flag := q.options.Flags.Sheet; flag != "" {
		return message + "choose one with " + flag + " NAME"
	}
	return message + "hide all but one"
}
