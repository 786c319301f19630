package anneal

import (
	"math"

	"example.com/f2rp/shop"
)

// In the last quenchShare of a cooling, the temperature falls on to quench * Cold. In fine
// units there is much to gain that is tiny beside a typical operation.
const quenchShare, quench = 0.1, 1e-4

// Cooling is a geometric fall of the temperature, in units of the cost.
type Cooling struct {
	Hot, Cold float64
	Work      int64
}

func (c Cooling) temperature(spent int64) float64 {
	progress := float64(spent) / float64(c.Work)
	if quenched := progress - (1 - quenchShare); quenched > 0 {
		return c.Cold * math.Pow(quench, quenched/quenchShare)
	}
	return c.Hot * math.Pow(c.Cold/c.Hot, progress/(1-quenchShare))
}

// Restarts is a series of coolings of a whole schedule, each twice as long as the one before.
type Restarts struct {
	last    Cooling
	longest int64
}

// NewRestarts returns coolings that take no more work than longest. Hot and cold are in
// mean lengths of an operation on the machine with less to do.
func NewRestarts(in shop.Instance, hot, cold float64, longest int64) Restarts {
	n := int64(len(in.Jobs))
	load1, load2 := in.Loads()
	unit := max(1, float64(min(load1, load2))) / float64(n)
	return Restarts{last: Cooling{Hot: hot * unit, Cold: cold * unit, Work: 1000 * n * n}, longest: max(1, longest)}
}

// Next returns the next cooling.
func (r *Restarts) Next() Cooling {
	r.last.Work = min(2*r.last.Work, r.longest)
	return r.last
}

// Penalty is the adaptive weight of a violated constraint in the cost. It lets a chain pass
// through infeasible solutions, and pushes it back the harder the longer it stays there.
type Penalty struct {
	Weight      float64
	Least, Most float64
	Factor      float64 // above 1
}

// Adapt raises the weight by its factor if the current solution is infeasible, and else lowers it.
func (p *Penalty) Adapt(infeasible bool) {
	if infeasible {
		p.Weight = min(p.Weight*p.Factor, p.Most)
	} else {
		p.Weight = max(p.Weight/p.Factor, p.Least)
	}
}
