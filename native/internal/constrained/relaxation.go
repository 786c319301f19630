package constrained

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/shop"
)

// Relaxation returns the work that is left at the time from, as an instance without constraints
// and with the useful supply there at once. The model must be that of a [Residual]. In each
// mode, a schedule with makespan < toBeat has
//
//	makespan >= from + the optimum of the relaxation.
//
// From is now, or the least head if that is later. What began before now ran
// unbroken until then, and has taken its alpha, so only its remainder is left.
func (m *Model) Relaxation(toBeat int64) (left paper.Instance, from int64) {
	left = paper.Instance{InitialResource: m.UsefulSupply(toBeat), Jobs: make([]shop.Job, len(m.Jobs))}
	from = m.Horizon
	for j := range m.Jobs {
		job := &m.Jobs[j]
		remainder := func(machine constraint.Machine) int64 {
			done := max(0, m.Now-job.Fixed[machine])
			return max(0, job.Length[machine]-done)
		}
		left.Jobs[j] = shop.Job{P: remainder(constraint.M1), Q: remainder(constraint.M2), Alpha: job.Alpha, Beta: job.Beta}
		from = min(from, max(m.Now, job.Head[constraint.M1]))
	}
	return left, from
}
