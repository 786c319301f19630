package input

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Column is a column that a table should have.
type Column struct {
	Name     string
	Aliases  []string // other headers that mean it, in lower case with spaces between words
	Optional bool
	Text     bool // it holds names, not numbers; the first of its aliases that is present wins
}

// header is the row that says where each column is.
type header struct {
	line    int
	cells   []string
	index   []int // by column; -1 if absent
	missing []string
	doubled string // a message, if two cells mean one column
}

var unitSuffix = regexp.MustCompile(`\s*[(\[].*[)\]]$`)

// canonical reduces a header to what it means: "M1_Time (days)" is "m1 time".
func canonical(cell string) string {
	cell = unitSuffix.ReplaceAllString(strings.ToLower(Trim(cell)), "")
	return strings.Join(strings.Fields(strings.NewReplacer("_", " ", "-", " ").Replace(cell)), " ")
}

// Trim removes white space, visible or not, from both ends of a cell.
func Trim(cell string) string { return strings.Trim(strings.TrimSpace(cell), " \u00a0\u200b\ufeff") }

// matchHeader reads a row as a header. A column that the user has mapped is
// known by that name alone, and its own name beats an alias.
func matchHeader(cells []string, line int, columns []Column, mapped map[string]string) header {
	h := header{line: line, cells: slices.Clone(cells)}
	meanings := make([]string, len(cells))
	for i, cell := range cells {
		meanings[i] = canonical(cell[:min(len(cell), 200)])
		for name, given := range mapped {
			if strings.EqualFold(Trim(cell), Trim(given)) {
				meanings[i] = "\x00" + name
			}
		}
	}
	for _, column := range columns {
		tiers := [][]string{{canonical(column.Name)}, column.Aliases}
		if _, isMapped := mapped[column.Name]; isMapped {
			tiers, column.Optional = [][]string{{"\x00" + column.Name}}, false
		} else if column.Text {
			tiers = append(tiers[:1], slices.Collect(slices.Chunk(column.Aliases, 1))...)
		}
		found := firstTier(meanings, tiers)
		switch {
		case len(found) > 1:
			h.doubled = fmt.Sprintf("the columns %s and %s could both be %s; rename one, or choose with --columns %s=HEADER",
				Quote(cells[found[0]]), Quote(cells[found[1]]), column.Name, column.Name)
		case len(found) == 0 && !column.Optional:
			h.missing = append(h.missing, column.Name)
		}
		h.index = append(h.index, append(found, -1)[0])
	}
	return h
}

// firstTier returns the places of the meanings that are in the first tier that has any.
func firstTier(meanings []string, tiers [][]string) []int {
	var found []int
	for _, tier := range tiers {
		for i, meaning := range meanings {
			if slices.Contains(tier, meaning) {
				found = append(found, i)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

// better reports whether h is nearer to a full header than other.
func (h header) better(other header) bool {
	if other.cells == nil || len(h.missing) != len(other.missing) {
		return other.cells == nil || len(h.missing) < len(other.missing)
	}
	return len(h.cells) > len(other.cells) && len(h.missing) > 0
}

func (h header) complete() bool { return h.cells != nil && len(h.missing) == 0 }

// lack says what the header is missing.
func (h header) lack() string {
	if h.cells == nil {
		return "the table is empty; give it a header and a row for each job"
	}
	var seen []string
	for _, cell := range h.cells[:min(len(h.cells), 8)] {
		seen = append(seen, Quote(cell))
	}
	return fmt.Sprintf("the header has no column for %s (it has %s); rename a column, or map it with --columns %s=HEADER",
		strings.Join(h.missing, ", "), strings.Join(seen, ", "), h.missing[0])
}

// checkMapping refuses a mapping for a column that does not exist.
func checkMapping(columns []Column, mapped map[string]string) string {
	var names []string
	for _, column := range columns {
		names = append(names, column.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(mapped)) {
		if !slices.Contains(names, name) {
			return "--columns names " + Quote(name) + "; " + Suggest(name, names)
		}
	}
	return ""
}

var timeUnit = regexp.MustCompile(`(?i)[(\[](?:in )?(second|minute|hour|day|week|month|year)s?[)\]]$`)

// Unit returns the unit of time that a column's header names in brackets, or "".
func (t *Table) Unit(column int) string {
	if match := timeUnit.FindStringSubmatch(Trim(t.header.cells[t.header.index[column]])); match != nil {
		return strings.ToLower(match[1])
	}
	return ""
}
