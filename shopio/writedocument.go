package shopio

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// This file writes an instance as TOML or JSON. Here and in the other formats,
// the writer is a buffer that keeps its first error.

// member is a key with its value, as it is written.
type member struct{ key, value string }

// syntax is what differs between TOML and JSON within a line.
type syntax struct {
	value  func(cell) string
	object func([]member) string
}

var (
	jsonSyntax = syntax{cell.json, jsonObject}
	tomlSyntax = syntax{cell.toml, func(members []member) string { return "{ " + joinMembers(members, "", " = ") + " }" }}
)

// toml returns a cell's value. A date has no quotes, if TOML has such a date.
func (c cell) toml() string {
	if c.isDate && !strings.Contains(c.text, "T24") {
		return c.text
	}
	return c.json()
}

func (s syntax) list(cells []cell) string {
	values := make([]string, len(cells))
	for i, c := range cells {
		values[i] = s.value(c)
	}
	return "[" + strings.Join(values, ", ") + "]"
}

// members returns the cells of a row that are not empty, under their keys.
func (s syntax) members(keys []string, row []cell) (members []member) {
	for i, c := range row {
		if c.text != "" {
			members = append(members, member{keys[i], s.value(c)})
		}
	}
	return members
}

// objects is a list at the top of the file.
type objects struct {
	key    string
	length int
	entry  func(int) []member
}

// tableKeys are the tables at the top of the file, in order.
var tableKeys = []string{"crews", "labels", "calendar", "solve"}

func (p project) writeTOML(w io.Writer) {
	tables := p.tables(tomlSyntax)
	writeTable := func(key string) {
		for _, m := range tables[key] {
			fmt.Fprintf(w, "%s = %s\n", m.key, m.value)
		}
	}
	writeTable("")
	for _, list := range p.lists(tomlSyntax) {
		fmt.Fprintf(w, "%s = [\n", list.key)
		for i := range list.length {
			fmt.Fprintf(w, "  %s,\n", tomlSyntax.object(list.entry(i)))
		}
		fmt.Fprint(w, "]\n")
	}
	for _, key := range tableKeys {
		if tables[key] != nil {
			fmt.Fprintf(w, "\n[%s]\n", key)
			writeTable(key)
		}
	}
}

func (p project) writeJSON(w io.Writer) {
	tables, separator := p.tables(jsonSyntax), "{\n"
	for _, m := range tables[""] {
		fmt.Fprintf(w, "%s  %q: %s", separator, m.key, m.value)
		separator = ",\n"
	}
	for _, key := range tableKeys {
		if tables[key] != nil {
			fmt.Fprintf(w, ",\n  %q: %s", key, jsonObject(tables[key]))
		}
	}
	for _, list := range p.lists(jsonSyntax) {
		writeList(w, list.key, list.length, func(i int) string { return jsonObject(list.entry(i)) })
	}
	fmt.Fprint(w, "\n}\n")
}

func jsonObject(members []member) string { return "{" + joinMembers(members, `"`, `": `) + "}" }

func joinMembers(members []member, beforeKey, afterKey string) string {
	parts := make([]string, len(members))
	for i, m := range members {
		if parts[i] = beforeKey + m.key + afterKey + m.value; strings.HasPrefix(m.key, `"`) {
			parts[i] = m.key + strings.TrimPrefix(afterKey, `"`) + m.value // a key of the user's, which has its quotes
		}
	}
	return strings.Join(parts, ", ")
}

// tables returns the members of each table by its key, and those outside any under "".
func (p project) tables(s syntax) map[string][]member {
	tables, values := map[string][]member{}, p.settings()
	for _, f := range settingFields {
		cells, isSet := values[f.key]
		table, key, isNested := strings.Cut(f.key, ".")
		if !isNested {
			table, key = "", table
		}
		if key == "weekend" && isSet || key == "hours" && isSet {
			tables[table] = append(tables[table], member{key, s.list(cells)})
		} else if isSet {
			tables[table] = append(tables[table], member{key, s.value(cells[0])})
		}
	}
	var holidays []string
	for run := range p.holidayRows {
		if holidays = append(holidays, s.value(run[0])); len(run) > 1 {
			holidays[len(holidays)-1] = s.object(s.members(rangeKeys, run))
		}
	}
	if holidays != nil {
		tables["calendar"] = append(tables["calendar"], member{"holidays", "[" + strings.Join(holidays, ", ") + "]"})
	}
	return tables
}

func (p project) lists(s syntax) []objects {
	in := p.Instance
	lists := []objects{
		{"deliveries", len(in.Constraints.Deliveries), func(i int) []member { return s.members(deliveryKeys, p.delivery(i)) }},
		{"downtime", len(in.Constraints.Downtime), func(i int) []member { return s.members(stopKeys, p.stop(i)) }},
	}
	lists = slices.DeleteFunc(lists, func(list objects) bool { return list.length == 0 })
	return append(lists, objects{"jobs", len(in.Jobs), func(j int) []member { return p.jobMembers(s, j) }})
}

func (p project) jobMembers(s syntax, j int) []member {
	members := s.members(allJobKeys, p.job(j))
	var after []cell
	for _, other := range p.Instance.Constraints.Of(j).After {
		after = append(after, word(p.Instance.JobID(other)))
	}
	if after != nil {
		members = append(members, member{afterKey, s.list(after)})
	}
	var extra []member
	for i, c := range appendExtra(nil, p.Extra, j) {
		if c.text != "" {
			extra = append(extra, member{quote(p.Extra[i].Header), s.value(c)})
		}
	}
	if extra != nil {
		members = append(members, member{extraKey, s.object(extra)})
	}
	return members
}
