package statespace

import (
	"math"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/plain/transition"
)

// phases bring deliveries into the relaxation. Phase k begins with step k of the supply, at time T[k],
// and has its larger pool. A path may go on to the next phase at any node, and does so at its time t[k].
//
// A schedule that ends no sooner than T[k] maps to a path with t[k] >= T[k] - slack. Before its first start from
// T[k] on, that path waits for T[k], while M2 goes on as in the schedule. A change of phase may thus run a part of an
// operation, to within the slack. If no job starts in a phase, the path puts off that change until the next.
//
// That constraint is dualised with m[k] >= 0, and the bound gains sum(m[k] * (T[k] - slack - t[k])).
// So time in phase k has the weight 1 - sum(m[i] for i > k). As sum(m) <= 1, no weight is negative,
// and a path whose times are rounded down, or that leaves out a time when all stands still, costs no more.
type phases struct {
	supply      constraint.Supply
	from        int64     // the problem's time at which that supply begins
	toBeat      int64     // the relaxation holds for the schedules that end sooner
	slack       int64     // of the present graph
	multipliers []float64 // by phase: m; that of the first is 0
	reached     int       // how many phases are known to begin before any schedule ends; the others have m = 0
}

// mostPhases is as many as pay. A table has all its buckets for each.
const mostPhases = 4

// weight is a fraction, in units of 2^-weightBits.
type weight int32

const weightBits, whole = 10, weight(1 << weightBits)

// of rounds down. No cost of an arc is above 2^17, so the product fits.
func (w weight) of(c cost) cost { return c * cost(w) >> weightBits }

// newPhases joins steps of the supply until few enough are left. A joined step comes at the earlier time.
func newPhases(supply constraint.Supply, from, toBeat int64) *phases {
	p := &phases{from: from, toBeat: toBeat}
	stride := (len(supply) + mostPhases - 1) / mostPhases
	for steps := range slices.Chunk(supply, stride) {
		joined := steps[0]
		joined.Units = steps[len(steps)-1].Units
		p.supply = append(p.supply, joined)
	}
	const together = 0.3 // a usual sum of the multipliers, to start from
	p.multipliers = slices.Repeat([]float64{together / float64(len(p.supply))}, len(p.supply))
	return p
}

// mostWithin returns the most that the phases add to the pool in a span of time.
func (p *phases) mostWithin(span int64) (most int64) {
	for k, step := range p.supply[1:] {
		most = max(most, p.supply.At(step.Time+span)-p.supply[k].Units)
	}
	return most
}

// earliest returns T[k] - slack.
func (p *phases) earliest(k int) int64 { return max(0, p.supply[k].Time-p.slack) }

// noteBound lets the phases that begin by a lower bound on the makespan have a multiplier.
func (p *phases) noteBound(lower int64) {
	for p.reached < len(p.supply) && p.supply[p.reached].Time <= max(0, lower-p.from) {
		p.reached++
	}
}

// round makes the multipliers valid and exact, and sets the weight of each phase.
func (p *phases) round(weights []weight) {
	left := whole
	for k := len(weights) - 1; k >= 0; k-- {
		var m weight
		if k > 0 && k < p.reached && p.multipliers[k] > 0 { // and so is no NaN
			m = min(left, weight(math.Round(min(1, p.multipliers[k])*float64(whole))))
		}
		weights[k], left = left, left-m
		p.multipliers[k] = float64(m) / float64(whole)
	}
}

// phaseAt returns the phase of a time, and what the later phases add to the cost from then on:
// sum(m[k] * (earliest(k) - time)), rounded down. Both count time as the problem does.
func (t *Table) phaseAt(time int64) (phase int, added int64) {
	const latest = 1 << 35 // so that the product fits; an earlier time only weakens the bound
	time -= t.phases.from
	for phase = len(t.weights) - 1; phase > 0 && t.phases.supply[phase].Time > time; phase-- {
		m := t.weights[phase] - t.weights[phase-1]
		added += min(latest, (t.phases.earliest(phase)-time)>>t.down) << t.up * int64(m) >> weightBits
	}
	return phase, added
}

// changeStep returns the steps in which a change of phase runs a job of a class: at most 16, of whole ticks.
func (g *graph) changeStep(class transition.ClassIndex) int64 {
	return g.tick[class] * (1 + g.Classes[class].Q/(16*g.tick[class]))
}

// slack is the most by which a path may change its phase too soon: a step, and the tick that it may have rounded off.
// Without partial changes it is a whole operation.
func (g *graph) slack() (slack int64) {
	if !g.partial {
		return g.Classes[len(g.Classes)-1].Q
	}
	for class, tick := range g.tick {
		slack = max(slack, g.changeStep(transition.ClassIndex(class))+tick-2)
	}
	return slack
}

// addChanges adds the arcs to the next phase. The first takes no time, and the others run a part of one job on M2.
// They are of use only if another job could start beside that.
func (b *builder) addChanges(from *transition.MachineState) {
	if b.arcs = append(b.arcs, b.arcTo(from)); !b.partial {
		return
	}
	run := func(to *transition.MachineState) {
		tick, step := b.tick[to.Running], b.changeStep(to.Running)
		for to.Free1 = to.Free2 % tick; to.Free1 < to.Free2 && to.Level >= b.leastSize; to.Free1 += step {
			b.arcs = append(b.arcs, b.arcTo(to))
		}
	}
	if from.Running != transition.Idle {
		run(b.spare.Copy(from))
		return
	}
	for position, class := range from.Waiting {
		if b.MayRunNext(from.Waiting, position) {
			to := b.spare.Copy(from)
			to.Waiting = slices.Delete(to.Waiting, position, position+1)
			to.Running, to.Free2 = class, b.Classes[class].Q
			run(to)
		}
	}
}
