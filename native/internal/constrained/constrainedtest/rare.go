package constrainedtest

import (
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

// rarePlans returns instances that need a safeguard which random ones seldom do.
func rarePlans() []shop.Instance {
	// The second job comes after the first, which needs its gain. Both run at time zero.
	instants := oracle.Build("instants", 0, [][4]int64{{0, 0, 5, 5}, {0, 0, 0, 5}})
	instants.Constraints.Jobs = []shop.JobConstraints{{}, {After: []int{0}}}

	// Only the second job waits for the delivery. It equals half of the first,
	// but in floating point 14/50 * 25 is more than 7.
	rounded := oracle.Build("rounded", 50, [][4]int64{{14, 0, 50, 0}, {7, 0, 25, 0}})
	rounded.Constraints.Deliveries = []shop.Delivery{{Time: 14, Amount: 25}}

	// V covers the loss exactly, so nothing waits for the delivery.
	covered := oracle.Build("covered", 1, [][4]int64{{1, 1, 1, 0}})
	covered.Constraints.Deliveries = []shop.Delivery{{Time: 9, Amount: 1}}

	// The work that waits for the delivery runs on both sides of some downtime.
	split := oracle.Build("split", 0, [][4]int64{{2, 0, 1, 0}, {2, 0, 1, 0}})
	split.Constraints.Deliveries = []shop.Delivery{{Time: 1, Amount: 2}}
	split.Constraints.Downtime = []shop.Downtime{{Machine: 1, Start: 3, End: 4}}

	// The first job could end early, but its loss must wait until the second has run.
	patient := oracle.Build("patient", 0, [][4]int64{{1, 1, 1, 0}, {1, 1, 2, 2}})
	patient.Constraints.Deliveries = []shop.Delivery{{Time: 1, Amount: 2}}
	patient.Constraints.Jobs = []shop.JobConstraints{{}, {Release: 5}}

	// A start that is fixed at now is not past, so it must still follow its predecessor.
	present := oracle.Build("present", 0, [][4]int64{{1, 1, 0, 0}, {1, 1, 0, 0}})
	present.Constraints.Now = 2
	present.Constraints.Jobs = []shop.JobConstraints{{}, {After: []int{0}, M1Start: new(int64(2))}}

	// M2 must leave the first job waiting, and idle until the second is ready.
	idle := oracle.Build("idle", 0, [][4]int64{{1, 3, 0, 0}, {1, 1, 0, 0}})
	idle.Constraints.Jobs = []shop.JobConstraints{{M1Start: new(int64(0))}, {Deadline: new(int64(3))}}

	// The optimum, 7, uses a delivery that no shorter schedule could. Without it, the jobs take 8.
	last := oracle.Build("last", 1, [][4]int64{{1, 3, 1, 1}, {1, 3, 1, 1}})
	last.Constraints.Deliveries = []shop.Delivery{{Time: 3, Amount: 1}}

	// In the paper's Figure 2 no permutation is optimal, so the relaxation's first schedule is not.
	passing := oracle.KnownValues()[1].Instance
	passing.Constraints.Now = 1

	return []shop.Instance{instants, rounded, covered, split, patient, present, idle, last, passing}
}
