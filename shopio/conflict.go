package shopio

import (
	"fmt"
	"io"
	"strconv"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// conflictFields are what names a constraint in a file, beside its key.
var conflictFields = [...]string{"job", "other", "index"}

// fieldsOf returns the conflictFields of a constraint. Those that its key does not have are empty.
func fieldsOf(in shop.Instance, c shop.Constraint) [len(conflictFields)]cell {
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
	return [...]cell{job, other, index}
}

func writeConflictJSON(w io.Writer, in shop.Instance, conflict shop.Conflict) {
	writeList(w, "conflict", len(conflict.Constraints), func(i int) string {
		c := conflict.Constraints[i]
		members := []member{{"key", quote(string(c.Key))}}
		for f, field := range fieldsOf(in, c) {
			if field.isNumber {
				members = append(members, member{conflictFields[f], field.text})
			} else if field.text != "" {
				members = append(members, member{conflictFields[f], quote(field.text)})
			}
		}
		return jsonObject(members)
	})
	fmt.Fprint(w, ",\n")
}

// conflictRows are rows of a summary. Each constraint has one, with its key as the value.
func conflictRows(in shop.Instance, conflict shop.Conflict) [][]cell {
	rows := [][]cell{
		{word("conflict_message"), prose(conflict.Message)},
		{word("conflict_minimal"), word(strconv.FormatBool(conflict.Minimal))},
	}
	for _, c := range conflict.Constraints {
		fields := fieldsOf(in, c)
		rows = append(rows, append([]cell{word("conflict"), word(string(c.Key))}, fields[:]...))
	}
	return rows
}
