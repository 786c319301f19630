package tabular

import (
	"iter"
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
)

// This file reads and writes a cell that lists names. Commas, semicolons or line
// ends stand between them, and a name may be in double quotes, as in CSV.

const listSeparators = ",;\n"

// NeedsQuotes reports whether a name could be taken for more than one in a list, or for none.
func NeedsQuotes(name string) bool {
	return strings.ContainsAny(name, listSeparators+`"`) || IsNone(name)
}

// InQuotes returns a name as a list holds it, whatever it has in it.
func InQuotes(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

// SplitList yields the names in a list. Text with separators in it stays in one
// piece if it is a name: the whole list, or a part between semicolons. It comes
// with true if it could also be several names.
func SplitList(list string, isName func(string) bool) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		splitter{isName, yield}.split(list, []string{";\n", ","})
	}
}

type splitter struct {
	isName func(string) bool
	yield  func(name string, couldBeSeveral bool) bool
}

// split cuts a text at the first set of separators, and its parts at the next.
func (s splitter) split(text string, separators []string) bool {
	if text = input.Trim(text); text == "" {
		return true
	}
	if name, rest, isQuoted := cutQuoted(text); isQuoted && rest == "" {
		return s.yield(input.Trim(name), false)
	} else if len(separators) == 0 || !isQuoted && s.isName(text) {
		return s.yield(text, s.couldBeSeveral(text))
	}
	for text != "" {
		end := endOfPart(text, separators[0])
		if !s.split(text[:end], separators[1:]) {
			return false
		}
		text = text[min(end+1, len(text)):]
	}
	return true
}

func (s splitter) couldBeSeveral(name string) bool {
	if !strings.ContainsAny(name, listSeparators) {
		return false
	}
	parts := 0
	for part := range strings.FieldsFuncSeq(name, func(r rune) bool { return strings.ContainsRune(listSeparators, r) }) {
		if parts++; !s.isName(input.Trim(part)) {
			return false
		}
	}
	return parts > 1
}

// endOfPart returns the index of the first of some separators that is outside quotes, or the length.
func endOfPart(text, separators string) int {
	for rest := text; ; rest = rest[1:] {
		if _, after, isQuoted := cutQuoted(strings.TrimLeft(rest, " ")); isQuoted {
			rest = after
		}
		i := strings.IndexAny(rest, listSeparators)
		if i < 0 {
			return len(text)
		}
		if rest = rest[i:]; strings.IndexByte(separators, rest[0]) >= 0 {
			return len(text) - len(rest)
		}
	}
}

// cutQuoted returns the name in quotes that a text starts with, and the rest from the separator after it.
func cutQuoted(text string) (name, rest string, ok bool) {
	if !strings.HasPrefix(text, `"`) {
		return "", "", false
	}
	for i := 1; i < len(text); i++ {
		switch {
		case strings.HasPrefix(text[i:], `""`):
			i++
		case text[i] == '"':
			rest = strings.TrimLeft(text[i+1:], " ")
			ok = rest == "" || strings.IndexByte(listSeparators, rest[0]) >= 0
			return strings.ReplaceAll(text[1:i], `""`, `"`), rest, ok
		}
	}
	return "", "", false
}

// IsNone reports whether a cell says that there is nothing: it is empty, or has a dash or a word such as NA.
func IsNone(text string) bool {
	return text == "" || len(text) <= len("none") && slices.ContainsFunc(wordsForNone, func(word string) bool {
		return strings.EqualFold(text, word)
	})
}

var wordsForNone = []string{"-", "–", "—", "na", "n/a", "n.a.", "none", "null", "nan", "nat", "<na>"}
