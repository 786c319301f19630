package document

import (
	"bytes"
	"encoding/json"
	"errors"
	"iter"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
)

// parseJSON has the standard library judge the syntax. It then walks the text
// itself, which is known to be well formed, to keep lines and digits.
func (r Reader) parseJSON(lists []Records) (Node, error) {
	if err := r.checkJSON(lists); err != nil {
		return Node{}, err
	}
	w := jsonWalker{Reader: r, lists: lists, line: 1}
	w.isLong = func(_ int, key string) bool { return key != "" && key == lists[0].Long }
	root := w.value(0, nil)
	switch {
	case w.overlong:
		return Node{}, r.tooLong(w.line)
	case root.Kind != Object:
		return Node{}, r.Fail(root.Line, "the file holds "+root.Describe()+
			"; expected an object in braces, with the key "+input.Quote(lists[0].Key))
	}
	return root, nil
}

// TopList returns the items of a JSON file whose top is a list. They are parsed anew each time that they are asked for.
func (r Reader) TopList() (iter.Seq[Node], error) {
	if err := r.checkJSON(nil); err != nil {
		return nil, err
	}
	w := jsonWalker{Reader: r, line: 1, isLong: func(depth int, _ string) bool { return depth == 1 }}
	w.peek() // the opening bracket
	return w.entries(0), nil
}

func (r Reader) checkJSON(lists []Records) error {
	if err := r.checkJSONLimits(lists); err != nil || json.Valid(r.Data) {
		return err
	}
	syntax, _ := errors.AsType[*json.SyntaxError](json.Unmarshal(r.Data, &struct{}{}))
	line := 1 + bytes.Count(r.Data[:max(0, syntax.Offset-1)], []byte("\n"))
	return r.Fail(line, syntax.Error()+"; "+jsonRemedy(r.Data, int(max(0, syntax.Offset-1))))
}

// jsonRemedy names what people often write and JSON does not allow, if that stands at an offset.
func jsonRemedy(data []byte, at int) string {
	starts := func(prefix string) bool { return bytes.HasPrefix(data[at:], []byte(prefix)) }
	switch {
	case at > 0 && literal.AllDigits(string(data[at-1])) && (starts("-") || starts("/")):
		return `JSON has no dates, so put this one in quotes, as in "2027-03-01"`
	case starts("/"), starts("#"):
		return "JSON has no comments, so delete this one"
	case starts("NaN"), starts("Infinity"):
		return "JSON has no NaN or Infinity, so write a number"
	case at > 0 && data[at-1] == '\\':
		return `a backslash begins an escape in JSON, so write a path with / or with \\`
	case starts("\u00a0"):
		return noBreakSpace
	case (starts("}") || starts("]")) && bytes.HasSuffix(bytes.TrimSpace(data[:at]), []byte(",")):
		return "delete the comma before this bracket"
	}
	return "check the commas, quotes and brackets of the JSON"
}

// checkJSONLimits refuses depth and counts that are past the limits, in one quick pass.
func (r Reader) checkJSONLimits(lists []Records) error {
	var records Records // those under the latest key at the top
	depth, entries, line := 0, 0, 1
	for i := 0; i < len(r.Data); i++ {
		switch r.Data[i] {
		case '\n':
			line++
		case '"':
			end := endOfString(r.Data, i)
			if depth == 1 && len(lists) > 0 {
				if records = recordsOf(lists, string(bytes.Trim(r.Data[i:end], `"`))); records.Key == "" {
					records = lists[0] // whose key may have been written with escapes
				}
			}
			i = end - 1
		case '{', '[':
			if depth++; depth > maxDepth {
				return r.tooDeep(line)
			}
			if depth == 2 {
				entries = 0
			}
			if depth == 3 {
				if entries++; records.Limit > 0 && entries > records.Limit {
					return r.tooMany(line, records)
				}
			}
		case '}', ']':
			depth--
		}
	}
	return nil
}

