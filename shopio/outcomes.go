package shopio

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

const lateKey = "late_by"

var crewKeys = [2]string{"m1_crew", "m2_crew"}

// withCrews returns the machines that have several crews.
func withCrews(in shop.Instance) []constraint.Machine {
	return slices.DeleteFunc([]constraint.Machine{constraint.M1, constraint.M2}, func(m constraint.Machine) bool {
		return in.Constraints.Crews.On(m.Number()) == 1
	})
}

// outcomes are what a schedule says of each job beside its times: its crews, and how late
// it is. Only an instance with crews or late costs has them.
type outcomes struct {
	keys, headers []string // for programs, and for people
	of            func(j int) []cell
}

func outcomesOf(in shop.Instance, schedule shop.Schedule) (o outcomes) {
	machines, mayBeLate := withCrews(in), in.HasLateCosts()
	first, second := stageNames(in)
	for _, m := range machines {
		o.keys, o.headers = append(o.keys, crewKeys[m]), append(o.headers, [2]string{first, second}[m]+" crew")
	}
	if mayBeLate {
		o.keys, o.headers = append(o.keys, lateKey), append(o.headers, "Late by")
	}
	o.of = func(j int) (cells []cell) {
		for _, m := range machines {
			cells = append(cells, number(0, int64(*m.Crew(&schedule[j]))))
		}
		if mayBeLate {
			cells = append(cells, number(in.TimeScale, constraint.Tardiness(in, schedule, j)))
		}
		return cells
	}
	return o
}

// appendTo adds a job's outcomes to the last of its rows, and empty cells to any other.
func (o outcomes) appendTo(cells []cell, row pieceRow) []cell {
	if !row.isLast {
		return append(cells, make([]cell, len(o.keys))...)
	}
	return append(cells, o.of(row.job)...)
}
