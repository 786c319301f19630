package tabular

import (
	"maps"
	"regexp"
	"slices"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular/internal/sheet"
)

// Content is what a column holds.
type Content uint8

// The contents.
const (
	Amounts Content = iota
	Times           // numbers, or durations such as 4:10, which become minutes
	Names
	// The cells of these two may well be empty, so they play no part in telling a header from a row.
	Moments // points in time: what Times holds, or dates
	Lists   // of names. Several columns with such a header are one list.
	Values  // of any kind, as text
)

// Column is a column that a table should have. Its patterns come from [Headers].
type Column struct {
	Name     string
	Holds    Content
	Optional bool
	// Headers mean the column. The first pattern that a table matches wins, and two
	// matches of that one are a question for the user.
	Headers []*regexp.Regexp
	// Shared matches one header that stands for every column with this same
	// pattern, in a table that has none of them.
	Shared *regexp.Regexp
	// Hint lets the column be found with no header that means it, as distinct names
	// that lead the table or whose header matches.
	Hint *regexp.Regexp
	// Flag is the flag that gives every row one value, in place of the column.
	Flag string
}

func (c Column) holdsNumbers() bool { return c.Holds == Amounts || c.Holds == Times }
func (c Column) holdsTimes() bool   { return c.Holds == Times || c.Holds == Moments }
func (c Column) holdsNames() bool   { return c.Holds == Names || c.Holds == Lists || c.Holds == Values }

// Headers compiles patterns for whole headers. These are compared as [Squeeze]
// leaves them: "m1time" matches "M1 Time (days)".
func Headers(patterns ...string) []*regexp.Regexp {
	var compiled []*regexp.Regexp
	for _, pattern := range patterns {
		compiled = append(compiled, regexp.MustCompile("^(?:"+pattern+")$"))
	}
	return compiled
}

// request is what the caller wants of a table.
type request struct {
	columns []Column
	options Options
}

// header says which of a row's titles each column has.
type header struct {
	titles   []title
	found    [][]int // by column, the positions that could be it
	missing  []int   // the columns that are needed and not found
	guessed  bool    // the names were found by a column's Hint
	shared   bool    // a Shared header was used
	byNumber bool    // every column of numbers was chosen by its position
}

// position returns where a column is, or -1.
func (h *header) position(column int) int {
	if len(h.found[column]) == 0 {
		return -1
	}
	return h.found[column][0]
}

func (h *header) title(column int) title {
	if position := h.position(column); position >= 0 {
		return h.titles[position]
	}
	return title{}
}

func (h *header) uses(position int) bool {
	return slices.ContainsFunc(h.found, func(found []int) bool { return slices.Contains(found, position) })
}

// match looks for the columns among titles. The rows below help to settle doubts.
func (q request) match(titles []title, below []sheet.Row) header {
	h := header{titles: titles, found: make([][]int, len(q.columns))}
	keys := make([]string, len(titles))
	for i, t := range titles {
		keys[i] = q.knownKey(t)
	}
	numbered := make([]bool, len(q.columns))
	for c, column := range q.columns {
		if wanted, isMapped := q.options.Columns[column.Name]; isMapped {
			h.found[c], numbered[c] = findTitle(titles, wanted)
			for _, position := range h.found[c] {
				keys[position] = "" // it is spoken for
			}
		}
	}
	h.byNumber = true
	for c, column := range q.columns {
		if !q.isMapped(column) {
			h.found[c] = firstMatches(keys, column.Headers...)
		}
		if column.holdsNumbers() {
			h.found[c] = preferNumbers(h.found[c], below)
			h.byNumber = h.byNumber && (numbered[c] || h.found[c] == nil)
		}
	}
	h.byNumber = h.byNumber && slices.Contains(numbered, true)
	q.share(&h, keys, below)
	for c, column := range q.columns {
		if h.found[c] == nil && column.Hint != nil && !q.isMapped(column) && h.usesAny() {
			h.found[c] = h.guessNames(column.Hint, below)
			h.guessed = h.found[c] != nil
		}
		if h.found[c] == nil && (!column.Optional || q.isMapped(column)) {
			h.missing = append(h.missing, c)
		}
	}
	return h
}

func (h *header) usesAny() bool {
	return slices.ContainsFunc(h.found, func(found []int) bool { return found != nil })
}

func (q request) isMapped(column Column) bool {
	_, isMapped := q.options.Columns[column.Name]
	return isMapped
}

// knownKey returns the first of a title's keys that means any column, or "".
func (q request) knownKey(t title) string {
	for _, key := range t.keys() {
		matches := func(pattern *regexp.Regexp) bool { return pattern != nil && pattern.MatchString(key) }
		means := func(c Column) bool { return slices.ContainsFunc(c.Headers, matches) || matches(c.Shared) }
		if !literal.AllDigits(key) && slices.ContainsFunc(q.columns, means) {
			return key
		}
	}
	return ""
}

// firstMatches returns the positions of the keys that match the first pattern that any does.
func firstMatches(keys []string, patterns ...*regexp.Regexp) []int {
	for _, pattern := range patterns {
		if found := indices(keys, func(key string) bool { return key != "" && pattern.MatchString(key) }); found != nil {
			return found
		}
	}
	return nil
}

// preferNumbers drops the candidates that hold no number, unless none holds one.
func preferNumbers(positions []int, below []sheet.Row) []int {
	kept := slices.DeleteFunc(slices.Clone(positions), func(position int) bool {
		return !slices.ContainsFunc(below, func(r sheet.Row) bool { return isNumeric(r.At(position)) })
	})
	if len(kept) == 0 {
		return positions
	}
	return kept
}

// share gives a Shared header to its columns, if all of them are needed and none was found.
func (q request) share(h *header, keys []string, below []sheet.Row) {
	sharing := indices(q.columns, func(column Column) bool { return column.Shared != nil })
	isSettled := func(c int) bool { return h.found[c] != nil || q.columns[c].Optional || q.isMapped(q.columns[c]) }
	if slices.ContainsFunc(sharing, isSettled) {
		return
	}
	for _, c := range sharing {
		h.found[c] = preferNumbers(firstMatches(keys, q.columns[c].Shared), below)
		h.shared = h.found[c] != nil
	}
}

func (q request) names() (names []string) {
	for _, column := range q.columns {
		names = append(names, column.Name)
	}
	return names
}

// checkMapping refuses a mapping for a column that does not exist.
func (q request) checkMapping() string {
	names := q.names()
	for _, name := range slices.Sorted(maps.Keys(q.options.Columns)) {
		if !slices.Contains(names, name) {
			remedy := input.Suggest(name, slices.Concat(names, q.options.Others))
			return q.options.Flags.Columns + " names " + input.Quote(name) + "; " + remedy
		}
	}
	return ""
}