// endOfString returns the index after the double-quoted string that opens at
// start. An unclosed string ends with its line.
func endOfString(data []byte, start int) int {
	for i := start + 1; i < len(data); i++ {
		switch data[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		case '\n':
			return i
		}
	}
	return len(data)
}

type jsonWalker struct {
	Reader
	lists    []Records
	isLong   func(depth int, key string) bool // whether a member's list is read only when it is asked for
	at, line int
	held     int // nodes in memory
	overlong bool
}

// peek skips white space and separators, and returns the next byte.
func (w *jsonWalker) peek() byte {
	for ; ; w.at++ {
		switch c := w.Data[w.at]; c {
		case '\n':
			w.line++
		case ' ', '\t', ',', ':':
		default:
			return c
		}
	}
}

func (w *jsonWalker) value(depth int, each func(Node)) Node {
	first := w.peek()
	n := Node{Line: w.line}
	if w.held++; w.held > maxPart/4 {
		w.overlong = true
	}
	switch first {
	case '"':
		n.Kind, n.Text = Text, w.text()
	case '[':
		n.Kind, n.Items = List, w.list(depth, each)
	case '{':
		n.Kind, n.Items = Object, w.object(depth)
	default:
		length := bytes.IndexAny(w.Data[w.at:], ",]} \t\n")
		if length < 0 {
			length = len(w.Data) - w.at
		}
		n.Kind, n.Text = Number, string(w.Data[w.at:w.at+length])
		w.at += length
		switch first {
		case 't', 'f':
			n.Kind = Boolean
		case 'n':
			n.Kind = Null
		}
	}
	return n
}

func (w *jsonWalker) text() string {
	quoted := w.Data[w.at:endOfString(w.Data, w.at)]
	w.at += len(quoted)
	if bytes.IndexByte(quoted, '\\') < 0 {
		return string(quoted[1 : len(quoted)-1])
	}
	var text string
	_ = json.Unmarshal(quoted, &text) // known to be valid
	return text
}

// list returns the items, or else gives them to each.
func (w *jsonWalker) list(depth int, each func(Node)) []Node {
	var items []Node
	for w.at++; !w.overlong && w.peek() != ']'; {
		held := w.held
		if item := w.value(depth+1, nil); each != nil {
			each(item)
			w.held = held
		} else {
			items = append(items, item)
		}
	}
	w.at++
	return items
}

func (w *jsonWalker) object(depth int) []Node {
	const fewKeys = 64 // more than any object of ours has
	items := make([]Node, 0, 5)
	for w.at++; !w.overlong && w.peek() != '}'; {
		key := w.text()
		item := w.member(depth, key)
		item.Key = key
		for _, earlier := range items[:min(len(items), fewKeys)] {
			if earlier.Key == key {
				w.Add(item.Line, "the key "+input.Quote(key)+" appears twice; keep one")
			}
		}
		items = append(items, item)
	}
	w.at++
	return items
}

// member reads the value of a key in an object at some depth.
func (w *jsonWalker) member(depth int, key string) Node {
	switch {
	case depth == 0:
		return w.value(1, recordsOf(w.lists, key).Each)
	case w.peek() != '[' || !w.isLong(depth, key):
		return w.value(depth+1, nil)
	}
	n := Node{Kind: List, Line: w.line, entries: w.entries(depth + 1)}
	w.skipList()
	return n
}

// entries yields the items of the list that opens here, and leaves the walker where it is.
func (w *jsonWalker) entries(depth int) iter.Seq[Node] {
	opening := *w
	return func(yield func(Node) bool) {
		w := opening
		for w.at++; w.peek() != ']'; {
			w.held = 0
			entry := w.value(depth+1, nil)
			if w.overlong {
				_ = w.tooLong(entry.Line) // the file keeps it
				return
			}
			if !yield(entry) {
				return
			}
		}
	}
}

func (w *jsonWalker) skipList() {
	for depth := 0; ; {
		c := w.peek()
		w.at++
		switch c {
		case '"':
			w.at = endOfString(w.Data, w.at-1)
		case '[':
			depth++
		case ']':
			if depth--; depth == 0 {
				return
			}
		}
	}
}
