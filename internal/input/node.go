package input

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// Kind is the type of a value in TOML or JSON.
type Kind uint8

// The kinds.
const (
	Null Kind = iota
	Text
	Number
	Boolean
	List
	Object
)

// Node is a value in a TOML or JSON file.
type Node struct {
	Kind  Kind
	Line  int
	Key   string // if it is a member of an object
	Text  string // of a scalar; a number keeps every digit that was typed
	Items []Node // of a list or an object

	entries iter.Seq[Node] // in place of Items, for a list that is read when it is asked for
}

// Records names a list at the top of a file that may be long. Its items go to
// Each as they are read, and are left out of the tree.
type Records struct {
	Key   string
	Limit int
	Each  func(Node)
	// Long is a key whose list may be long in each item. Only [Problems.Entries] reads it.
	Long string
}

// Tree parses a TOML or JSON file, whose top must be an object. The first of the
// lists is the one that the file is about.
func (f *File) Tree(lists ...Records) (Node, error) {
	if f.Format == TOML {
		return f.parseTOML(lists)
	}
	return f.parseJSON(lists)
}

// recordsOf returns the list with a key, or the zero value.
func recordsOf(lists []Records, key string) Records {
	if i := slices.IndexFunc(lists, func(r Records) bool { return r.Key == key }); i >= 0 {
		return lists[i]
	}
	return Records{}
}

const noBreakSpace = "that is a no-break space, as web pages have, so type a plain space in its place"

func (f *File) tooMany(line int, records Records) error {
	return f.Fail(line, fmt.Sprintf("%s has more than the limit of %d entries; split the problem",
		records.Key, records.Limit))
}

func (f *File) tooDeep(line int) error {
	return f.Fail(line, fmt.Sprintf("the nesting is deeper than the limit of %d; check the brackets and dots", maxDepth))
}

func (f *File) tooLong(line int) error {
	return f.Fail(line, "more than 4 MiB lies in one entry, or outside the list of jobs; "+
		"check the brackets, and remove what is not needed")
}

// Get returns the member of an object with the given key.
func (n Node) Get(key string) (Node, bool) {
	for _, item := range n.Items {
		if item.Key == key && item.Kind != Null {
			return item, true
		}
	}
	return Node{}, false
}

// Has reports whether an object has a member with the given key.
func (n Node) Has(key string) bool {
	_, ok := n.Get(key)
	return ok
}

func (n Node) describe() string {
	switch n.Kind {
	case Text:
		return Quote(n.Text)
	case List:
		return "a list"
	case Object:
		return "a table"
	case Null:
		return "null"
	default:
		return strings.Trim(Quote(n.Text), `"`)
	}
}

// Reject records that a value is wrong. The remedy follows "key is value; ".
func (p *Problems) Reject(n Node, remedy string) {
	subject := n.Key
	if subject == "" {
		subject = "an entry"
	}
	p.Add(n.Line, subject+" is "+n.describe()+"; "+remedy)
}

// Object reports whether n is an object, and records any key in it that is not known.
func (p *Problems) Object(n Node, known []string) bool {
	if n.Kind != Object {
		p.Reject(n, "expected a table with the keys "+strings.Join(known, ", "))
		return false
	}
	for _, item := range n.Items {
		if !slices.Contains(known, item.Key) {
			p.Add(item.Line, "unknown key "+Quote(item.Key)+"; "+Suggest(item.Key, known))
		}
	}
	return true
}

// List returns the items of a list. A scalar stands for a list of one.
func (p *Problems) List(n Node) []Node {
	switch n.Kind {
	case List:
		for i := range n.Items {
			n.Items[i].Key = n.Key
		}
		return n.Items
	case Null:
		return nil
	default:
		return []Node{n}
	}
}

// all yields the items of a list, whether they have been read or not.
func (n Node) all() iter.Seq[Node] {
	if n.entries != nil {
		return n.entries
	}
	return slices.Values(n.Items)
}

// Entries is List for a list that may be long.
func (p *Problems) Entries(n Node) iter.Seq[Node] {
	if n.entries == nil {
		return slices.Values(p.List(n))
	}
	return func(yield func(Node) bool) {
		for entry := range n.entries {
			if entry.Key = n.Key; !yield(entry) {
				return
			}
		}
	}
}

// Text returns a string, or a number as it was typed.
func (p *Problems) Text(n Node) string {
	if n.Kind != Text && n.Kind != Number {
		p.Reject(n, "expected text in quotes")
	}
	return n.Text
}

// Bool returns a truth value.
func (p *Problems) Bool(n Node) bool {
	if n.Kind != Boolean {
		p.Reject(n, "expected true or false")
	}
	return n.Text == "true"
}

// Integer returns a whole number from low to high.
func (p *Problems) Integer(n Node, low, high int64) int64 {
	value, err := strconv.ParseInt(strings.TrimSuffix(n.Text, ".0"), 10, 64)
	if err != nil || value < low || value > high {
		p.Reject(n, fmt.Sprintf("expected a whole number from %d to %d", low, high))
		return low
	}
	return value
}

// Parse reads a scalar with a function whose errors read as remedies.
func Parse[T any](p *Problems, n Node, parse func(string) (T, error)) T {
	value, err := parse(strings.TrimSpace(n.Text))
	if err != nil {
		p.Reject(n, err.Error())
	}
	return value
}
