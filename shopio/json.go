package shopio

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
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

// writeHead opens an object with the members of head, for lists to follow.
func writeHead[T any](w io.Writer, head T) error {
	text, err := json.MarshalIndent(head, "", "  ")
	fmt.Fprintf(w, "%s,\n", bytes.TrimSuffix(text, []byte("\n}")))
	return err
}

// writeList writes a member whose value is a list, an entry a line, without
// holding the list in memory.
func writeList(w io.Writer, key string, length int, entry func(int) string) {
	fmt.Fprintf(w, "  %q: [", key)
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

// resultHead is a result without its long lists. A figure that it lacks is null.
type resultHead struct {
	Format             int             `json:"format"`
	Instance           json.RawMessage `json:"instance"`
	Mode               shop.Mode       `json:"mode"`
	Engine             shop.Engine     `json:"engine"`
	Status             shop.Status     `json:"status"`
	Makespan           *json.Number    `json:"makespan"`
	MakespanDate       string          `json:"makespan_date,omitempty"`
	LowerBound         *json.Number    `json:"lower_bound"`
	LowerBoundDate     string          `json:"lower_bound_date,omitempty"`
	Gap                *float64        `json:"gap"`
	StoppedBy          shop.StopReason `json:"stopped_by"`
	InitialResource    json.Number     `json:"initial_resource"`
	MinimumResource    *json.Number    `json:"minimum_resource"`
	Now                json.Number     `json:"now,omitempty"`
	NowDate            string          `json:"now_date,omitempty"`
	Deadline           json.Number     `json:"deadline,omitempty"`
	DeadlineDate       string          `json:"deadline_date,omitempty"`
	ResourceStatus     shop.Status     `json:"resource_status,omitempty"`
	ResourceLowerBound json.Number     `json:"resource_lower_bound,omitempty"`
	ShortestMakespan   json.RawMessage `json:"shortest_makespan,omitempty"`
	ShortestDate       string          `json:"shortest_makespan_date,omitempty"`
	Shortage           *shortageJSON   `json:"shortage,omitempty"`
	ConflictMinimal    *bool           `json:"conflict_minimal,omitempty"`
	ConflictMessage    json.RawMessage `json:"conflict_message,omitempty"`
	Seconds            json.Number     `json:"seconds"`
	SecondOpinion      json.Number     `json:"second_opinion_seconds,omitempty"`
	Notes              []string        `json:"notes,omitempty"`
}

type shortageJSON struct {
	Shortfall json.Number     `json:"shortfall"`
	Job       json.RawMessage `json:"job"`
	Position  int             `json:"position"`
	Needs     json.Number     `json:"needs"`
	Available json.Number     `json:"available"`
}

func seconds(d time.Duration) string {
	return strconv.FormatFloat(float64(d.Microseconds())/1e6, 'f', -1, 64)
}

func headOf(in shop.Instance, r shop.Result, dates dates) resultHead {
	time := func(value int64) json.Number { return json.Number(in.TimeScale.Format(value)) }
	units := func(value int64) json.Number { return json.Number(in.ResourceScale.Format(value)) }
	head := resultHead{
		Format: settings.Format, Instance: []byte(quote(in.Name)),
		Mode: r.Mode, Engine: r.Engine, Status: r.Status, StoppedBy: r.StoppedBy,
		InitialResource: units(r.InitialResource), Seconds: json.Number(seconds(r.Elapsed)), Notes: r.Notes,
	}
	if !in.Constrained() {
		head.MinimumResource = new(units(r.MinimumResource))
	} else if r.Deadline == nil { // that V may not be enough
		head.ResourceLowerBound = units(r.MinimumResource)
	}
	if hasSchedule(r) {
		head.Makespan, head.MakespanDate = new(time(r.Makespan)), dates.EndDate(r.Makespan)
		head.Gap = new(r.Gap())
	}
	if r.Status != shop.Infeasible {
		head.LowerBound, head.LowerBoundDate = new(time(r.LowerBound)), dates.EndDate(r.LowerBound)
	}
	if now := in.Constraints.Now; now != 0 {
		head.Now, head.NowDate = time(now), dates.StartDate(now)
	}
	if s := r.Shortage; s != nil {
		head.Shortage = &shortageJSON{
			Shortfall: units(r.MinimumResource - r.InitialResource),
			Job:       []byte(quote(in.JobID(s.Job))), Position: s.Position + 1,
			Needs: units(in.Jobs[s.Job].Alpha), Available: units(s.Available),
		}
	}
	if r.SecondOpinion > 0 {
		head.SecondOpinion = json.Number(seconds(r.SecondOpinion))
	}
	if d := r.Deadline; d != nil {
		head.ResourceStatus = r.ResourceStatus()
		head.Deadline, head.DeadlineDate = time(d.Time), dates.EndDate(d.Time)
		head.ShortestMakespan = []byte("null")
		if !d.ShortestUnknown {
			head.ShortestMakespan, head.ShortestDate = []byte(time(d.Shortest)), dates.EndDate(d.Shortest)
		}
		if r.Status != shop.Infeasible {
			head.ResourceLowerBound = units(d.ResourceLowerBound)
		}
	}
	return head
}

func writeResultJSON(w io.Writer, in shop.Instance, r shop.Result) error {
	time, dates := in.TimeScale.Format, datesOf(in)
	head, conflict := headOf(in, r, dates), r.Conflict
	if conflict != nil {
		head.ConflictMinimal, head.ConflictMessage = &conflict.Minimal, []byte(quote(conflict.Message))
	}
	if err := writeHead(w, head); err != nil {
		return err
	}
	if conflict != nil {
		writeConflictJSON(w, in, *conflict)
	}
	order := r.Schedule.ByStart()
	writeList(w, "schedule", len(order), func(i int) string {
		timing := r.Schedule[order[i]]
		entry := `{"id": ` + quote(in.JobID(order[i])) +
			`, "m1": ` + piecesJSON(timing.M1, time, time) + `, "m2": ` + piecesJSON(timing.M2, time, time)
		if dates.Dated() {
			entry += `, "m1_dates": ` + piecesJSON(timing.M1, dates.startJSON, dates.endJSON) +
				`, "m2_dates": ` + piecesJSON(timing.M2, dates.startJSON, dates.endJSON)
		}
		return entry + "}"
	})
	fmt.Fprint(w, ",\n")
	if r.Moves != nil {
		writeMovesJSON(w, in, *r.Moves)
	}
	writeList(w, "history", len(r.History), func(i int) string {
		step := r.History[i]
		return fmt.Sprintf(`{"seconds": %s, "makespan": %s, "lower_bound": %s, "source": %s}`,
			seconds(step.Elapsed), time(step.Makespan), time(step.LowerBound), quote(step.Source))
	})
	fmt.Fprint(w, ",\n")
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
