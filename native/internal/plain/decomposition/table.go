package decomposition

import (
	"math"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/native/internal/plain/transition"
)

// Table holds each job's term of the bound at one set of multipliers. The bound is a
// sum over the jobs, so it also serves for those that a partial schedule has left.
type Table struct {
	jobs          []term // by job of the instance
	gains, losses axis
	total         float64

	// For a refit:
	in      paper.Instance
	weights []float64
}

// term is one job's part in the bound.
type term struct {
	net   float64      // p + q - max(values of its stars - its charge)
	stars [2]starBound // by machine
}

// starBound limits the value of one star.
type starBound struct {
	most      float64 // in all
	maxWeight float64 // for each unit of time
	endLoss   float64 // how far the job's maximum falls if this star is empty; infinite if it cannot be an end
}

func newTable(r *relaxation) *Table {
	t := &Table{gains: r.gains.clone(), losses: r.losses.clone(), total: r.total, in: r.in, weights: slices.Clone(r.weights)}
	for i := range r.jobs {
		j := &r.jobs[i]
		onM1, onM2 := &j.stars[constraint.M1], &j.stars[constraint.M2]
		t.jobs = append(t.jobs, term{
			net: float64(j.P+j.Q) - j.both.value - onM1.gap - onM2.gap,
			stars: [2]starBound{
				constraint.M1: boundOf(onM1, j.mayBeFirst, j.both.value-j.onlyM2.value),
				constraint.M2: boundOf(onM2, j.mayBeLast, j.both.value-j.onlyM1.value),
			},
		})
	}
	return t
}

func boundOf(s *star, mayBeEnd bool, endLoss float64) starBound {
	b := starBound{most: s.most(), endLoss: math.Inf(1)}
	if len(s.neighbours) > 0 {
		b.maxWeight = s.neighbours[0].weight
	}
	if mayBeEnd {
		b.endLoss = endLoss
	}
	return b
}

// View is a table in the terms of a model, of the instance or of its mirror.
type View struct {
	model         *transition.Model
	nets          []float64 // by job
	classes       []classBound
	lastLoss      float64 // the least endLoss of a star on M2
	gains, losses *axis
	total         float64
}

// classBound has the most for any job of a class.
type classBound struct {
	starBound       // on M2
	loss      int64 // alpha - beta
}

// View returns the table for a model of its instance, or of that instance's mirror.
func (t *Table) View(m *transition.Model, mirrored bool) *View {
	v := &View{
		model:    m,
		classes:  make([]classBound, len(m.Classes)),
		lastLoss: math.Inf(1),
		gains:    &t.gains,
		losses:   &t.losses,
		total:    t.total,
	}
	second := constraint.M2 // the machine of the instance that is the model's M2
	if mirrored {
		second = constraint.M1
		v.gains, v.losses = v.losses, v.gains
	}
	for j, original := range m.Original {
		onM2 := t.jobs[original].stars[second]
		v.nets = append(v.nets, t.jobs[original].net)
		v.lastLoss = min(v.lastLoss, onM2.endLoss)
		class := &v.classes[m.Jobs[j].Class]
		class.loss = max(class.loss, -m.Jobs[j].Gain())
		class.most = max(class.most, onM2.most)
		class.maxWeight = max(class.maxWeight, onM2.maxWeight)
	}
	return v
}

// Sums are a view's sums over the jobs that have not started.
type Sums struct {
	net           float64
	gains, losses int64
}

// SumsOf returns the sums over some jobs.
func (v *View) SumsOf(jobs []transition.JobIndex) (sums Sums) {
	for _, j := range jobs {
		gain := v.model.Jobs[j].Gain()
		sums = Sums{net: sums.net + v.nets[j], gains: sums.gains + max(0, gain), losses: sums.losses + max(0, -gain)}
	}
	return sums
}

// Without takes a job out of the sums.
func (v *View) Without(t Sums, j transition.JobIndex) Sums {
	gain := v.model.Jobs[j].Gain()
	return Sums{net: t.net - v.nets[j], gains: t.gains - max(0, gain), losses: t.losses - max(0, -gain)}
}

// TimeToGo bounds the time from a machine state to the end of any schedule of the unstarted
// jobs, of which there must be one. It returns the bound, and its value before rounding:
//
//	sum(net) - sum(mu over their intervals) + sum(work left on M2 - its star's value) + lastLoss
//
// Their losses cover the bottom of their axis. Their gains cover theirs from the settled pool up, or from V if that is more,
// so each loss so far moves them to units with a lower mu. But a job with a loss that is still under way must not count twice,
// as its demand includes that loss. So either its loss is left out, or it is no one's neighbour and its work is left out.
// The last star on M2 is empty, which adds lastLoss. That holds even if its job is
// waiting already, since a star's endLoss is at most its value.
func (v *View) TimeToGo(ms *transition.MachineState, unstarted Sums) (bound int64, exact float64) {
	toGo := unstarted.net + v.lastLoss - v.losses.upTo(unstarted.losses)
	var losses int64 // of the jobs under way
	var ofLosers float64
	underWay := func(class *classBound, work int64) {
		if class.loss > 0 {
			losses, ofLosers = losses+class.loss, ofLosers+class.uncounted(work)
		} else {
			toGo += class.uncounted(work)
		}
	}
	if ms.Running != transition.Idle {
		underWay(&v.classes[ms.Running], ms.Free2-ms.Free1)
	}
	for _, class := range ms.Waiting {
		underWay(&v.classes[class], v.model.Classes[class].Q)
	}
	settled := v.losses.from + unstarted.losses - unstarted.gains
	charge := v.gains.chargeFrom(settled, unstarted.gains)
	if losses > 0 {
		charge = min(charge, v.gains.chargeFrom(settled+losses, unstarted.gains)-ofLosers)
	}
	return roundUp(toGo-charge, v.total), toGo - charge
}

// uncounted returns work - min(maxWeight * work, most): some work on M2, less the most value of its star.
func (b *starBound) uncounted(work int64) float64 {
	counted := b.maxWeight * float64(work)
	if b.most < counted {
		counted = b.most
	}
	return float64(work) - counted
}
