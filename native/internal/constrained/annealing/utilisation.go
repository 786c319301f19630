package annealing

import (
	"math"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/constrained"
)

// utilisation judges the first jobs of a list by how they use M1, M2 and the pool. Their idle time is
//
//	progress(their state) - sum(worth of each).
type utilisation struct {
	model    *constrained.Model
	shares   [3]float64 // of M1, M2 and the pool in the progress of a state
	capacity float64
	worth    []float64 // by job, the progress that it makes if nothing is idle
	unit     float64   // the time that a job adds to the schedule
}

func utilisationOf(model *constrained.Model) utilisation {
	u := utilisation{model: model, capacity: float64(model.Supply.Total())}
	for j := range model.Jobs {
		u.capacity += float64(max(0, model.Jobs[j].Gain())) * 0.7
	}
	loadsOf := func(job *constrained.Job) [3]float64 {
		p, q := float64(job.Length[constraint.M1]), float64(job.Length[constraint.M2])
		area := float64(max(job.Alpha, job.Beta)) * (p + q)
		return [3]float64{p / float64(model.Crews[constraint.M1]), q / float64(model.Crews[constraint.M2]), area / max(1, u.capacity)}
	}
	for j := range model.Jobs {
		for i, load := range loadsOf(&model.Jobs[j]) {
			u.shares[i] += load
		}
	}
	busiest, sum := max(1, slices.Max(u.shares[:])), 1e-9
	u.unit = max(1, busiest/float64(len(model.Jobs)))
	for i, load := range u.shares {
		u.shares[i] = math.Pow(load/busiest, 4)
		sum += u.shares[i]
	}
	for i := range u.shares {
		u.shares[i] /= sum
	}
	for j := range model.Jobs {
		loads := loadsOf(&model.Jobs[j])
		u.worth = append(u.worth, u.shares[0]*loads[0]+u.shares[1]*loads[1]+u.shares[2]*loads[2])
	}
	return u
}

// progress is how far in time a state has used up the crews and the pool, each by how busy it is overall.
func (u *utilisation) progress(s *shopState) float64 {
	var ahead [3]float64
	var toCome int64 // what the jobs under way will give back
	for _, m := range constraint.Machines {
		for _, free := range s.free[m] {
			ahead[m] += float64(max(0, free-s.time))
		}
	}
	for _, next := range s.returns {
		ahead[2] += float64(next.beta) * float64(max(0, next.time-s.time))
		toCome += next.beta
	}
	for _, w := range s.waiting {
		job := &u.model.Jobs[w.job]
		left := float64(max(w.ready, s.free[constraint.M2][0], s.time) - s.time + job.Length[constraint.M2])
		ahead[1], ahead[2] = ahead[1]+left, ahead[2]+float64(job.Beta)*left
		toCome += job.Beta
	}
	height := min(u.capacity, float64(max(1, u.model.Supply.Total()-s.owed+toCome)))
	return float64(s.time) + u.shares[0]*ahead[0]/float64(u.model.Crews[0]) + u.shares[1]*ahead[1]/float64(u.model.Crews[1]) + u.shares[2]*ahead[2]/max(1, height)
}
