package document

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"
)

// The TOML library gives neither lines nor the digits of a float, is slow on deep
// nesting, and holds about twenty times the size of its input. This file finds
// out those things by a light scan that does not judge the syntax.

// token is a bracket, a sign, a string, a bare word or a line end.
type token struct {
	kind       byte // the sign itself, '"' for a string, 'w' for a word, 0 at the end
	start, end int
	line       int
}

type tomlScanner struct {
	data     []byte
	at, line int
}

func (s *tomlScanner) text(t token) []byte { return s.data[t.start:t.end] }

// keyName returns a key without its quotes. The library reads any escapes in it.
func (s *tomlScanner) keyName(t token) string {
	text := s.text(t)
	if bytes.IndexByte(text, '\\') < 0 {
		return string(bytes.Trim(text, `"'`))
	}
	var parsed struct{ Key string }
	_, _ = toml.Decode("Key = "+string(text), &parsed) // a bad escape is reported when the whole is parsed
	return parsed.Key
}

func (s *tomlScanner) next() token {
	for s.at < len(s.data) && (s.data[s.at] == ' ' || s.data[s.at] == '\t') {
		s.at++
	}
	if s.at < len(s.data) && s.data[s.at] == '#' {
		s.at = s.find("\n", s.at)
	}
	t := token{start: s.at, end: s.at, line: s.line}
	if s.at >= len(s.data) {
		return t
	}
	switch t.kind = s.data[s.at]; t.kind {
	case '\n':
		s.line++
		s.at++
	case '[', ']', '{', '}', '=', ',':
		s.at++
	case '"', '\'':
		t.kind, s.at = '"', s.endOfString()
		s.line += bytes.Count(s.data[t.start:s.at], []byte("\n"))
	default:
		t.kind = 'w'
		s.skipWord()
		if s.at-t.start == len("2027-03-01") && spacedDateTime.Match(s.data[t.start:min(s.at+len(" 08:"), len(s.data))]) {
			s.at++
			s.skipWord()
		}
	}
	t.end = s.at
	return t
}

// spacedDateTime is the start of the one bare word that has a space in it.
var spacedDateTime = regexp.MustCompile(`^\d{4}-\d\d-\d\d \d\d:`)

func (s *tomlScanner) skipWord() {
	for s.at < len(s.data) && !endsWord[s.data[s.at]] {
		s.at++
	}
}

var endsWord = [256]bool{
	' ': true, '\t': true, '\n': true, '#': true, '"': true, '\'': true,
	'[': true, ']': true, '{': true, '}': true, '=': true, ',': true,
}

// find returns the index of the first of chars at or after from, or the end.
func (s *tomlScanner) find(chars string, from int) int {
	if i := bytes.IndexAny(s.data[from:], chars); i >= 0 {
		return from + i
	}
	return len(s.data)
}

func (s *tomlScanner) endOfString() int {
	quote := s.data[s.at]
	triple := []byte{quote, quote, quote}
	if !bytes.HasPrefix(s.data[s.at:], triple) {
		if quote == '"' {
			return endOfString(s.data, s.at)
		}
		return min(s.find("'\n", s.at+1)+1, len(s.data))
	}
	for i := s.at + len(triple); i < len(s.data); i++ {
		if quote == '"' && s.data[i] == '\\' {
			i++
		} else if bytes.HasPrefix(s.data[i:], triple) {
			for i < len(s.data) && s.data[i] == quote {
				i++
			}
			return i
		}
	}
	return len(s.data)
}

// outline is the shape of a whole file.
type outline struct {
	records []token // where the unbroken run of records begins, and each that follows
	inline  bool    // they are tables in a list, not [[sections]]
	count   int     // of records, in the run or not
	lastAt  int     // the line at which the scan ended
	deepAt  int     // the first line that is nested too deeply, or 0
}

// scanOutline finds the records under key, and stops at once if there are more than limit.
func scanOutline(data []byte, key string, limit int) outline {
	var o outline
	s := tomlScanner{data: data, line: 1}
	var before [3]token // the last three tokens, the latest first
	depth, dots := 0, 0
	atTop, inList, inHeader, broken := true, false, false, false
	isKey := func(t token) bool { return s.keyName(t) == key }
	for t := s.next(); t.kind != 0 && o.count <= limit; t = s.next() {
		switch t.kind {
		case 'w':
			dots += bytes.Count(s.text(t), []byte("."))
		case '\n', ',', '=':
			dots = 0
		case '[', '{':
			if depth == 0 {
				inList = atTop && t.kind == '[' && before[0].kind == '=' && isKey(before[1]) && before[2].kind != 'w'
				inHeader = before[0].kind != '='
				atTop = atTop && !inHeader
			}
			if depth++; inList && depth == 2 {
				o.records, o.inline, o.count = append(o.records, t), true, o.count+1
			}
		case ']', '}':
			isRecord := depth == 2 && isKey(before[0]) && before[1].kind == '[' && before[2].kind == '['
			switch {
			case isRecord && inHeader && !o.inline:
				if o.count++; !broken {
					o.records = append(o.records, before[2])
				}
			case inHeader && before[0].kind != ']' && before[1].kind == '[':
				broken = broken || o.count > 0
			}
			depth--
		}
		if max(depth, dots) > maxDepth {
			o.deepAt = t.line
			break
		}
		before = [3]token{t, before[0], before[1]}
		o.lastAt = t.line
	}
	return o
}

// places maps the path of each value in well-formed TOML to its first token.
// A path is keys and list indices, each after a NUL.
type places struct {
	tomlScanner
	found    map[string]token
	sections map[string]int // [[sections]] seen so far, by path
}

func scanPlaces(data []byte, line int) places {
	p := places{tomlScanner: tomlScanner{data: data, line: line}, found: map[string]token{}, sections: map[string]int{}}
	table := ""
	for t := p.next(); t.kind != 0; t = p.next() {
		switch t.kind {
		case '\n', ']':
		case '[':
			table = p.header(t)
		default:
			path := p.key(table, t)
			p.value(path, p.next())
		}
	}
	return p
}

func (p *places) header(open token) string {
	t := p.next()
	if t.kind != '[' {
		return p.key("", t)
	}
	list := p.key("", p.next())
	path := under(list, strconv.Itoa(p.sections[list]))
	p.sections[list]++
	p.found[path] = open
	return path
}

// key reads a dotted key from t up to the sign after it, and returns its path.
func (p *places) key(path string, t token) string {
	for ; t.kind == 'w' || t.kind == '"'; t = p.next() {
		parts := []string{p.keyName(t)}
		if t.kind == 'w' {
			parts = strings.FieldsFunc(parts[0], func(r rune) bool { return r == '.' })
		}
		for _, part := range parts {
			path = under(path, part)
			if _, seen := p.found[path]; !seen {
				p.found[path] = t
			}
		}
	}
	return path
}

func (p *places) value(path string, t token) {
	p.found[path] = t
	if t.kind != '[' && t.kind != '{' {
		return
	}
	index := 0
	for item := p.next(); item.kind != ']' && item.kind != '}' && item.kind != 0; item = p.next() {
		switch {
		case item.kind == ',':
			index++
		case item.kind == '\n':
		case t.kind == '[':
			p.value(under(path, strconv.Itoa(index)), item)
		default:
			member := p.key(path, item)
			p.value(member, p.next())
		}
	}
}

func under(path, step string) string { return path + "\x00" + step }
