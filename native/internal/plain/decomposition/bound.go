// Package decomposition is a Lagrangian bound on how long the two machines can work at
// the same time. It holds in every mode, and at any units.
//
// The makespan is at least all the work less that overlap. An operation and those
// that overlap it, its partners, are a star. Each unit of overlap lies in two
// stars, and a weight from 0 to 1 for each pair says how much of it counts for
// the one on M1. The rest counts for the one on M2. So the overlap is at most the
// sum over the stars of the most that each could count, if it chose its partners
// freely. That is so for any weights. Three facts limit the choice.
//
// Partners share the pool. Without preemption, those of an M1 operation are all
// under way when it starts, and those of an M2 operation when it ends. So their
// sizes fit in the capacity beside the job's own. With preemption each fits alone.
//
// Gains come late. A job's mark is V plus the gains of the jobs that have ended,
// up to its own. While it is under way the pool has had no more than that, so its
// size and its partners' alphas fit below its mark. The partners of an unbroken
// M1 operation end first, so their gains do too. The gains cover the road from V
// to the capacity once, so the tolls that the jobs pay for their stretches sum to
// the toll for the whole road, whatever the tolls. A star that chooses a high mark
// pays for it. Jobs with a loss have a road of their own, by the mirror (Lemma 2).
//
// The ends are alone. The first operation to end on M1 has no partner, and its
// alpha is at most V. The mirror says the same of the last to start on M2.
package decomposition

import (
	"math"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/shop"
)

// job is a job with its two stars.
type job struct {
	shop.Job
	size          int64
	first, second star // on M1 and on M2
	opens, closes bool // it may be the first on M1, the last on M2

	road    *road // nil if it has neither a gain nor a loss
	stretch int64 // the length of its gain or loss

	// The most that its stars count, less its toll:
	both, onlyFirst, onlySecond, neither option
}

// option is the best band for some of a job's stars.
type option struct {
	worth float64
	band  int
}

// relaxation is the bound at one set of weights and tolls.
type relaxation struct {
	jobs          []job
	preemptive    bool
	total         float64   // all the work
	weights       []float64 // by pair
	gains, losses road
	chooser       chooser

	opener, closer *job // the ends that lose least by being alone
}

// newRelaxation takes a feasible instance with at least one job.
func newRelaxation(in paper.Instance, mode shop.Mode) *relaxation {
	n := len(in.Jobs)
	capacity, final := bound.Capacity(in), in.FinalResource()
	r := &relaxation{
		jobs:       make([]job, n),
		preemptive: mode == shop.Preemptive,
		weights:    make([]float64, n*n),
		gains:      newRoad(in.InitialResource, capacity),
		losses:     newRoad(final, capacity),
		chooser:    chooser{outlooks: make([]outlook, n)},
	}
	for i, source := range in.Jobs {
		j := &r.jobs[i]
		*j = job{Job: source, size: bound.Size(source)}
		j.opens = j.Alpha <= in.InitialResource
		j.closes = j.Beta <= final
		r.total += float64(j.P + j.Q)

		room := capacity - j.size
		free := room
		if j.Beta != j.Alpha {
			j.road, j.stretch = &r.gains, j.Beta-j.Alpha
			if j.Beta < j.Alpha {
				j.road, j.stretch = &r.losses, j.Alpha-j.Beta
			}
			free = max(0, j.road.from+j.stretch-j.size)
		}
		b := newBands(free, room)
		j.first = star{length: float64(j.P), room: room, bands: b, best: make([]choice, b.count)}
		j.second = star{length: float64(j.Q), room: room, bands: b, best: make([]choice, b.count)}
	}
	for a := range r.jobs {
		for b := range r.jobs {
			r.introduce(a, b)
		}
	}
	return r
}

