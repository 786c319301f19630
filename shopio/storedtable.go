package shopio

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/shop"
)

func (r *scheduleReader) readTable(given ReadOptions) error {
	options := given.table(input.Flags{Sheet: "--schedule-sheet", Columns: "--schedule-columns", Decimal: "--decimal"})
	options.MarkIsHint, options.ExactPlaces = true, r.Instance.TimeScale
	// An optimal schedule needs no more than one extra piece for each job.
	table, err := r.Table(scheduleColumns, options, 2*shop.MaxJobs)
	if err != nil {
		return err
	}
	inPieces := table.Has(2) && table.Has(4)
	for row := range table.Len() {
		id, line := table.Name(row, idColumn), table.Line(row)
		known, isJob := r.find(id)
		if name := cmp.Or(id, table.Label(row)); !isJob && input.IsSummary(name) {
			table.Skip(row, name)
			continue
		}
		if id == "" {
			r.Add(line, "id is empty; name the job, or delete the row if it is not one")
			continue
		}
		continues := isJob && r.listed[known]
		j, ok := r.job(id, line, inPieces)
		for machine := 0; ok && machine < 2; machine++ {
			start, end := 1+2*machine, 2+2*machine
			if continues && table.Cell(row, start) == "" && table.Cell(row, end) == "" {
				continue
			}
			piece := typedPiece{job: int32(j), line: int32(line), machine: uint8(machine), hasEnd: table.Has(end)}
			piece.start = table.Signed(row, start)
			if piece.hasEnd {
				piece.end = table.Signed(row, end)
			}
			r.pieces = append(r.pieces, piece)
		}
	}
	r.roundPieces(table)
	r.Reading, r.Notes = r.Name+": "+table.Reading(), append(table.Notes(), r.Notes...)
	if err := r.assemble(0, 0); err != nil {
		return err
	}
	// Rows may have been sorted by anything.
	byStart := func(a, b shop.Piece) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End)) }
	for _, timing := range r.Result.Schedule {
		slices.SortFunc(timing.M1, byStart)
		slices.SortFunc(timing.M2, byStart)
	}
	r.Result.Makespan = r.Result.Schedule.Makespan()
	return nil
}
