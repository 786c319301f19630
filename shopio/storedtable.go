package shopio

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// readTable reads a schedule's table. A workbook may have a summary beside it, and
// a result with no schedule has only that.
func (r *scheduleReader) readTable(given ReadOptions) error {
	options := given.table(tabular.Flags{Sheet: "--schedule-sheet", Columns: "--schedule-columns", Decimal: "--decimal"})
	options.MarkIsHint, options.ExactPlaces = true, r.Instance.TimeScale
	if r.Instance.Calendar != nil {
		options.Unit = r.Instance.Calendar.Unit
	}
	if summary.HasDeadlines(r.Instance) {
		options.Derived = []string{"deadline", "slack"}
	}
	unread := *r.File // since a file gives its table only once
	// An optimal schedule needs no more than one extra piece for each job, and one for each stop.
	table, err := tabular.Read(r.File, scheduleColumns(r.Instance), options, 2*shop.MaxJobs+len(r.Instance.Constraints.Downtime))
	if err != nil || table.Len() == 0 {
		if root, ok := readSummary(unread); ok && saysNoSchedule(root) {
			r.Problems = input.Problems{Name: r.Name}
			return r.readRoot(root)
		}
	}
	if err != nil {
		return err
	}
	if err := r.readPieces(table); err != nil {
		return err
	}
	if r.Format == input.XLSX && table.Sheet() == scheduleName && r.Instance.Constrained() {
		r.readSummaryOfSchedule(unread)
	}
	return nil
}

// readPieces reads the rows of a schedule's table.
func (r *scheduleReader) readPieces(table *tabular.Table) error {
	inPieces := table.Has(2) && table.Has(4)
	dates := dateReader{table: table, in: r.Instance}
	for row := range table.Len() {
		id, line := table.Name(row, idColumn), table.Line(row)
		known, isJob := r.find(id)
		if name := cmp.Or(id, table.Label(row)); !isJob && tabular.IsSummary(name) {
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
			piece := typedPiece{job: int32(j), line: int32(line), machine: constraint.Machine(machine), hasEnd: table.Has(end)}
			piece.start = dates.read(row, start, len(r.pieces))
			if piece.hasEnd {
				piece.end = dates.read(row, end, len(r.pieces))
			}
			r.pieces = append(r.pieces, piece)
		}
	}
	dates.fillIn(r.pieces)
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

// pauser fills in the operations of one machine for which a table gives only the start.
type pauser struct {
	stops constraint.Downtimes // none unless the mode is preemptive
	// pausesLeft counts down from the number of stops. Only operations that overlap,
	// which is a fault anyway, could pause more often, and would take n² pieces to do so.
	pausesLeft int
}

func newPauser(in shop.Instance, mode shop.Mode, m constraint.Machine) *pauser {
	if mode != shop.Preemptive {
		return &pauser{}
	}
	stops := constraint.DowntimesOf(in, m)
	return &pauser{stops, len(stops)}
}

// appendPieces adds an operation that runs from its start, and pauses for nothing but the stops.
func (p *pauser) appendPieces(pieces []shop.Piece, start, work int64) []shop.Piece {
	stops, before := p.stops.From(start), len(pieces)
	if len(stops) > 0 && stops[0].Start < start {
		stops = nil // it starts while the machine is down, which is a fault
	}
	pieces = slices.AppendSeq(pieces, stops[:min(len(stops), p.pausesLeft)].Split(start, work))
	p.pausesLeft -= len(pieces) - before - 1
	return pieces
}
