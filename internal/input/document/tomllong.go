package document

import (
	"bytes"
	"crypto/rand"
	"iter"
	"slices"
	"strconv"
)

// A list inside a record may be far longer than the TOML library can be given at
// once. This file lifts such lists out of the text, and leaves a marker for each:
// a string that no file has. They are parsed in batches when they are asked for.

const (
	// longList is the size in bytes from which a list is lifted. A batch of
	// records with shorter ones stays well below maxPart.
	longList = 2 << 10
	// longBatch is about how many bytes of a lifted list are parsed at a time.
	longBatch = 16 << 10
)

// liftLongLists returns the text without the long lists under a key. Every line keeps its number.
func (p *tomlParser) liftLongLists(data []byte, key string) []byte {
	if key == "" || !bytes.Contains(data, []byte(key)) {
		return data
	}
	var rest []byte
	copied, prefix := 0, rand.Text()
	s := tomlScanner{data: data, line: 1}
	var name, sign token // the two tokens before t
	for t := s.next(); t.kind != 0; name, sign, t = sign, t, s.next() {
		if t.kind != '[' || sign.kind != '=' || s.keyName(name) != key {
			continue
		}
		cuts := cutList(s, t)
		if cuts == nil || cuts[len(cuts)-1].end-t.start < longList {
			continue
		}
		closing, marker := cuts[len(cuts)-1], prefix+strconv.Itoa(len(p.lifted))
		p.lifted[marker] = p.batches(data, cuts)
		rest = append(rest, data[copied:t.end]...)
		rest = strconv.AppendQuote(rest, marker)
		rest = append(rest, bytes.Repeat([]byte("\n"), closing.line-t.line)...)
		copied, s.at, s.line = closing.start, closing.start, closing.line
	}
	if rest == nil {
		return data
	}
	return append(rest, data[copied:]...)
}

// cutList returns the opening bracket, a comma after each batch, and the closing
// bracket. It returns nil if the list holds more than scalars, or is not closed.
func cutList(s tomlScanner, opening token) []token {
	cuts := []token{opening}
	for {
		switch t := s.next(); t.kind {
		case ']':
			return append(cuts, t)
		case ',':
			if t.start-cuts[len(cuts)-1].start > longBatch {
				cuts = append(cuts, t)
			}
		case '"', 'w', '\n':
		default:
			return nil
		}
	}
}

// batches yields the entries between the cuts. The file keeps any error.
func (p *tomlParser) batches(data []byte, cuts []token) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for i, from := range cuts[:len(cuts)-1] {
			batch := slices.Concat([]byte("list = ["), data[from.end:cuts[i+1].end])
			if cuts[i+1].kind == ',' {
				batch = append(batch, ']')
			}
			root, err := p.parsePart(batch, from.line)
			if err != nil {
				return
			}
			for _, entry := range root.Items[0].Items {
				if !yield(entry) {
					return
				}
			}
		}
	}
}

// restoreLongLists puts the lifted lists back among the members of a record.
func (p *tomlParser) restoreLongLists(record Node) {
	for i, member := range record.Items {
		if member.Kind != List || len(member.Items) != 1 {
			continue
		}
		if entries, isMarker := p.lifted[member.Items[0].Text]; isMarker {
			record.Items[i].Items, record.Items[i].entries = nil, entries
		}
	}
}
