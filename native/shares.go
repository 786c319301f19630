package native

import (
	"math"

	"example.com/f2rp/shop"
)

// A part's share is its work for each unit of annealing. These are from measurement.
const (
	partnersShare = 0.5
	coarseShare   = 6 // where a coarse instance applies, it is most of the gap
	// Meanwhile the provers of the given instance get one part in so many of their turns.
	overshadowedParts = 16

	// A Lagrangian bound is most of the gap where it leads, and of little use where it lags.
	leadingShare = 4
	laggingShare = 0.3

	// With evenJobs, the exact search begins with as much work as annealing.
	evenJobs = 30
)

// stricterWork returns the work of each worker on a stricter mode, out of that allowed
// in all, if the search goes on to the next mode afterwards.
//
// A permutation is only a quick start for two orders. But with many jobs, preemption
// gains little on a good schedule without it, so that gets most of the time.
func stricterWork(jobs int, next shop.Mode, allowed int64) int64 {
	share, perPair := 0.2, 50_000.0
	if next == shop.Preemptive {
		share, perPair = min(max(float64(jobs-10)/60, 0.15), 0.7), 2_000_000
	}
	return int64(min(share*float64(allowed), perPair*float64(jobs)*float64(jobs)))
}

// lagrangian is a bound that rises as its prices settle.
type lagrangian interface {
	Reached() (bound int64, fitted bool)
}

// boundShare returns the share of a bound. It lags if it is further below the
// leading bound than an eighth of what that is below the makespan. With few jobs,
// its table also serves the exact search, so only the other table counts as a rival.
func (s *stage) boundShare(l lagrangian) float64 {
	lead := s.race.Lower()
	if len(s.race.In.Jobs) <= evenJobs && s.tree != nil && s.climber != nil {
		stars, _ := s.climber.Reached()
		priced, _ := s.tree.Pricer().Reached()
		lead = max(stars, priced)
	}
	reached, fitted := l.Reached()
	if fitted && lead-reached > (s.race.Upper()-lead)/8 || s.decidedAtTheEnds() {
		return laggingShare
	}
	// A better table repays its cost in the exact search, so it keeps up with that.
	return max(leadingShare, s.treeShare())
}

// pricesLead reports whether there is a priced table whose bound is about the best.
func (s *stage) pricesLead() bool {
	if s.tree == nil {
		return false
	}
	reached, fitted := s.tree.Pricer().Reached()
	return fitted && s.race.Lower()-reached < (s.race.Upper()-reached)/4
}

// decidedAtTheEnds reports whether less than two jobs' time is in doubt, and
// narrow passes are yet to be tried. They often settle that.
func (s *stage) decidedAtTheEnds() bool {
	n, upper := int64(len(s.race.In.Jobs)), s.race.Upper()
	return upper-s.race.Lower() < 2*upper/n && s.tree != nil && s.tree.Narrow()
}

// treeShare returns the share of the exact search. A proof is near with few jobs,
// or when the instance is decided at its ends.
func (s *stage) treeShare() float64 {
	const least, most = 0.1, 16
	n := float64(len(s.race.In.Jobs))
	share := math.Pow(evenJobs/n, 4)
	if s.decidedAtTheEnds() {
		share = max(share, 4)
	}
	if s.pricesLead() {
		share = max(share, 1.5) // narrow passes then find better schedules than annealing does
	}
	// The longer annealing has found nothing, the less likely it is to.
	const thoroughPerPair = 500_000 // the work of an annealing that misses little
	fruitless := float64(s.spent - s.improvedAt)
	stale := 8*math.Pow(fruitless/float64(s.spent+1), 8) + fruitless/(thoroughPerPair*n*n)
	return min(max(share, least)*(1+stale), most)
}
