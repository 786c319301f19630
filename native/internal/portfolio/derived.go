package portfolio

import (
	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/native/internal/subsolver"
)

// series is derived problems that are searched one after another.
type series interface {
	// next returns the portfolio of the next problem, or nil if there is none.
	next() *portfolio
	// pays reports whether the search of the present problem should go on.
	pays(*portfolio) bool
}

// nested is a subsolver that searches a series. Whatever it finds gets to the parent by the
// rules of each [incumbent.Derived], so a series only has to choose the problems.
type nested struct {
	series  series
	present *portfolio // or nil
	ended   bool
}

// derive returns the portfolio of a derived problem, within a member's memory.
func (p *portfolio) derive(m *member, d incumbent.Derived, settings Settings) *portfolio {
	settings.memory = m.bytes
	return newPortfolio(d.Instance, d.Mode, p.best.Derive(d, m.name), settings)
}

func (n *nested) Run(budget *subsolver.Budget) {
	const setUpWork = 1000 // of a model, for each job, downtime and delivery
	for work := int64(0); !n.ended && budget.Spend(work); {
		work = 0
		switch {
		case n.present == nil:
			if n.begin(); !n.ended && n.present.model != nil {
				in := &n.present.Instance
				work = setUpWork * int64(len(in.Jobs)+len(in.Constraints.Downtime)+len(in.Constraints.Deliveries))
			}
		case n.series.pays(n.present) && n.present.ready():
			n.present.step(budget)
		default:
			n.Close()
		}
	}
}

func (n *nested) begin() {
	n.present = n.series.next()
	n.ended = n.present == nil
}

func (n *nested) Ready() bool { return !n.ended }

func (n *nested) Parallel() bool { return n.present != nil && n.present.settings.workers > 1 }

// Close ends the search of the present problem.
func (n *nested) Close() {
	if n.present != nil {
		n.present.close()
		n.present = nil
	}
}
