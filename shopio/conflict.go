package shopio

import (
	"io"
	"slices"
	"strconv"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// conflictFields name a constraint in a file.
var conflictFields = []string{"key", "job", "other", "index"}

// fieldsOf returns the conflictFields of a constraint. Those that its key does not have are empty.
func fieldsOf(in shop.Instance, c shop.Constraint) []cell {
	var job, other, index cell
	switch kind := constraint.KindOf(c.Key); {
	case kind == nil:
	case kind.HasIndex:
		index = decimal(strconv.Itoa(c.Index + 1))
	case kind.HasOther:
		job, other = word(in.JobID(c.Job)), word(in.JobID(c.Other))
	case kind.OfJob:
		job = word(in.JobID(c.Job))
	}
	return []cell{word(string(c.Key)), job, other, index}
}

func writeConflictJSON(w io.Writer, in shop.Instance, conflict *shop.Conflict) {
	if conflict != nil {
		writeList(w, "conflict", len(conflict.Constraints), func(i int) string { return constraintJSON(in, conflict.Constraints[i]) })
	}
}

func constraintJSON(in shop.Instance, c shop.Constraint) string {
	return jsonObject(slices.DeleteFunc(membersOf(conflictFields, fieldsOf(in, c)), func(m member) bool { return m.value == `""` }))
}

// conflictHead is what a conflict has beside its list, as keys and values.
func conflictHead(in shop.Instance, conflict shop.Conflict) [][]cell {
	rows := [][]cell{
		{word("conflict_message"), prose(conflict.Message)},
		{word("conflict_minimal"), word(strconv.FormatBool(conflict.Minimal))},
	}
	if conflict.ExtraResource > 0 {
		rows = append(rows, []cell{word("conflict_extra_resource"), number(in.ResourceScale, conflict.ExtraResource)})
	}
	return rows
}

// conflictRows are rows of a summary. Each constraint has one, with its key as the value.
func conflictRows(in shop.Instance, conflict *shop.Conflict) [][]cell {
	if conflict == nil {
		return nil
	}
	rows := conflictHead(in, *conflict)
	for _, c := range conflict.Constraints {
		rows = append(rows, append([]cell{word("conflict")}, fieldsOf(in, c)...))
	}
	return rows
}
