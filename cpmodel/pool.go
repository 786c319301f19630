package cpmodel

import "example.com/f2rp/cpmodel/internal/satpb"

// poolIsReservoir counts from zero, as a reservoir does, so its level must stay at -V or above.
func (m *model) poolIsReservoir() {
	pool := &satpb.Reservoir{MinLevel: -m.pool}
	change := func(time term, amount int64) {
		if amount != 0 {
			pool.TimeExprs = append(pool.TimeExprs, time.expression())
			pool.LevelChanges = append(pool.LevelChanges, constant(amount).expression())
			pool.MaxLevel += max(0, amount)
		}
	}
	for j, t := range m.tasks {
		change(m.start(j), -t.Alpha)
		change(m.end(j), t.Beta)
	}
	for _, delivery := range m.deliveries {
		change(m.firstTick(delivery.Time), delivery.Amount)
	}
	m.add(&satpb.Constraint{Kind: &satpb.Constraint_Reservoir{Reservoir: pool}})
}

// poolIsCumulative is a renewable resource of the total capacity, with these demands:
//
//	min(alpha, beta)      from S1(j) to C2(j)
//	a loss, alpha - beta  from S1(j) to beyond the horizon
//	a gain, beta - alpha  from 0 to C2(j)
//	a delivery            from 0 to its time
func (m *model) poolIsCumulative() {
	pool := &satpb.Cumulative{Capacity: constant(m.capacity).expression()}
	demand := func(interval int32, amount int64) {
		pool.Intervals = append(pool.Intervals, interval)
		pool.Demands = append(pool.Demands, constant(amount).expression())
	}
	for j, t := range m.tasks {
		work := m.operations[j][m1].length + m.operations[j][m2].length
		hold := func(from, to term, amount int64) {
			if amount > 0 {
				size := m.integer("", work, m.horizon+1, to.in(m.hinted)-from.in(m.hinted))
				demand(m.interval(from, size, to), amount)
			}
		}
		hold(m.start(j), m.end(j), min(t.Alpha, t.Beta))
		hold(m.start(j), constant(m.horizon+1), t.Alpha-t.Beta)
		hold(constant(0), m.end(j), t.Beta-t.Alpha)
	}
	for _, delivery := range m.deliveries {
		arrival := m.firstTick(delivery.Time)
		demand(m.interval(constant(0), arrival, arrival), delivery.Amount)
	}
	m.add(&satpb.Constraint{Kind: &satpb.Constraint_Cumulative{Cumulative: pool}})
}
