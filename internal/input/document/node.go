package document

import (
	"iter"
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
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

// Member returns the member of an object with the given key, or the zero Node, which is Null.
func (n Node) Member(key string) Node {
	for _, item := range n.Items {
		if item.Key == key && item.Kind != Null {
			return item
		}
	}
	return Node{}
}

// Get is Member, and reports whether there is one.
func (n Node) Get(key string) (Node, bool) {
	member := n.Member(key)
	return member, member.Kind != Null
}

// Has reports whether an object has a member with the given key.
func (n Node) Has(key string) bool { return n.Member(key).Kind != Null }

// Describe words the value for a message.
func (n Node) Describe() string {
	switch n.Kind {
	case Text:
		return input.Quote(n.Text)
	case List:
		return "a list"
	case Object:
		return "a table"
	case Null:
		return "null"
	default:
		return strings.Trim(input.Quote(n.Text), `"`)
	}
}

// List returns the items of a list. A scalar stands for a list of one.
func (n Node) List() []Node {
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

// Entries is List for a list that may be long.
func (n Node) Entries() iter.Seq[Node] {
	if n.entries == nil {
		return slices.Values(n.List())
	}
	return func(yield func(Node) bool) {
		for entry := range n.entries {
			if entry.Key = n.Key; !yield(entry) {
				return
			}
		}
	}
}
