package decomposition

import (
	"math"
	"slices"

	"example.com/f2rp/native/internal/plain/transition"
)

// Table is what each job's stars count at one set of weights and tolls. The bound
// is a sum over the jobs, so it also holds for those that a search has left.
type Table struct {
	jobs          []account // by job of the instance
	gains, losses road
	total         float64
}

// account is one job's part in the bound.
type account struct {
	net           float64 // its work, less what its stars count, plus its toll
	first, second ceiling
}

// ceiling limits what one star counts.
type ceiling struct {
	most     float64 // in all
	heaviest float64 // for each unit of time
	alone    float64 // what the job loses if this star is an end; infinite if it cannot be
}

func newTable(r *relaxation) *Table {
	t := &Table{gains: r.gains.clone(), losses: r.losses.clone(), total: r.total}
	for i := range r.jobs {
		j := &r.jobs[i]
		t.jobs = append(t.jobs, account{
			net:    float64(j.P+j.Q) - j.both.worth - j.first.doubt - j.second.doubt,
			first:  ceilingOf(&j.first, j.opens, j.both.worth-j.onlySecond.worth),
			second: ceilingOf(&j.second, j.closes, j.both.worth-j.onlyFirst.worth),
		})
	}
	return t
}

func ceilingOf(s *star, mayBeEnd bool, alone float64) ceiling {
	c := ceiling{most: s.most(), alone: math.Inf(1)}
	if len(s.partners) > 0 {
		c.heaviest = s.partners[0].weight
	}
	if mayBeEnd {
		c.alone = alone
	}
	return c
}

func (r *road) clone() road {
	clone := *r
	clone.tolls = slices.Clone(r.tolls)
	clone.before = slices.Clone(r.before)
	return clone
}

// View is a table in the terms of a model, of the instance or of its mirror.
type View struct {
	model         *transition.Model
	nets          []float64 // by job
	classes       []ceiling // of the stars on M2: the most for any job of the class
	closing       float64   // the least that the last star on M2 loses by being alone
	gains, losses *road
	total         float64
}

// View returns the table for a model of its instance, or of that instance's mirror.
func (t *Table) View(m *transition.Model, mirrored bool) *View {
	v := &View{
		model:   m,
		classes: make([]ceiling, len(m.Classes)),
		closing: math.Inf(1),
		gains:   &t.gains,
		losses:  &t.losses,
		total:   t.total,
	}
	if mirrored {
		v.gains, v.losses = v.losses, v.gains
	}
	for j, original := range m.Original {
		a := t.jobs[original]
		onM2 := a.second
		if mirrored {
			onM2 = a.first
		}
		v.nets = append(v.nets, a.net)
		v.closing = min(v.closing, onM2.alone)
		class := &v.classes[m.Jobs[j].Class]
		class.most = max(class.most, onM2.most)
		class.heaviest = max(class.heaviest, onM2.heaviest)
	}
	return v
}

// Tally is all that a view needs to know of the jobs that have not started.
type Tally struct {
	net           float64
	gains, losses int64
}

// With returns a tally with one more job.
func (v *View) With(t Tally, j transition.JobIndex) Tally {
	gain := v.model.Jobs[j].Gain()
	return Tally{net: t.net + v.nets[j], gains: t.gains + max(0, gain), losses: t.losses + max(0, -gain)}
}

// Without returns a tally with one job fewer.
func (v *View) Without(t Tally, j transition.JobIndex) Tally {
	gain := v.model.Jobs[j].Gain()
	return Tally{net: t.net - v.nets[j], gains: t.gains - max(0, gain), losses: t.losses - max(0, -gain)}
}

// Rest returns the least time from the moment of a floor to the end of any schedule
// of the unstarted jobs, of which there must be one: as a bound, and before it is rounded.
//
// Their gains cover the top of their road, if the started jobs are taken to have
// gained already, which only raises their marks. Their losses cover the bottom of
// theirs. The work under way is added, less the most that its stars can count.
// The last star on M2 is alone, which adds closing. That is so even if its job is
// waiting already, since a star loses no more by being alone than it can count.
func (v *View) Rest(f *transition.Floor, unstarted Tally) (bound int64, exact float64) {
	rest := unstarted.net + v.closing
	rest -= v.gains.upTo(v.gains.length) - v.gains.upTo(v.gains.length-unstarted.gains)
	rest -= v.losses.upTo(unstarted.losses)
	if f.Running != transition.Idle {
		rest += v.classes[f.Running].uncounted(f.Free2 - f.Free1)
	}
	for _, class := range f.Waiting {
		rest += v.classes[class].uncounted(v.model.Classes[class].Q)
	}
	return roundUp(rest, v.total), rest
}

// uncounted returns how much of some work on M2 its star cannot count.
func (c *ceiling) uncounted(work int64) float64 {
	counted := c.heaviest * float64(work)
	if c.most < counted {
		counted = c.most
	}
	return float64(work) - counted
}
