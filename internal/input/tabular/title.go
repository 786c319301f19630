package tabular

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular/internal/sheet"
)

// title is the header of one column.
type title struct {
	text   string
	names  []string // what it may be called by: the text, and then each row of it
	hidden bool
}

func titlesOf(r sheet.Row) []title {
	titles := make([]title, len(r.Cells))
	for i, c := range r.Cells {
		titles[i].hidden = c.InHiddenColumn
		if c.Filled() && !c.Covered {
			titles[i].text, titles[i].names = c.Text, []string{c.Text}
		}
		if name, isComment := strings.CutPrefix(c.Text, "# "); isComment && i == 0 {
			titles[i].names = append(titles[i].names, name)
		}
	}
	return titles
}

// stack joins two rows of a header. An upper title with another below it also
// covers the blanks to its right, as a merged cell does.
func stack(upper, lower []title) []title {
	titles := make([]title, max(len(upper), len(lower)))
	copy(titles, upper)
	var group title
	for i, below := range lower {
		if below.text == "" {
			group = title{}
			continue
		}
		if titles[i].text != "" {
			group = titles[i]
		}
		text := strings.TrimSpace(group.text + " " + below.text)
		titles[i] = title{text, slices.Concat([]string{text}, below.names, group.names), below.hidden}
	}
	return titles
}

// longestTitle is how many bytes of a title count. Cut at a wrong delimiter, a title is a whole line.
const longestTitle = 200

// Squeeze reduces a header to its letters, digits, # and %, in lower case: "M1_Time" is "m1time".
func Squeeze(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '#' || r == '%' {
			return unicode.ToLower(r)
		}
		return -1
	}, width.Fold.String(text[:min(len(text), longestTitle)]))
}

var inBrackets = regexp.MustCompile(`(?s)\s*[(\[].*[)\]]$`)

// keys returns the title's names, squeezed: each without what it has in brackets, and then with it.
func (t title) keys() []string {
	var keys []string
	for _, name := range t.names {
		name = name[:min(len(name), longestTitle)]
		keys = append(keys, Squeeze(inBrackets.ReplaceAllString(name, "")), Squeeze(name))
	}
	return slices.DeleteFunc(slices.Compact(keys), func(key string) bool { return key == "" })
}

// findTitle returns the positions that a user means by a header: those that have
// it as typed, or else apart from case, unit and punctuation, or else the one
// that it numbers, as in #2.
func findTitle(titles []title, wanted string) (positions []int, byNumber bool) {
	wanted = input.Trim(wanted)
	asTyped := func(t title) bool { return wanted != "" && t.text == wanted }
	inAnyCase := func(t title) bool {
		return slices.ContainsFunc(t.names, func(name string) bool { return strings.EqualFold(name, wanted) })
	}
	squeezed := func(t title) bool { return slices.Contains(t.keys(), Squeeze(wanted)) }
	for _, matches := range []func(title) bool{asTyped, inAnyCase, squeezed} {
		if positions = indices(titles, matches); positions != nil {
			return positions, false
		}
	}
	digits, isNumbered := strings.CutPrefix(wanted, "#")
	if n, err := strconv.Atoi(digits); isNumbered && err == nil && n >= 1 && n <= len(titles) {
		return []int{n - 1}, true
	}
	return nil, false
}

// IsAmong reports whether a header could be taken for one of some others.
func IsAmong(header string, others []string) bool {
	keys := title{names: []string{header}}.keys()
	return slices.ContainsFunc(title{names: others}.keys(), func(key string) bool { return slices.Contains(keys, key) })
}

// numbered returns the name that any column has, with a header or without.
func numbered(position int) string { return "#" + strconv.Itoa(position+1) }
