package shopio

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/shop"
)

// This file writes an instance as TOML or JSON. Here and in the other formats,
// the writer is a buffer that keeps its first error.

// member is a key with its value, which is written in the same way in TOML and JSON.
type member struct{ key, value string }

// object is a table at the top of the file.
type object struct {
	key     string
	members []member
}

// objects is a list at the top of the file.
type objects struct {
	key    string
	length int
	entry  func(int) []member
}

func writeInstanceTOML(w io.Writer, in shop.Instance) {
	for _, m := range topMembers(in) {
		fmt.Fprintf(w, "%s = %s\n", m.key, m.value)
	}
	for _, list := range topLists(in) {
		fmt.Fprintf(w, "%s = [\n", list.key)
		for i := range list.length {
			fmt.Fprintf(w, "  { %s },\n", joinMembers(list.entry(i), "", " = "))
		}
		fmt.Fprint(w, "]\n")
	}
	for _, table := range topTables(in, func(date string) string { return date }) {
		fmt.Fprintf(w, "\n[%s]\n", table.key)
		for _, m := range table.members {
			fmt.Fprintf(w, "%s = %s\n", m.key, m.value)
		}
	}
}

func writeInstanceJSON(w io.Writer, in shop.Instance) {
	separator := "{\n"
	for _, m := range topMembers(in) {
		fmt.Fprintf(w, "%s  %q: %s", separator, m.key, m.value)
		separator = ",\n"
	}
	for _, table := range topTables(in, quote) {
		fmt.Fprintf(w, "%s  %q: %s", separator, table.key, jsonObject(table.members))
	}
	for _, list := range topLists(in) {
		writeList(w, list.key, list.length, func(i int) string { return jsonObject(list.entry(i)) })
	}
	fmt.Fprint(w, "\n}\n")
}

func jsonObject(members []member) string { return "{" + joinMembers(members, `"`, `": `) + "}" }

func joinMembers(members []member, beforeKey, afterKey string) string {
	parts := make([]string, len(members))
	for i, m := range members {
		parts[i] = beforeKey + m.key + afterKey + m.value
	}
	return strings.Join(parts, ", ")
}

func topMembers(in shop.Instance) []member {
	members := []member{{"name", quote(in.Name)}, {"initial_resource", in.ResourceScale.Format(in.InitialResource)}}
	if now := in.Constraints.Now; now != 0 {
		members = append(members, member{"now", in.TimeScale.Format(now)})
	}
	return members
}

// topTables takes the way in which the format writes a date.
func topTables(in shop.Instance, date func(string) string) (tables []object) {
	var labels []member
	for i, label := range labelFields(&in.Labels) {
		if *label != "" {
			labels = append(labels, member{labelKeys[i], quote(*label)})
		}
	}
	if labels != nil {
		tables = append(tables, object{"labels", labels})
	}
	c := in.Calendar
	if c == nil {
		return tables
	}
	start := strings.TrimSuffix(c.Start.Format(literal.DateTime), "T00:00:00")
	members := []member{{"start", date(start)}, {"unit", quote(string(c.Unit))}}
	if len(c.Holidays) > 0 {
		days := make([]string, len(c.Holidays))
		for i, holiday := range c.Holidays {
			days[i] = date(holiday.Format(time.DateOnly))
		}
		members = append(members, member{"holidays", "[" + strings.Join(days, ", ") + "]"})
	}
	return append(tables, object{"calendar", members})
}

func topLists(in shop.Instance) (lists []objects) {
	time, units := in.TimeScale.Format, in.ResourceScale.Format
	if deliveries := in.Constraints.Deliveries; len(deliveries) > 0 {
		lists = append(lists, objects{"deliveries", len(deliveries), func(i int) []member {
			return []member{{"time", time(deliveries[i].Time)}, {"amount", units(deliveries[i].Amount)}}
		}})
	}
	if stops := in.Constraints.Downtime; len(stops) > 0 {
		lists = append(lists, objects{"downtime", len(stops), func(i int) []member {
			stop := stops[i]
			return []member{{"machine", strconv.Itoa(stop.Machine)}, {"start", time(stop.Start)}, {"end", time(stop.End)}}
		}})
	}
	return append(lists, objects{"jobs", len(in.Jobs), func(j int) []member { return jobMembers(in, j) }})
}

func jobMembers(in shop.Instance, j int) []member {
	time, units := in.TimeScale.Format, in.ResourceScale.Format
	job, constraints := in.Jobs[j], in.Constraints.Of(j)
	members := []member{
		{"id", quote(in.JobID(j))},
		{"p", time(job.P)},
		{"q", time(job.Q)},
		{"alpha", units(job.Alpha)},
		{"beta", units(job.Beta)},
	}
	for _, kind := range jobTimeKinds {
		if value := kind.Time(&constraints); value != nil {
			members = append(members, member{string(kind.Key), time(*value)})
		}
	}
	if len(constraints.After) > 0 {
		ids := make([]string, len(constraints.After))
		for i, other := range constraints.After {
			ids[i] = quote(in.JobID(other))
		}
		members = append(members, member{afterKey, "[" + strings.Join(ids, ", ") + "]"})
	}
	return members
}
