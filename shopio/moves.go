package shopio

import (
	"io"
	"slices"

	"example.com/f2rp/shop"
)

// shiftKeys name how much later a job starts on each machine, and ends, than in the old plan.
var shiftKeys = [...]string{"m1_start_shift", "m2_start_shift", "end_shift"}

func shiftsOf(move *shop.Move) [len(shiftKeys)]*int64 {
	return [...]*int64{&move.M1Start, &move.M2Start, &move.End}
}

func writeMovesJSON(w io.Writer, in shop.Instance, moves shop.Moves) {
	writeList(w, "moved", len(moves.Moved), func(i int) string {
		members := []member{{"id", quote(in.JobID(moves.Moved[i].Job))}}
		for k, shift := range shiftsOf(&moves.Moved[i]) {
			members = append(members, member{shiftKeys[k], in.TimeScale.Format(*shift)})
		}
		return jsonObject(members)
	})
	writeList(w, "added", len(moves.Added), func(i int) string { return quote(in.JobID(moves.Added[i])) })
	writeList(w, "begun", len(moves.Begun), func(i int) string { return quote(in.JobID(moves.Begun[i])) })
}

// movesSheet has the jobs that moved, then those that are new, then those that had begun.
func movesSheet(in shop.Instance, moves shop.Moves) sheet {
	var rows [][]cell
	for _, move := range moves.Moved {
		row := []cell{word(in.JobID(move.Job)), word("moved")}
		for _, shift := range shiftsOf(&move) {
			row = append(row, number(in.TimeScale, *shift))
		}
		rows = append(rows, row)
	}
	for _, j := range moves.Added {
		rows = append(rows, []cell{word(in.JobID(j)), word("added"), {}, {}, {}})
	}
	for _, j := range moves.Begun {
		rows = append(rows, []cell{word(in.JobID(j)), word("begun"), {}, {}, {}})
	}
	header := []string{
		"id", "change", labelled(shiftKeys[0], in.Labels.M1), labelled(shiftKeys[1], in.Labels.M2), shiftKeys[2],
	}
	return sheet{name: "Moves", header: header, rows: slices.Values(rows)}
}
