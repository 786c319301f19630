package native

import (
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/native/internal/plain/decomposition"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// partnerTrials is how long the partners bound climbs.
const partnerTrials = 20_000

// bounders raise the bound of the mode that was asked for, through all of its
// stages. Either is nil where it does not apply.
type bounders struct {
	partners *subsolver.Task
	climber  *decomposition.Climber
}

func newBounders(r *subsolver.Race, options shop.Options) bounders {
	var b bounders
	if options.Method == shop.MethodLocalSearch {
		return b
	}
	if r.Mode != shop.Preemptive {
		b.partners = subsolver.NewTask(func(task *subsolver.Task) { climbPartners(r, task) })
	}
	if len(r.In.Jobs) <= decomposition.MaxJobs {
		b.climber = decomposition.New(r)
	}
	return b
}

func (b bounders) close() {
	if b.partners != nil {
		b.partners.Close()
	}
	if b.climber != nil {
		b.climber.Close()
	}
}

// climbPartners climbs the bound of that name, on the instance and its mirror.
func climbPartners(r *subsolver.Race, task *subsolver.Task) {
	sides := [2]*bound.Partners{bound.NewPartners(r.In), bound.NewPartners(r.In.Mirror())}
	for trial := 0; trial < partnerTrials && task.Spend(sides[trial%2].Work()); trial++ {
		if value := sides[trial%2].Try(); value > r.Lower() {
			r.Raise(value, "partners bound")
		}
	}
}
