package shopio

import (
	"iter"
	"slices"
	"strconv"

	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// The names of the sheets that are read back.
const summaryName, scheduleName, planName = "Summary", "Schedule", "Plan"

func hasSchedule(r shop.Result) bool { return r.Status != shop.Infeasible && r.Status != shop.Unknown }

// resultSheets are the sheets of a result's workbook. Those for programs come first, and keep their places.
func resultSheets(in shop.Instance, r shop.Result, extra []Column) []sheet {
	sheets := []sheet{summarySheet(in, r), datedSheet(in, r.Schedule), poolSheet(in, r)}
	if r.Moves != nil {
		sheets = append(sheets, movesSheet(in, *r.Moves))
	}
	if len(in.Jobs) <= mostPlanJobs {
		sheets = append(sheets, planSheet(in, r, extra))
	}
	if len(in.Jobs) <= mostGanttJobs && len(r.Schedule) > 0 && r.Makespan > 0 {
		sheets = append(sheets, ganttSheet(in, r))
	}
	return sheets
}

// labelled returns a header with the user's name for it in brackets, where the readers pass over it.
func labelled(header, label string) string {
	const longest = 32
	if label == "" {
		return header
	}
	return header + " (" + plain.Fit(label, longest) + ")"
}

// pieceKeys name the start and the end on each machine.
var pieceKeys = [...]string{"m1_start", "m1_end", "m2_start", "m2_end"}

// pieceRow is a row of a schedule's table. A job has one, and further rows for further pieces.
type pieceRow struct {
	job    int
	isLast bool           // of the job
	pieces [2]*shop.Piece // nil where a machine has no further piece
}

func pieceRows(schedule shop.Schedule) iter.Seq[pieceRow] {
	return func(yield func(pieceRow) bool) {
		for _, j := range schedule.ByStart() {
			timing := schedule[j]
			count := max(len(timing.M1), len(timing.M2))
			for i := range count {
				row := pieceRow{job: j, isLast: i == count-1}
				for machine, pieces := range [2][]shop.Piece{timing.M1, timing.M2} {
					if i < len(pieces) {
						row.pieces[machine] = &pieces[i]
					}
				}
				if !yield(row) {
					return
				}
			}
		}
	}
}

// appendTo adds a cell for each of pieceKeys.
func (r pieceRow) appendTo(cells []cell, start, end func(int64) cell) []cell {
	for _, piece := range r.pieces {
		if piece == nil {
			cells = append(cells, cell{}, cell{})
		} else {
			cells = append(cells, start(piece.Start), end(piece.End))
		}
	}
	return cells
}

// scheduleSheet is a schedule for programs: its numbers, and beside them any dates.
func scheduleSheet(in shop.Instance, schedule shop.Schedule) sheet {
	dates := datesOf(in)
	header := append([]string{"id"}, pieceKeys[:]...)
	if dates.Dated() {
		for _, key := range pieceKeys {
			header = append(header, key+"_date")
		}
	}
	outcomes := outcomesOf(in, schedule)
	header = append(header, outcomes.keys...)
	time := func(tick int64) cell { return number(in.TimeScale, tick) }
	start := func(tick int64) cell { return date(dates.StartDate(tick)) }
	end := func(tick int64) cell { return date(dates.EndDate(tick)) }
	return sheet{name: scheduleName, header: header, rows: func(yield func([]cell) bool) {
		cells := make([]cell, 0, len(header))
		for row := range pieceRows(schedule) {
			cells = row.appendTo(append(cells[:0], word(in.JobID(row.job))), time, time)
			if dates.Dated() {
				cells = row.appendTo(cells, start, end)
			}
			if !yield(outcomes.appendTo(cells, row)) {
				return
			}
		}
	}}
}

// datedSheet is a workbook's schedule for programs.
func datedSheet(in shop.Instance, schedule shop.Schedule) sheet {
	header := []string{"id"}
	for i, label := range [...]string{in.Labels.M1, in.Labels.M1, in.Labels.M2, in.Labels.M2} {
		header = append(header, labelled(pieceKeys[i], label))
	}
	if summary.HasDeadlines(in) {
		header = append(header, "deadline", "slack")
	}
	header = append(header, outcomesOf(in, schedule).keys...)
	return sheet{name: scheduleName, header: header, rows: func(yield func([]cell) bool) {
		for _, cells := range datedRows(in, schedule) {
			if !yield(cells) {
				return
			}
		}
	}}
}

// datedRows have dates in place of numbers, each deadline and the time that is left to it, and the outcomes.
func datedRows(in shop.Instance, schedule shop.Schedule) iter.Seq2[pieceRow, []cell] {
	dates, withDeadlines, outcomes := datesOf(in), summary.HasDeadlines(in), outcomesOf(in, schedule)
	start := func(tick int64) cell { return dates.inPlace(tick, dates.StartDate) }
	end := func(tick int64) cell { return dates.inPlace(tick, dates.EndDate) }
	return func(yield func(pieceRow, []cell) bool) {
		var cells []cell
		for row := range pieceRows(schedule) {
			cells = row.appendTo(append(cells[:0], word(in.JobID(row.job))), start, end)
			if deadline := in.Constraints.Of(row.job).Deadline; deadline != nil && row.isLast {
				cells = append(cells, end(*deadline), number(in.TimeScale, *deadline-schedule[row.job].End()))
			} else if withDeadlines {
				cells = append(cells, cell{}, cell{})
			}
			if !yield(row, outcomes.appendTo(cells, row)) {
				return
			}
		}
	}
}

func poolSheet(in shop.Instance, r shop.Result) sheet {
	in.InitialResource = r.InitialResource
	dates, header := datesOf(in), []string{"time", labelled("level", in.Labels.Resource)}
	if dates.Dated() {
		header = append(header, "date")
	}
	return sheet{name: "Pool", header: header, rows: func(yield func([]cell) bool) {
		for _, level := range r.Schedule.Levels(in) {
			row := []cell{number(in.TimeScale, level.Time), number(in.ResourceScale, level.Units)}
			if dates.Dated() {
				row = append(row, date(dates.StartDate(level.Time)))
			}
			if !yield(row) {
				return
			}
		}
	}}
}

// resultRows are the figures that a result has, each with its key, for a summary and for JSON.
func resultRows(in shop.Instance, r shop.Result) [][]cell {
	rows, dates := openingRows(in, r.Mode, r.Engine, r.Status), datesOf(in)
	add := func(key string, value cell) { rows = append(rows, []cell{word(key), value}) }
	addTime := func(key string, tick int64, dateOf func(int64) string) {
		add(key, number(in.TimeScale, tick))
		if text := dateOf(tick); text != "" {
			add(key+"_date", date(text))
		}
	}
	if hasSchedule(r) {
		addTime("makespan", r.Makespan, dates.EndDate)
	}
	if r.Status != shop.Infeasible {
		addTime("lower_bound", r.LowerBound, dates.EndDate)
	}
	if hasSchedule(r) {
		add("gap", decimal(strconv.FormatFloat(r.Gap(), 'f', 6, 64)))
	}
	if hasSchedule(r) && in.HasLateCosts() {
		add("late_cost", number(in.LateCostScale(), r.LateCost))
		add("late_cost_lower_bound", number(in.LateCostScale(), r.LateCostLowerBound))
	}
	if hasSchedule(r) && r.Moves != nil {
		add("movement", number(in.TimeScale, r.Moves.Movement))
		if old := r.Moves.OldOrder; old != nil {
			add("old_order_makespan", number(in.TimeScale, old.Makespan))
			add("old_order_late_cost", number(in.LateCostScale(), old.LateCost))
			add("old_order_movement", number(in.TimeScale, old.Movement))
		}
	}
	add("stopped_by", word(string(r.StoppedBy)))
	add("initial_resource", number(in.ResourceScale, r.InitialResource))
	if !in.Constrained() {
		add("minimum_resource", number(in.ResourceScale, r.MinimumResource))
	} else if r.Deadline == nil { // that V may not be enough
		add("resource_lower_bound", number(in.ResourceScale, r.MinimumResource))
	}
	if now := in.Constraints.Now; now != 0 {
		addTime("now", now, dates.StartDate)
	}
	add("seconds", decimal(seconds(r.Elapsed)))
	if d := r.Deadline; d != nil {
		add("resource_status", word(string(r.ResourceStatus())))
		addTime("deadline", d.Time, dates.EndDate)
		if !d.ShortestUnknown {
			addTime("shortest_makespan", d.Shortest, dates.EndDate)
		}
		if r.Status != shop.Infeasible {
			add("resource_lower_bound", number(in.ResourceScale, d.ResourceLowerBound))
		}
	}
	return rows
}

func summarySheet(in shop.Instance, r shop.Result) sheet {
	rows := append(resultRows(in, r), conflictRows(in, r.Conflict)...)
	if r.Moves != nil && !hasSchedule(r) { // the summary is then all that is read back
		for _, j := range r.Moves.Begun {
			rows = append(rows, []cell{word("begun"), word(in.JobID(j))})
		}
	}
	return keyValueSheet(rows, r.Conflict, r.Notes)
}

func openingRows(in shop.Instance, mode shop.Mode, engine shop.Engine, status shop.Status) [][]cell {
	return [][]cell{
		{word("instance"), word(in.Name)},
		{word("jobs"), number(0, int64(len(in.Jobs)))},
		{word("mode"), word(mode.String())},
		{word("engine"), word(engine.String())},
		{word("status"), word(string(status))},
	}
}

// keyValueSheet is a summary that ends in its notes. The rows of a conflict have further fields.
func keyValueSheet(rows [][]cell, conflict *shop.Conflict, notes []string) sheet {
	header := []string{"key", "value"}
	if conflict != nil {
		header = append(header, conflictFields[1:]...)
	}
	for _, note := range notes {
		rows = append(rows, []cell{word("note"), prose(note)})
	}
	for i, row := range rows {
		rows[i] = append(row, make([]cell, len(header)-len(row))...)
	}
	return sheet{name: summaryName, header: header, rows: slices.Values(rows)}
}
