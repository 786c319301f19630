package shopio

import (
	"cmp"
	"errors"
	"reflect"
	"slices"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// readBook reads a schedule's table. A workbook may have a summary beside it, and
// a result with no schedule has only that.
func (r *scheduleReader) readBook(given ReadOptions) error {
	book, err := tabular.Open(r.File)
	if err != nil {
		return err
	}
	hasPlan := given.Sheet == "" && book.Has(summaryName) && book.Has(scheduleName) && book.Has(planName)
	if hasPlan {
		given.Sheet = scheduleName
	}
	table, err := r.findTable(book, given)
	if err != nil || table.Len() == 0 {
		if root, ok := readSummary(book); ok && saysNoSchedule(root) {
			*r.File = *r.Aside()
			return r.readRoot(root)
		}
	}
	if err != nil {
		return err
	}
	if r.Format != input.XLSX {
		book.Close()
		return r.readPieces(table)
	}
	if err := r.readPieces(table); err != nil {
		return err
	}
	if table.SheetName() == scheduleName && r.Instance.Constrained() {
		r.readSummaryOfSchedule(book)
	}
	if hasPlan && r.planDiffers(book.Aside(), given) {
		r.Note(`the sheet "Schedule" was read, and the sheet "Plan" has other times; to read that, give --schedule-sheet Plan`)
	}
	return nil
}

// planDiffers reports whether a result's sheet for people no longer agrees with the one that was read.
func (r *scheduleReader) planDiffers(book *tabular.Book, given ReadOptions) bool {
	given.Sheet, given.Columns = planName, map[string]string{}
	for i, header := range planHeaders(r.Instance) {
		given.Columns[append([]string{"id"}, pieceKeys[:]...)[i]] = header
	}
	plan := newScheduleReader(book.File, r.Instance, given)
	table, err := plan.findTable(book, given)
	return err == nil && plan.readPieces(table) == nil && !reflect.DeepEqual(sim.WithoutCrews(plan.Result.Schedule), sim.WithoutCrews(r.Result.Schedule))
}

func (r *scheduleReader) findTable(book *tabular.Book, given ReadOptions) (*tabular.Table, error) {
	options := given.table(tabular.Flags{Sheet: "--schedule-sheet", Columns: "--schedule-columns", Decimal: "--decimal"})
	options.MarkIsHint, options.ExactPlaces = true, r.Instance.TimeScale
	if r.Instance.Calendar != nil {
		options.Unit = r.Instance.Calendar.Unit
	}
	if summary.HasDeadlines(r.Instance) {
		options.Derived = []string{"deadline", "slack", lateKey}
	}
	// An optimal schedule needs no more than one extra piece for each job, and one for each stop.
	return book.Read(scheduleColumns(r.Instance), options, 2*shop.MaxJobs+len(r.Instance.Constraints.Downtime))
}

// readPieces reads the rows of a schedule's table.
func (r *scheduleReader) readPieces(table *tabular.Table) error {
	inPieces := table.Has(2) && table.Has(4)
	table.NoteUnused()
	for row := range table.Len() {
		id, line := table.Name(row, idColumn), table.Line(row)
		known, isJob := r.find(id)
		r.Job = id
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
			piece.start = r.dates.read(table, row, start, len(r.pieces))
			if piece.hasEnd {
				piece.end = r.dates.read(table, row, end, len(r.pieces))
			}
			r.pieces = append(r.pieces, piece)
		}
		if ok {
			r.readCrews(table, row, j)
		}
	}
	r.Job, r.Reading = "", r.Name+": "+table.Reading()
	r.dates.fillIn(r.pieces)
	r.roundPieces()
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

func (r *scheduleReader) readCrews(table *tabular.Table, row, j int) {
	for i, m := range r.crewed {
		column := table.Columns() - len(r.crewed) + i
		if table.Cell(row, column) == "" {
			continue
		}
		crew := table.Amount(row, column)
		if crew.Places > 0 {
			table.Refuse(row, column, errors.New("expected the number of a crew, from 1"))
		}
		r.crews = append(r.crews, typedCrew{j, m, int(min(crew.Units, shop.MaxJobs))})
	}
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
