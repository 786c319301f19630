package shopio

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/shop"
)

const afterKey = "after"

var tooManyAfter = fmt.Sprintf("after has more than the limit of %d entries in all; "+
	"leave out those that follow from others", shop.MaxEntries)

// reference is what a job has under after. It may name jobs that are yet to be read.
type reference struct {
	text      string
	job, line int32
	form      referenceForm
}

type referenceForm uint8

const (
	oneID      referenceForm = iota // an entry of a list in TOML or JSON
	listCell                        // a table's cell, which may list several
	numberCell                      // a cell that is stored as a number or a date
)

// linker turns the ids in after into indices.
type linker struct {
	file     *input.File
	in       shop.Instance
	index    map[string]int
	byNumber map[literal.Decimal]int // nil until it is needed
	entries  int
	madeUp   bool // the table has no ids of its own
}

// link gives the jobs their After, and records unknown ids and a circle.
func (d *draft) link(in shop.Instance) {
	after := d.constraints.after
	if len(after) == 0 {
		return
	}
	l := linker{file: d.source, in: in, madeUp: d.idsMadeUp, index: make(map[string]int, len(in.Jobs))}
	for j, job := range in.Jobs {
		l.index[job.ID] = j
	}
	for _, r := range after {
		d.source.Job = in.Jobs[r.job].ID
		if l.read(r); l.entries > shop.MaxEntries {
			d.source.AddField(int(r.line), afterKey, tooManyAfter)
			return
		}
	}
	if circle, found := errors.AsType[circleError](in.Validate()); found {
		first := int32(circle.Circle()[0])
		i := slices.IndexFunc(after, func(r reference) bool { return r.job == first })
		d.source.Job = in.Jobs[first].ID
		d.source.AddField(int(after[i].line), afterKey, circle.Error())
	}
}

// circleError is what [shop.Instance.Validate] returns for a circle in after.
type circleError interface {
	error
	Circle() []int
}

func (l *linker) isID(text string) bool {
	_, known := l.index[text]
	return known
}

func (l *linker) read(r reference) {
	if r.form == oneID {
		l.add(r, r.text)
		return
	}
	if tabular.IsNone(r.text) && !l.isID(r.text) {
		return
	}
	for id, couldBeSeveral := range tabular.SplitList(r.text, l.isID) {
		if couldBeSeveral {
			l.file.AddField(int(r.line), afterKey, "after has "+input.Quote(id)+", which could be one job or several; "+
				"put each id in double quotes")
		}
		if l.add(r, id); l.entries > shop.MaxEntries {
			return
		}
	}
}

// linkCode is how planning tools write a link: the id, its type, and a lag, as in 12FS+2 days.
// The types are English, German, French and Spanish.
var linkCode = regexp.MustCompile(`(?i)^(.+?):? ?\(?(FS|SS|FF|SF|EA|AA|EE|AE|FD|DD|DF|FC|CC|CF)?(?: ?[+-] ?([\d.,]+) ?[\pL%?]*)?\)?$`)

func (l *linker) add(r reference, id string) {
	l.entries++
	other, known := l.find(r, id)
	if known {
		job := &l.in.Constraints.Jobs[r.job]
		job.After = append(job.After, other)
		return
	}
	code := linkCode.FindStringSubmatch(id)
	if code != nil && literal.AllDigits(code[1]) && r.form != oneID && !l.madeUp && len(l.numbered()) == 0 {
		l.file.Refuse(int(r.line), afterKey, input.Quote(r.text), input.Common{Cause: "row numbers", Remedy: "those look like row numbers, " +
			"and no job has a number for its id, so write the ids, or add a column ID with each row's number"})
		return
	}
	l.file.AddCostly(int(r.line), afterKey, func() string { return "after names " + input.Quote(id) + ", " + l.problem(r, id) })
}

// find returns the one job that an entry can mean.
func (l *linker) find(r reference, id string) (int, bool) {
	j, known := l.index[id]
	if padded, is := l.padded(r, id); is {
		return l.index[padded], !known
	}
	if known || r.form == oneID {
		return j, known
	}
	if code := linkCode.FindStringSubmatch(id); code != nil && isFinishToStart(code) && code[2] != "" {
		return l.find(reference{form: listCell}, code[1])
	}
	return l.findNumber(id)
}

