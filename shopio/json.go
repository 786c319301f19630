package shopio

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"example.com/f2rp/internal/input/settings"
	"example.com/f2rp/shop"
)

// quote returns a string that both JSON and TOML read, with no control
// character left in it for a terminal to obey.
func quote(text string) string {
	quoted := []byte{'"'}
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			quoted = append(quoted, '\\', byte(r))
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			quoted = fmt.Appendf(quoted, `\u%04x`, r)
		default:
			quoted = append(quoted, string(r)...)
		}
	}
	return string(append(quoted, '"'))
}

// json returns a cell's value. It is null for a time that has no date.
func (c cell) json() string {
	switch {
	case c.isNumber:
		return c.text
	case c.isDate && c.text == "":
		return "null"
	}
	return quote(c.text)
}

// membersOf returns a row of a table as the members of an object.
func membersOf(header []string, row []cell) (members []member) {
	for i, c := range row {
		members = append(members, member{header[i], c.json()})
	}
	return members
}

// writeList adds to an open object a member whose value is a list, an entry a
// line, without holding the list in memory.
func writeList(w io.Writer, key string, length int, entry func(int) string) {
	fmt.Fprintf(w, ",\n  %q: [", key)
	for i := range length {
		if i > 0 {
			fmt.Fprint(w, ",")
		}
		fmt.Fprint(w, "\n    ", entry(i))
	}
	if length > 0 {
		fmt.Fprint(w, "\n  ")
	}
	fmt.Fprint(w, "]")
}

// head is a result or a curve without its long lists: the JSON of each value, by key.
type head map[string]string

// headOrder is the order in which the keys of a head are written.
var headOrder = []string{
	"format", "instance", "mode", "engine", "status",
	"makespan", "makespan_date", "lower_bound", "lower_bound_date", "gap", "late_cost", "late_cost_lower_bound",
	"movement", "old_order_makespan", "old_order_late_cost", "old_order_movement", "stopped_by",
	"initial_resource", "minimum_resource", "now", "now_date",
	"deadline", "deadline_date", "resource_status", "resource_lower_bound", "shortest_makespan", "shortest_makespan_date",
	"shortage", "conflict_minimal", "conflict_message", "conflict_extra_resource", "seconds", "second_opinion_seconds", "notes",
}

// headOf returns what the rows of a summary say, with any conflict and notes.
func headOf(in shop.Instance, rows [][]cell, conflict *shop.Conflict, notes []string) head {
	h := head{"format": strconv.Itoa(settings.Format)}
	for _, row := range rows {
		h[row[0].text] = row[1].json()
	}
	delete(h, "jobs") // in JSON that key is an instance's list
	if conflict != nil {
		for _, row := range conflictHead(in, *conflict) {
			h[row[0].text] = row[1].json()
		}
		h["conflict_minimal"] = strconv.FormatBool(conflict.Minimal)
	}
	if len(notes) > 0 {
		list, _ := json.Marshal(notes) // strings cannot fail
		h["notes"] = string(list)
	}
	return h
}

// write opens an object, for lists to follow.
func (h head) write(w io.Writer) error {
	var members []member
	for key, value := range h {
		members = append(members, member{key, value})
	}
	slices.SortFunc(members, func(a, b member) int { return slices.Index(headOrder, a.key) - slices.Index(headOrder, b.key) })
	text, err := json.MarshalIndent(json.RawMessage(jsonObject(members)), "", "  ")
	fmt.Fprintf(w, "%s", bytes.TrimSuffix(text, []byte("\n}")))
	return err
}

func seconds(d time.Duration) string {
	return strconv.FormatFloat(float64(d.Microseconds())/1e6, 'f', -1, 64)
}

// resultHead adds to the summary what only JSON has. A main figure that the result lacks is null.
func resultHead(in shop.Instance, r shop.Result) head {
	h := head{"makespan": "null", "lower_bound": "null", "gap": "null", "minimum_resource": "null"}
	if r.Deadline != nil {
		h["shortest_makespan"] = "null"
	}
	maps.Copy(h, headOf(in, resultRows(in, r), r.Conflict, r.Notes))
	if hasSchedule(r) {
		gap, _ := json.Marshal(r.Gap()) // with every digit; a gap is finite
		h["gap"] = string(gap)
	}
	if s, units := r.Shortage, in.ResourceScale.Format; s != nil {
		h["shortage"] = jsonObject([]member{
			{"shortfall", units(r.MinimumResource - r.InitialResource)},
			{"job", quote(in.JobID(s.Job))},
			{"position", strconv.Itoa(s.Position + 1)},
			{"needs", units(in.Jobs[s.Job].Alpha)},
			{"available", units(s.Available)},
		})
	}
	if r.SecondOpinion > 0 {
		h["second_opinion_seconds"] = seconds(r.SecondOpinion)
	}
	return h
}

func writeResultJSON(w io.Writer, in shop.Instance, r shop.Result) error {
	if err := resultHead(in, r).write(w); err != nil {
		return err
	}
	writeConflictJSON(w, in, r.Conflict)
	time, dates := in.TimeScale.Format, datesOf(in)
	order, outcomes := r.Schedule.ByStart(), outcomesOf(in, r.Schedule)
	writeList(w, "schedule", len(order), func(i int) string {
		timing := r.Schedule[order[i]]
		entry := `{"id": ` + quote(in.JobID(order[i])) +
			`, "m1": ` + piecesJSON(timing.M1, time, time) + `, "m2": ` + piecesJSON(timing.M2, time, time)
		if dates.Dated() {
			entry += `, "m1_dates": ` + piecesJSON(timing.M1, dates.startJSON, dates.endJSON) +
				`, "m2_dates": ` + piecesJSON(timing.M2, dates.startJSON, dates.endJSON)
		}
		for _, m := range membersOf(outcomes.keys, outcomes.of(order[i])) {
			entry += `, "` + m.key + `": ` + m.value
		}
		return entry + "}"
	})
	if r.Moves != nil {
		writeMovesJSON(w, in, *r.Moves)
	}
	mayBeLate, cost := in.HasLateCosts(), in.LateCostScale().Format
	writeList(w, "history", len(r.History), func(i int) string {
		step := r.History[i]
		members := []member{{"seconds", seconds(step.Elapsed)}, {"makespan", time(step.Makespan)}, {"lower_bound", time(step.LowerBound)}}
		if mayBeLate {
			members = append(members, member{"late_cost", cost(step.LateCost)}, member{"late_cost_lower_bound", cost(step.LateCostLowerBound)})
		}
		return jsonObject(append(members, member{"source", quote(step.Source)}))
	})
	writeList(w, "subsolvers", len(r.Subsolvers), func(i int) string {
		s := r.Subsolvers[i]
		return fmt.Sprintf(`{"name": %s, "work": %d, "states": %d, "improvements": %d}`,
			quote(s.Name), s.Work, s.States, s.Improvements)
	})
	fmt.Fprint(w, "\n}\n")
	return nil
}

func piecesJSON(pieces []shop.Piece, start, end func(int64) string) string {
	parts := make([]string, len(pieces))
	for i, piece := range pieces {
		parts[i] = "[" + start(piece.Start) + ", " + end(piece.End) + "]"
	}
	return "[" + strings.Join(parts, ", ") + "]"
}
