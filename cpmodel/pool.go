package cpmodel

import "example.com/f2rp/cpmodel/internal/satpb"

// poolIsReservoir counts from zero, as a reservoir does, down to -V at most.
func (m *model) poolIsReservoir() {
	pool := &satpb.Reservoir{MinLevel: -m.pool}
	change := func(time term, amount int64) {
		if amount != 0 {
			pool.TimeExprs = append(pool.TimeExprs, time.expression())
			pool.LevelChanges = append(pool.LevelChanges, constant(amount).expression())
		}
	}
	for j, t := range m.tasks {
		change(m.operations[j][0].start, -t.Alpha)
		change(m.operations[j][1].end, t.Beta)
		pool.MaxLevel += t.Beta
	}
	for _, delivery := range m.deliveries {
		change(m.firstTick(delivery.Time), delivery.Amount)
		pool.MaxLevel += delivery.Amount
	}
	m.add(&satpb.Constraint{Kind: &satpb.Constraint_Reservoir{Reservoir: pool}})
}

// poolIsCumulative has room for V and every gain. A job borrows the lesser of
// alpha and beta while it runs. A loss stays out from its start to beyond the
// horizon, and a gain is withheld from time zero until its job ends. A delivery is
// a gain that is withheld until it comes.
func (m *model) poolIsCumulative() {
	pool := &satpb.Cumulative{}
	hold := func(from, to term, least, amount int64) {
		if amount > 0 {
			size := m.integer("", least, m.horizon+1, to.in(m.hinted)-from.in(m.hinted))
			pool.Intervals = append(pool.Intervals, m.interval(from, size, to))
			pool.Demands = append(pool.Demands, constant(amount).expression())
		}
	}
	for j, t := range m.tasks {
		first, second := m.operations[j][0], m.operations[j][1]
		work := first.length + second.length
		hold(first.start, second.end, work, min(t.Alpha, t.Beta))
		hold(first.start, constant(m.horizon+1), work, t.Alpha-t.Beta)
		hold(constant(0), second.end, work, t.Beta-t.Alpha)
	}
	for _, delivery := range m.deliveries {
		arrival := m.firstTick(delivery.Time)
		pool.Intervals = append(pool.Intervals, m.interval(constant(0), arrival, arrival))
		pool.Demands = append(pool.Demands, constant(delivery.Amount).expression())
	}
	pool.Capacity = constant(m.room).expression()
	m.add(&satpb.Constraint{Kind: &satpb.Constraint_Cumulative{Cumulative: pool}})
}
