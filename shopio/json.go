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

	"example.com/f2rp/internal/settings"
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

// resultHead is a result without its long lists. An infeasible one has null for its figures.
type resultHead struct {
	Format             int             `json:"format"`
	Instance           json.RawMessage `json:"instance"`
	Mode               shop.Mode       `json:"mode"`
	Engine             shop.Engine     `json:"engine"`
	Status             shop.Status     `json:"status"`
	Makespan           *json.Number    `json:"makespan"`
	LowerBound         *json.Number    `json:"lower_bound"`
	Gap                *float64        `json:"gap"`
	StoppedBy          shop.StopReason `json:"stopped_by"`
	InitialResource    json.Number     `json:"initial_resource"`
	MinimumResource    json.Number     `json:"minimum_resource"`
	Deadline           json.Number     `json:"deadline,omitempty"`
	ResourceStatus     shop.Status     `json:"resource_status,omitempty"`
	ResourceLowerBound json.Number     `json:"resource_lower_bound,omitempty"`
	ShortestMakespan   json.Number     `json:"shortest_makespan,omitempty"`
	Shortage           *shortageJSON   `json:"shortage,omitempty"`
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

func writeResultJSON(w io.Writer, in shop.Instance, r shop.Result) error {
	time := in.TimeScale.Format
	units := func(value int64) json.Number { return json.Number(in.ResourceScale.Format(value)) }
	head := resultHead{
		Format: settings.Format, Instance: []byte(quote(in.Name)),
		Mode: r.Mode, Engine: r.Engine, Status: r.Status, StoppedBy: r.StoppedBy,
		InitialResource: units(r.InitialResource), MinimumResource: units(r.MinimumResource),
		Seconds: json.Number(seconds(r.Elapsed)), Notes: r.Notes,
	}
	if r.Status != shop.Infeasible {
		head.Makespan = new(json.Number(time(r.Makespan)))
		head.LowerBound = new(json.Number(time(r.LowerBound)))
		head.Gap = new(r.Gap())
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
		head.Deadline, head.ShortestMakespan = json.Number(time(d.Time)), json.Number(time(d.Shortest))
		if r.Status != shop.Infeasible {
			head.ResourceLowerBound = units(d.ResourceLowerBound)
		}
	}
	if err := writeHead(w, head); err != nil {
		return err
	}
	order := r.Schedule.ByStart()
	writeList(w, "schedule", len(order), func(i int) string {
		j := order[i]
		m1, m2 := piecesJSON(r.Schedule[j].M1, in.TimeScale), piecesJSON(r.Schedule[j].M2, in.TimeScale)
		return `{"id": ` + quote(in.JobID(j)) + `, "m1": ` + m1 + `, "m2": ` + m2 + "}"
	})
	fmt.Fprint(w, ",\n")
	writeList(w, "history", len(r.History), func(i int) string {
		step := r.History[i]
		return fmt.Sprintf(`{"seconds": %s, "makespan": %s, "lower_bound": %s, "source": %s}`,
			seconds(step.Elapsed), time(step.Makespan), time(step.LowerBound), quote(step.Source))
	})
	fmt.Fprint(w, "\n}\n")
	return nil
}

func piecesJSON(pieces []shop.Piece, scale shop.Scale) string {
	parts := make([]string, len(pieces))
	for i, piece := range pieces {
		parts[i] = "[" + scale.Format(piece.Start) + ", " + scale.Format(piece.End) + "]"
	}
	return "[" + strings.Join(parts, ", ") + "]"
}
