// Package document reads TOML and JSON as a tree of [Node], with every line number
// and every digit. A long list is streamed, and never held as a tree.
package document

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/f2rp/internal/input"
)

// Limits that keep a wrong or damaged file from exhausting the machine.
const (
	maxDepth = 16      // of lists, tables and dotted keys
	maxPart  = 4 << 20 // bytes in one record, or outside all records
)

// Reader parses a file and reads the values of its nodes. What is wrong goes to the file's problems.
type Reader struct{ *input.File }

// Records names a list at the top of a file that may be long. Its items go to
// Each as they are read, and are left out of the tree.
type Records struct {
	Key   string
	Limit int
	Each  func(Node)
	// Long is a key whose list may be long in each item. Only [Node.Entries] reads it.
	Long string
}

// Tree parses a TOML or JSON file, whose top must be an object. The first of the
// lists is the one that the file is about.
func (r Reader) Tree(lists ...Records) (Node, error) {
	if r.Format == input.TOML {
		return r.parseTOML(lists)
	}
	return r.parseJSON(lists)
}

// recordsOf returns the list with a key, or the zero value.
func recordsOf(lists []Records, key string) Records {
	if i := slices.IndexFunc(lists, func(r Records) bool { return r.Key == key }); i >= 0 {
		return lists[i]
	}
	return Records{}
}

const noBreakSpace = "that is a no-break space, as web pages have, so type a plain space in its place"

func (r Reader) tooMany(line int, records Records) error {
	return r.Fail(line, fmt.Sprintf("%s has more than the limit of %d entries; split the problem",
		records.Key, records.Limit))
}

func (r Reader) tooDeep(line int) error {
	return r.Fail(line, fmt.Sprintf("the nesting is deeper than the limit of %d; check the brackets and dots", maxDepth))
}

func (r Reader) tooLong(line int) error {
	return r.Fail(line, "more than 4 MiB lies in one entry, or outside the list of jobs; "+
		"check the brackets, and remove what is not needed")
}

// Reject records that a value is wrong. The remedy follows "key is value; ".
func (r Reader) Reject(n Node, remedy string) {
	r.Refuse(n.Line, n.Key, n.Describe(), errors.New(remedy))
}

// Object reports whether n is an object, and records any key in it that is not known.
func (r Reader) Object(n Node, known []string) bool {
	if n.Kind != Object {
		r.Reject(n, "expected a table with the keys "+strings.Join(known, ", "))
		return false
	}
	for _, item := range n.Items {
		if !slices.Contains(known, item.Key) {
			r.AddField(item.Line, item.Key, "unknown key "+input.Quote(item.Key)+"; "+input.Suggest(item.Key, known))
		}
	}
	return true
}

// Text returns a string, or a number as it was typed.
func (r Reader) Text(n Node) string {
	if n.Kind != Text && n.Kind != Number {
		r.Reject(n, "expected text in quotes")
	}
	return n.Text
}

// Bool returns a truth value.
func (r Reader) Bool(n Node) bool {
	if n.Kind != Boolean {
		r.Reject(n, "expected true or false")
	}
	return n.Text == "true"
}

// Integer returns a whole number from low to high.
func (r Reader) Integer(n Node, low, high int64) int64 {
	value, err := strconv.ParseInt(strings.TrimSuffix(n.Text, ".0"), 10, 64)
	if err != nil || value < low || value > high {
		r.Reject(n, fmt.Sprintf("expected a whole number from %d to %d", low, high))
		return low
	}
	return value
}

// Parse reads a scalar with a function whose errors read as remedies.
func Parse[T any](r Reader, n Node, parse func(string) (T, error)) T {
	value, err := parse(strings.TrimSpace(n.Text))
	if err != nil {
		r.Refuse(n.Line, n.Key, n.Describe(), err)
	}
	return value
}
