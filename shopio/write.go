package shopio

import (
	"fmt"
	"io"

	"example.com/f2rp/internal/system/safefile"
	"example.com/f2rp/shop"
)

// Format is a kind of output. Except for Text, its value is the file extension.
type Format string

// The formats.
const (
	Text Format = "text" // for people
	TOML Format = "toml"
	JSON Format = "json"
	CSV  Format = "csv"
	XLSX Format = "xlsx"
)

// WriteInstance writes an instance as TOML, JSON, CSV or XLSX. The two tables
// hold the jobs and their constraints, which [ReadOptions.Constraints] reads back,
// but not the name, V, the labels or the calendar. They refuse an instance with
// deliveries, downtime, crews or a now.
func WriteInstance(w io.Writer, in shop.Instance, format Format) error {
	return safefile.Buffered(w, func(w io.Writer) error {
		if err := fitsTable(in); err != nil && (format == CSV || format == XLSX) {
			return err
		}
		switch format {
		case TOML, JSON:
			return Config{Instance: in}.WriteProject(w, format)
		case CSV:
			return writeCSV(w, jobsSheet(in))
		case XLSX:
			return writeXLSX(w, jobsSheet(in))
		default:
			return fmt.Errorf("an instance cannot be written as %s; use toml, json, csv or xlsx", format)
		}
	})
}

// WriteProject writes the whole config as TOML, JSON or XLSX: the instance, its
// options and the user's own columns. [ReadConfig] needs no options to read it back.
func (c Config) WriteProject(w io.Writer, format Format) error {
	return safefile.Buffered(w, func(w io.Writer) error {
		switch p := projectOf(c); format {
		case TOML:
			p.writeTOML(w)
		case JSON:
			p.writeJSON(w)
		case XLSX:
			return writeXLSX(w, p.sheets()...)
		default:
			return fmt.Errorf("a project cannot be written as %s; use toml, json or xlsx", format)
		}
		return nil
	})
}

// WriteWorkbook writes one workbook with the sheets of a result and those of its project. It serves as either.
func (c Config) WriteWorkbook(w io.Writer, result shop.Result) error {
	return safefile.Buffered(w, func(w io.Writer) error {
		return writeXLSX(w, append(resultSheets(c.Instance, result, c.Extra), projectOf(c).sheets()...)...)
	})
}

// WriteResult writes the result for an instance as Text, JSON, CSV or XLSX. JSON
// holds all of it, and CSV the schedule alone, or the summary if an instance with
// constraints got no schedule. Text shortens a long schedule.
func WriteResult(w io.Writer, in shop.Instance, result shop.Result, format Format) error {
	return Config{Instance: in}.WriteResult(w, result, format)
}

// WriteResult is [WriteResult] for the config's instance. A workbook carries the user's own columns along.
func (c Config) WriteResult(w io.Writer, result shop.Result, format Format) error {
	in := c.Instance
	return safefile.Buffered(w, func(w io.Writer) error {
		switch format {
		case Text:
			writeResultText(w, in, result)
			return nil
		case JSON:
			return writeResultJSON(w, in, result)
		case CSV:
			if in.Constrained() && !hasSchedule(result) {
				return writeCSV(w, summarySheet(in, result))
			}
			return writeCSV(w, scheduleSheet(in, result.Schedule))
		case XLSX:
			return writeXLSX(w, resultSheets(in, result, c.Extra)...)
		default:
			return fmt.Errorf("a result cannot be written as %s; use text, json, csv or xlsx", format)
		}
	})
}
