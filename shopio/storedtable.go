package shopio

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/shop"
)

// scheduleColumns are the id, and then the start and the end on each machine.
var scheduleColumns = []input.Column{
	idColumn,
	{Name: "m1_start", Aliases: []string{"start m1", "start on m1", "start 1", "start1", "s1", "m1"}},
	{Name: "m1_end", Aliases: []string{"end m1", "end on m1", "end 1", "end1", "c1", "m1 finish"}, Optional: true},
	{Name: "m2_start", Aliases: []string{"start m2", "start on m2", "start 2", "start2", "s2", "m2"}},
	{Name: "m2_end", Aliases: []string{"end m2", "end on m2", "end 2", "end2", "c2", "m2 finish"}, Optional: true},
}

func (r *scheduleReader) readTable(options input.TableOptions) error {
	options.MarkIsHint = true
	// An optimal schedule needs no more than one extra piece for each job.
	table, err := r.Table(scheduleColumns, options, 2*shop.MaxJobs)
	if err != nil {
		return err
	}
	inPieces := table.Has(2) && table.Has(4)
	for row := range table.Len() {
		id, line := table.Name(row, 0), table.Line(row)
		known, isJob := r.index[id]
		if !isJob && input.IsSummary(cmp.Or(id, table.Label(row))) {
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
			piece := typedPiece{job: int32(j), line: int32(line), machine: uint8(machine), start: table.Signed(row, start), hasEnd: table.Has(end)}
			if piece.hasEnd {
				piece.end = table.Signed(row, end)
			}
			r.pieces = append(r.pieces, piece)
		}
	}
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
