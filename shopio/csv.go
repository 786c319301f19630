package shopio

import (
	"encoding/csv"
	"io"

	"example.com/f2rp/internal/input"
)

func writeCSV(w io.Writer, s sheet) error {
	out := csv.NewWriter(w)
	if err := out.Write(s.header); err != nil {
		return err
	}
	record := make([]string, len(s.header))
	for row := range s.rows {
		for i, c := range row {
			record[i] = c.written(input.CSV)
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
