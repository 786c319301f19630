package document

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"

	"example.com/f2rp/internal/input/literal"
)

// tomlBatch is how many records the TOML library is given at a time.
const tomlBatch = 500

// tomlParser gives the library a file in parts, each a document of its own.
type tomlParser struct {
	Reader
	lists  []Records
	lifted map[string]iter.Seq[Node] // the long lists inside records, by their marker
}

func (r Reader) parseTOML(lists []Records) (Node, error) {
	p := tomlParser{Reader: r, lists: lists, lifted: map[string]iter.Seq[Node]{}}
	rest := r.Data
	for i, records := range lists {
		if i > 0 && !bytes.Contains(rest, []byte(records.Key)) {
			continue
		}
		var err error
		if rest, err = p.cutRecords(p.liftLongLists(rest, records.Long), records); err != nil {
			return Node{}, err
		}
	}
	return p.parsePart(rest, 1)
}

// cutRecords parses whole batches from the front of a long run of records, and
// returns the text without them. Every line keeps its number.
func (p *tomlParser) cutRecords(data []byte, records Records) ([]byte, error) {
	o := scanOutline(data, records.Key, records.Limit)
	switch {
	case o.deepAt > 0:
		return nil, p.tooDeep(o.deepAt)
	case o.count > records.Limit:
		return nil, p.tooMany(o.lastAt, records)
	}
	cut := 0
	for ; cut+tomlBatch < len(o.records); cut += tomlBatch {
		from, to := o.records[cut], o.records[cut+tomlBatch]
		batch := data[from.start:to.start]
		if o.inline {
			batch = slices.Concat([]byte(records.Key+" = ["), batch, []byte("]"))
			if !separated(data[o.records[cut+tomlBatch-1].start:to.start]) {
				return nil, p.Fail(to.line, "a comma is missing before this entry; add it")
			}
		}
		if _, err := p.parsePart(batch, from.line); err != nil {
			return nil, err
		}
	}
	if cut == 0 {
		return data, nil
	}
	from, to := o.records[0], o.records[cut]
	return slices.Concat(data[:from.start], bytes.Repeat([]byte("\n"), to.line-from.line), data[to.start:]), nil
}

// separated reports whether the text of a list entry ends in a comma.
func separated(entry []byte) bool {
	s, last := tomlScanner{data: entry}, byte(0)
	for t := s.next(); t.kind != 0; t = s.next() {
		if t.kind != '\n' {
			last = t.kind
		}
	}
	return last == ','
}

// parsePart parses a document that begins at the given line of the file.
func (p *tomlParser) parsePart(data []byte, line int) (Node, error) {
	if len(data)-bytes.Count(data, []byte("\n")) > maxPart {
		return Node{}, p.tooLong(line)
	}
	var document map[string]any
	if _, err := toml.Decode(string(data), &document); err != nil {
		if syntax, ok := errors.AsType[toml.ParseError](err); ok {
			return Node{}, p.Fail(line-1+syntax.Position.Line, explain(syntax, data))
		}
		return Node{}, p.Fail(line, err.Error()+"; correct the TOML")
	}
	where := scanPlaces(data, line)
	root := where.node(document, "", line)
	for i, member := range root.Items {
		if records := recordsOf(p.lists, member.Key); member.Kind == List && records.Each != nil {
			for _, record := range member.Items {
				p.restoreLongLists(record)
				records.Each(record)
			}
			root.Items[i].Items = nil
		}
	}
	return root, nil
}

// bareValue is what stands without quotes where TOML has a value.
var bareValue = regexp.MustCompile(`[=\[,] *(\pL+ \d\d?, \d{4}|\w[\w ./:-]*\w)`)

// explain words a fault of syntax. It names what people often write, if that is on its line.
func explain(syntax toml.ParseError, data []byte) string {
	at := min(syntax.Position.Start, len(data))
	line, _, _ := strings.Cut(string(data[bytes.LastIndexByte(data[:at], '\n')+1:]), "\n")
	switch {
	case strings.Contains(syntax.Message, `\u00a0`):
		return syntax.Message + "; " + noBreakSpace
	case strings.Contains(syntax.Message, "escape") || strings.Contains(syntax.Message, "hexadecimal digits after"):
		return `a backslash between double quotes begins an escape; put a path in single quotes, as in 'C:\plans\jobs.xlsx'`
	}
	for _, value := range bareValue.FindAllStringSubmatch(line, -1) {
		if d, isDate := literal.SplitDate(value[1]); isDate {
			date, err := d.Time(literal.UnknownOrder)
			if err == nil && strings.Replace(value[1], " ", "T", 1) == date.String() {
				continue
			}
			return value[1] + " is not a date that TOML reads; " + cmp.Or(err, fmt.Errorf("write it as %s", date)).Error()
		}
	}
	return syntax.Message + "; correct the TOML: numbers are plain, text is in quotes, and each key appears once"
}

// node turns one of the library's untyped values into a Node.
func (p *places) node(value any, path string, line int) Node {
	place, placed := p.found[path]
	n := Node{Line: cmp.Or(place.line, line)}
	switch value := value.(type) {
	case string:
		n.Kind, n.Text = Text, value
	case bool:
		n.Kind, n.Text = Boolean, strconv.FormatBool(value)
	case int64:
		n.Kind, n.Text = Number, strconv.FormatInt(value, 10)
	case float64:
		n.Kind, n.Text = Number, strconv.FormatFloat(value, 'g', -1, 64)
		if placed {
			n.Text = strings.ReplaceAll(string(p.text(place)), "_", "")
		}
	case map[string]any:
		n.Kind, n.Items = Object, make([]Node, 0, len(value))
		for key, member := range value {
			item := p.node(member, under(path, key), n.Line)
			item.Key = key
			n.Items = append(n.Items, item)
		}
		slices.SortFunc(n.Items, func(a, b Node) int { return cmp.Or(a.Line-b.Line, strings.Compare(a.Key, b.Key)) })
	case []map[string]any:
		n.Kind, n.Items = List, nodes(p, value, path, n.Line)
	case []any:
		n.Kind, n.Items = List, nodes(p, value, path, n.Line)
	default: // a date or a time
		n.Kind, n.Text = Text, cmp.Or(string(p.text(place)), fmt.Sprint(value))
	}
	return n
}

func nodes[T any](p *places, values []T, path string, line int) []Node {
	items := make([]Node, len(values))
	for i, value := range values {
		items[i] = p.node(value, under(path, strconv.Itoa(i)), line)
	}
	return items
}
