package shopio

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"example.com/f2rp/internal/plain"
	"example.com/f2rp/internal/safefile"
	"example.com/f2rp/internal/settings"
	"example.com/f2rp/internal/summary"
	"example.com/f2rp/shop"
)

// WriteCurve writes the points of a trade-off curve as Text, JSON, CSV or XLSX,
// without their schedules.
func WriteCurve(w io.Writer, in shop.Instance, curve shop.Curve, format Format) error {
	return safefile.Buffered(w, func(w io.Writer) error {
		switch format {
		case Text:
			fmt.Fprint(w, plain.Table(summary.CurveRows(in, curve), ""), "\n")
			fmt.Fprint(w, plain.Table(summary.Points(in, curve), "rrrl"))
			return nil
		case JSON:
			return writeCurveJSON(w, in, curve)
		case CSV:
			return writeCSV(w, pointsSheet(in, curve))
		case XLSX:
			return writeXLSX(w, curveSummarySheet(in, curve), pointsSheet(in, curve))
		default:
			return fmt.Errorf("a curve cannot be written as %s; use text, json, csv or xlsx", format)
		}
	})
}

func writeCurveJSON(w io.Writer, in shop.Instance, c shop.Curve) error {
	err := writeHead(w, struct {
		Format    int             `json:"format"`
		Instance  json.RawMessage `json:"instance"`
		Mode      shop.Mode       `json:"mode"`
		Engine    shop.Engine     `json:"engine"`
		Status    shop.Status     `json:"status"`
		StoppedBy shop.StopReason `json:"stopped_by"`
		Seconds   json.Number     `json:"seconds"`
		Notes     []string        `json:"notes,omitempty"`
	}{
		settings.Format, []byte(quote(in.Name)), c.Mode, c.Engine, c.Status, c.StoppedBy,
		json.Number(seconds(c.Elapsed)), c.Notes,
	})
	time, units := in.TimeScale.Format, in.ResourceScale.Format
	writeList(w, "points", len(c.Points), func(i int) string {
		p := c.Points[i]
		return fmt.Sprintf(`{"initial_resource": %s, "makespan": %s, "lower_bound": %s, `+
			`"status": %q, "resource_lower_bound": %s}`,
			units(p.InitialResource), time(p.Makespan), time(p.LowerBound), p.Status, units(p.ResourceLowerBound))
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
	time, units := in.TimeScale, in.ResourceScale
	var rows [][]cell
	for _, p := range c.Points {
		rows = append(rows, []cell{
			number(units, p.InitialResource), number(time, p.Makespan), number(time, p.LowerBound),
			word(string(p.Status)), number(units, p.ResourceLowerBound),
		})
	}
	header := []string{"initial_resource", "makespan", "lower_bound", "status", "resource_lower_bound"}
	return sheet{"Curve", header, slices.Values(rows)}
}

func curveSummarySheet(in shop.Instance, c shop.Curve) sheet {
	rows := append(openingRows(in, c.Mode, c.Engine, c.Status),
		[]cell{word("stopped_by"), word(string(c.StoppedBy))}, []cell{word("seconds"), decimal(seconds(c.Elapsed))})
	return keyValueSheet(rows, c.Notes)
}