// introduce makes partners of job a on M1 and job b on M2, if they can overlap.
func (r *relaxation) introduce(a, b int) {
	onM1, onM2 := &r.jobs[a], &r.jobs[b]
	if a == b || onM2.size > onM1.first.room || onM1.P == 0 || onM2.Q == 0 {
		return
	}
	pair := pairIndex(a*len(r.jobs) + b)
	// Without preemption the job on M2 both starts and ends before the other.
	onM1.first.partners = append(onM1.first.partners, partner{
		pair:   pair,
		length: float64(min(onM1.P, onM2.Q)),
		size:   onM2.size,
		claim:  onM1.claimOf(onM2, !r.preemptive, false),
	})
	onM2.second.partners = append(onM2.second.partners, partner{
		pair:   pair,
		length: float64(min(onM1.P, onM2.Q)),
		size:   onM1.size,
		claim:  onM2.claimOf(onM1, false, !r.preemptive),
	})
}

// claimOf returns how much of a job's mark a partner takes. That is its alpha,
// and its gain too if it surely ends sooner. For a job with a loss it is the mirror.
func (j *job) claimOf(other *job, endsSooner, startsLater bool) int64 {
	switch {
	case j.Beta > j.Alpha && !endsSooner:
		return other.Alpha
	case j.Beta < j.Alpha && !startsLater:
		return other.Beta
	default:
		return other.size
	}
}

// longestEvaluation is the work after which the other stars of an evaluation must be quick.
const longestEvaluation = 100_000_000

// evaluate returns the bound. Each star tries at most patience sets of partners.
func (r *relaxation) evaluate(patience int) float64 {
	value := r.total - r.gains.upTo(r.gains.length) - r.losses.upTo(r.losses.length)
	for i := range r.jobs {
		j := &r.jobs[i]
		if r.chooser.work > longestEvaluation {
			patience = min(patience, quick)
		}
		for p := range j.first.partners {
			j.first.partners[p].weight = r.weights[j.first.partners[p].pair]
		}
		for p := range j.second.partners {
			j.second.partners[p].weight = 1 - r.weights[j.second.partners[p].pair]
		}
		r.choose(&j.first, patience)
		r.choose(&j.second, patience)
		j.chooseMarks()
		value -= j.both.worth + j.first.doubt + j.second.doubt
	}
	return value + r.chooseEnds()
}

func (r *relaxation) choose(s *star, patience int) {
	s.reset()
	if r.preemptive {
		r.chooser.oneAtATime(s)
	} else {
		r.chooser.allTogether(s, patience)
	}
	r.chooser.work += int64(50 + 12*len(s.partners) + 3*s.bands.count)
}

// mark returns the lowest mark with which a job's partners can be in a band.
func (j *job) mark(band int) int64 { return j.size + j.first.bands.least(band) }

// chooseMarks finds a job's options.
func (j *job) chooseMarks() {
	none := option{worth: math.Inf(-1)}
	j.both, j.onlyFirst, j.onlySecond, j.neither = none, none, none, none
	for band := range j.first.best {
		first, second := j.first.best[band].worth, j.second.best[band].worth
		if band > 0 && first == j.first.best[band-1].worth && second == j.second.best[band-1].worth {
			continue // the band below gives as much, for no more toll
		}
		var toll float64
		if j.road != nil {
			toll = j.road.toll(j.mark(band), j.stretch)
		}
		j.both.improve(first+second-toll, band)
		j.onlyFirst.improve(first-toll, band)
		j.onlySecond.improve(second-toll, band)
		j.neither.improve(-toll, band)
	}
}

func (o *option) improve(worth float64, band int) {
	if worth > o.worth {
		*o = option{worth: worth, band: band}
	}
}

// chooseEnds returns the least that the stars lose, because one on each machine
// has no partner. Both may belong to one job.
func (r *relaxation) chooseEnds() float64 {
	least := math.Inf(1)
	for a := range r.jobs {
		opener := &r.jobs[a]
		opening := opener.both.worth - opener.onlySecond.worth
		if !opener.opens || opening >= least {
			continue
		}
		for b := range r.jobs {
			closer := &r.jobs[b]
			lost := opening + closer.both.worth - closer.onlyFirst.worth
			if a == b {
				lost = opener.both.worth - opener.neither.worth
			}
			if closer.closes && lost < least {
				least = lost
				r.opener, r.closer = opener, closer
			}
		}
	}
	return least
}

// roundUp turns a value into a bound on a makespan. It first takes off a margin
// that is a hundred times what the rounding of floats can have added.
func roundUp(value, total float64) int64 {
	const margin = 1e-9
	return int64(math.Ceil(value - margin*total))
}
