package shopio

import (
	"fmt"
	"io"
	"slices"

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
			rows := append(curveRows(in, curve), conflictRows(in, curve.Conflict)...)
			return writeXLSX(w, keyValueSheet(rows, curve.Conflict, curve.Notes), points)
		default:
			return fmt.Errorf("a curve cannot be written as %s; use text, json, csv or xlsx", format)
		}
	})
}

func writeCurveJSON(w io.Writer, in shop.Instance, c shop.Curve) error {
	err := headOf(in, curveRows(in, c), c.Conflict, c.Notes).write(w)
	writeConflictJSON(w, in, c.Conflict)
	points := pointsSheet(in, c)
	rows := slices.Collect(points.rows)
	writeList(w, "points", len(rows), func(i int) string { return jsonObject(membersOf(points.header, rows[i])) })
	writeList(w, "bounds", len(c.Bounds), func(i int) string {
		return fmt.Sprintf(`{"initial_resource": %s, "lower_bound": %s}`,
			in.ResourceScale.Format(c.Bounds[i].InitialResource), in.TimeScale.Format(c.Bounds[i].LowerBound))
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
	return sheet{name: "Curve", header: header, rows: slices.Values(rows)}
}

func curveRows(in shop.Instance, c shop.Curve) [][]cell {
	return append(openingRows(in, c.Mode, c.Engine, c.Status),
		[]cell{word("stopped_by"), word(string(c.StoppedBy))}, []cell{word("seconds"), decimal(seconds(c.Elapsed))})
}
