package shopio

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"example.com/f2rp/internal/input/settings"
	"example.com/f2rp/internal/system/safefile"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// WriteCurve writes the points of a trade-off curve as Text, JSON, CSV or XLSX,
// without their schedules.
func WriteCurve(w io.Writer, in shop.Instance, curve shop.Curve, format Format) error {
	return safefile.Buffered(w, func(w io.Writer) error {
		switch format {
		case Text:
			fmt.Fprint(w, plain.Table(summary.CurveRows(in, curve), ""))
			writeReasonText(w, in, summary.CurveOutcome(curve))
			if len(curve.Points) > 0 {
				fmt.Fprint(w, "\n", plain.Table(summary.Points(in, curve), "rrrl"))
			}
			return nil
		case JSON:
			return writeCurveJSON(w, in, curve)
		case CSV:
			return writeCSV(w, pointsSheet(in, curve))
		case XLSX:
			points := pointsSheet(in, curve)
			points.header[0] = labelled(points.header[0], in.Labels.Resource)
			return writeXLSX(w, curveSummarySheet(in, curve), points)
		default:
			return fmt.Errorf("a curve cannot be written as %s; use text, json, csv or xlsx", format)
		}
	})
}

func writeCurveJSON(w io.Writer, in shop.Instance, c shop.Curve) error {
	var minimal *bool
	var message json.RawMessage
	if c.Conflict != nil {
		minimal, message = &c.Conflict.Minimal, []byte(quote(c.Conflict.Message))
	}
	err := writeHead(w, struct {
		Format    int             `json:"format"`
		Instance  json.RawMessage `json:"instance"`
		Mode      shop.Mode       `json:"mode"`
		Engine    shop.Engine     `json:"engine"`
		Status    shop.Status     `json:"status"`
		StoppedBy shop.StopReason `json:"stopped_by"`
		Minimal   *bool           `json:"conflict_minimal,omitempty"`
		Message   json.RawMessage `json:"conflict_message,omitempty"`
		Seconds   json.Number     `json:"seconds"`
		Notes     []string        `json:"notes,omitempty"`
	}{
		settings.Format, []byte(quote(in.Name)), c.Mode, c.Engine, c.Status, c.StoppedBy,
		minimal, message, json.Number(seconds(c.Elapsed)), c.Notes,
	})
	if c.Conflict != nil {
		writeConflictJSON(w, in, *c.Conflict)
	}
	time, units, dates := in.TimeScale.Format, in.ResourceScale.Format, datesOf(in)
	writeList(w, "points", len(c.Points), func(i int) string {
		p := c.Points[i]
		entry := fmt.Sprintf(`{"initial_resource": %s, "makespan": %s, "lower_bound": %s, `+
			`"status": %q, "resource_lower_bound": %s`,
			units(p.InitialResource), time(p.Makespan), time(p.LowerBound), p.Status, units(p.ResourceLowerBound))
		if dates.Dated() {
			entry += `, "makespan_date": ` + dates.endJSON(p.Makespan) +
				`, "lower_bound_date": ` + dates.endJSON(p.LowerBound)
		}
		return entry + "}"
	})
	fmt.Fprint(w, ",\n")
	writeList(w, "bounds", len(c.Bounds), func(i int) string {
		return fmt.Sprintf(`{"initial_resource": %s, "lower_bound": %s}`,
			units(c.Bounds[i].InitialResource), time(c.Bounds[i].LowerBound))
	})
	fmt.Fprint(w, "\n}\n")
	return err
}

func pointsSheet(in shop.Instance, c shop.Curve) sheet {
	time, units, dates := in.TimeScale, in.ResourceScale, datesOf(in)
	header := []string{"initial_resource", "makespan", "lower_bound", "status", "resource_lower_bound"}
	if dates.Dated() {
		header = append(header, "makespan_date", "lower_bound_date")
	}
	var rows [][]cell
	for _, p := range c.Points {
		row := []cell{
			number(units, p.InitialResource), number(time, p.Makespan), number(time, p.LowerBound),
			word(string(p.Status)), number(units, p.ResourceLowerBound),
		}
		if dates.Dated() {
			row = append(row, date(dates.EndDate(p.Makespan)), date(dates.EndDate(p.LowerBound)))
		}
		rows = append(rows, row)
	}
	return sheet{"Curve", header, slices.Values(rows)}
}

func curveSummarySheet(in shop.Instance, c shop.Curve) sheet {
	rows := append(openingRows(in, c.Mode, c.Engine, c.Status),
		[]cell{word("stopped_by"), word(string(c.StoppedBy))}, []cell{word("seconds"), decimal(seconds(c.Elapsed))})
	var fields []string
	if c.Conflict != nil {
		rows, fields = append(rows, conflictRows(in, *c.Conflict)...), conflictFields[:]
	}
	return keyValueSheet(append(rows, noteRows(c.Notes)...), fields...)
}
