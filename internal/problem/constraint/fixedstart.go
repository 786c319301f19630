package constraint

import (
	"fmt"

	"example.com/f2rp/shop"
)

// fixedStart is the kind by which a job starts on a machine at exactly one time.
func fixedStart(m Machine) *Kind {
	key := m.StartKey()
	state := func(w *Words, verb string, j int) string {
		return fmt.Sprintf("%s on %s %s", verb, w.Machine(m), w.AtStart(FixedOrNow(w.Instance, j, m)))
	}
	return jobTime(Absent, Kind{
		Key: key, Set: FixedStart, field: [2]string{"M1Start", "M2Start"}[m],
		Time:    func(job *shop.JobConstraints) *int64 { return *m.FixedStart(job) },
		SetTime: func(job *shop.JobConstraints, time int64) { *m.FixedStart(job) = &time },
		checkOperation: func(c *checker, j int, on Machine) {
			if start, fixed := c.pieces(j, m)[0].Start, *m.FixedStart(&c.Jobs[j]); on == m && fixed != nil && start != *fixed {
				c.report(Fault{Rule: key, Job: j, Machine: m, Time: start, Amount: max(start-*fixed, *fixed-start)})
			}
		},
		Breach: func(w *Words, f Fault) string {
			return fmt.Sprintf("starts on %s %s, but is fixed to start %s",
				w.Machine(m), w.AtStart(f.Time), w.AtStart(FixedOrNow(w.Instance, f.Job, m)))
		},
		Demand: func(w *Words, e shop.Constraint) string { return w.Job(e.Job) + " " + state(w, "starts", e.Job) },
		Clause: func(w *Words, e shop.Constraint) string {
			if IsPast(w.Instance, e) {
				return state(w, "began", e.Job)
			}
			return state(w, "is fixed to start", e.Job)
		},
		Remedy: func(w *Words, e shop.Constraint) string { return fmt.Sprintf("change the %s of %s", key, w.Job(e.Job)) },
	})
}

// StartEntry names the fixed start of job j on a machine.
func StartEntry(j int, m Machine) shop.Constraint { return shop.Constraint{Key: m.StartKey(), Job: j} }

// MachineOf is the reverse of [StartEntry]. It reports false for an entry of another kind.
func MachineOf(e shop.Constraint) (Machine, bool) {
	if e.Key == shop.RuleM1Start {
		return M1, true
	}
	return M2, e.Key == shop.RuleM2Start
}

// IsPast reports whether an entry is a start that is fixed before now.
func IsPast(in shop.Instance, e shop.Constraint) bool {
	m, isStart := MachineOf(e)
	return isStart && FixedOrNow(in, e.Job, m) < in.Constraints.Now
}

// Fixed returns the fixed start of job j on a machine, or nil.
func Fixed(in shop.Instance, j int, machine Machine) *int64 {
	if len(in.Constraints.Jobs) == 0 {
		return nil
	}
	return *machine.FixedStart(&in.Constraints.Jobs[j])
}

// FixedOrNow returns the fixed start of job j on a machine, or else now.
func FixedOrNow(in shop.Instance, j int, machine Machine) int64 {
	if fixed := Fixed(in, j, machine); fixed != nil {
		return *fixed
	}
	return in.Constraints.Now
}