func isFinishToStart(code []string) bool {
	return slices.Contains([]string{"", "FS", "EA", "FD", "FC"}, strings.ToUpper(code[2])) && strings.Trim(code[3], "0.,") == ""
}

// padded returns an id such as 1.10, of which a cell that is stored as a number has lost the last zeros.
func (l *linker) padded(r reference, id string) (string, bool) {
	for _, zeros := range []string{"0", "00"} {
		if r.form == numberCell && strings.Contains(id, ".") && !strings.HasSuffix(id, "0") && l.isID(id+zeros) {
			return id + zeros, true
		}
	}
	return "", false
}

// problem says why an entry names no one job, and what to do.
func (l *linker) problem(r reference, id string) string {
	if padded, is := l.padded(r, id); is {
		return "which is stored as a number, and so could be " + input.Quote(padded) + "; format the cell as text, and type the id again"
	}
	if code := linkCode.FindStringSubmatch(id); code != nil && !isFinishToStart(code) && !l.isSeveral(id) {
		if _, known := l.find(reference{form: listCell}, code[1]); known {
			return "and lags, and links other than finish to start, are not supported; write " + input.Quote(code[1]) +
				" alone, and give this job a release if it must wait longer"
		}
	}
	return "which is no job; " + l.remedy(r, id)
}

// findNumber returns the only job whose id is the same whole number. A spreadsheet
// makes 7 of 007, and pandas writes 7.0 in a column that has empty cells.
func (l *linker) findNumber(id string) (int, bool) {
	number, ok := wholeNumber(id)
	if !ok {
		return 0, false
	}
	j, known := l.numbered()[number]
	return j, known && j != several
}

const several = -1

// numbered returns the jobs whose ids are whole numbers, by that number.
func (l *linker) numbered() map[literal.Decimal]int {
	if l.byNumber != nil {
		return l.byNumber
	}
	l.byNumber = map[literal.Decimal]int{}
	for j, job := range l.in.Jobs {
		if number, ok := wholeNumber(job.ID); ok {
			if _, seen := l.byNumber[number]; seen {
				j = several
			}
			l.byNumber[number] = j
		}
	}
	return l.byNumber
}

// wholeNumber reads digits, which may end in .0. With more zeros, the point may group thousands.
func wholeNumber(id string) (literal.Decimal, bool) {
	digits := strings.TrimSuffix(id, ".0")
	number, err := literal.ParseAmount(digits)
	return number, err == nil && literal.AllDigits(digits)
}

// isSeveral reports whether an entry is some ids with the wrong marks between them.
func (l *linker) isSeveral(id string) bool {
	words := strings.FieldsFunc(id, func(c rune) bool { return strings.ContainsRune(" ,;/|&+", c) })
	return len(words) > 1 && !slices.ContainsFunc(words, func(word string) bool { return !l.isID(word) })
}

// remedy says what may have been meant by an unknown id.
func (l *linker) remedy(r reference, id string) string {
	isSeveral := l.isSeveral(id)
	_, isWhole := wholeNumber(id)
	switch {
	case l.madeUp:
		return "the table has no column of ids, so add one, or choose it with --columns id=HEADER"
	case r.form == numberCell && !isWhole:
		return "if a spreadsheet made a number or a date of a list, type it again with semicolons between the ids"
	case !isWhole && !isSeveral && r.form != oneID && len(l.numbered()) == len(l.in.Jobs):
		return "the ids are numbers, so write those, or choose the column of names with --columns id=HEADER"
	case isWhole && r.form != oneID:
		return "write the id of another job, and not the number of its row"
	case isSeveral && r.form == oneID:
		return `give each id its own entry, as in ["A", "B"]`
	case isSeveral:
		return "put commas or semicolons between the ids"
	}
	others := func(yield func(string) bool) {
		for j, job := range l.in.Jobs {
			if j != int(r.job) && !yield(job.ID) {
				return
			}
		}
	}
	if r.form == listCell {
		for other := range others {
			if tabular.NeedsQuotes(other) && strings.HasPrefix(other, id) {
				return "if it is part of " + input.Quote(other) + ", put that id in double quotes"
			}
		}
	}
	if near := input.Nearest(id, others); near != "" {
		return "did you mean " + input.Quote(near) + "?"
	}
	return "use the id of another job, or leave it out"
}
