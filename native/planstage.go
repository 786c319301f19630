package native

import (
	"context"
	"math"
	"slices"

	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/constrained/annealing"
	"example.com/f2rp/native/internal/constrained/chronological"
	"example.com/f2rp/native/internal/constrained/events"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// The shares of a turn, from measurement.
const (
	annealingShare  = 0.5
	polishShare     = 0.5
	relaxationShare = 1
	refuterShare    = 0.5
	risingShare     = 3 // of the exact search at least, while it raises the bound
	eventsShare     = 2
	// Polishing waits for so much work, until there is a schedule that is worth it.
	polishAfter = 500_000_000
)

// planStage is the search of an instance with constraints. Its parts take turns
// as those of a stage do.
type planStage struct {
	contest    *constrained.Contest
	workers    int
	annealers  []runner
	layers     *chronological.Search // each of these five may be nil
	polisher   *subsolver.Task
	events     *subsolver.Task
	refuter    *subsolver.Task
	relaxation *relaxation

	turn  int64
	spent int64
}

func newPlanStage(ctx context.Context, contest *constrained.Contest, options shop.Options) *planStage {
	n := len(contest.Jobs)
	s := &planStage{contest: contest, workers: options.Workers, turn: firstTurn}
	if options.Method != shop.MethodLocalSearch {
		s.relaxation = newRelaxation(ctx, contest, options)
		s.refuter = newRefuter(ctx, contest)
		if n <= chronological.MaxJobs {
			s.layers = chronological.New(contest, options.MemoryLimit/2)
		}
		if needsEvents(contest.Model) {
			s.events = events.New(contest, options.MemoryLimit/8)
		}
	}
	if options.Method != shop.MethodBranchAndBound {
		if n <= chronological.MaxJobs {
			s.polisher = chronological.NewPolisher(contest, options.Seed)
		}
		affordable := int(options.MemoryLimit / 2 / (annealerBytes * int64(n)))
		for worker := range min(options.Workers, max(1, affordable)) {
			annealer := annealing.New(contest, options.Seed, worker, allowedWork(options)/coolingParts)
			s.annealers = append(s.annealers, annealer)
		}
	}
	return s
}

// needsEvents reports whether the search by events can hold a model on which the layers prove nothing.
func needsEvents(m *constrained.Model) bool {
	return len(m.Jobs) <= events.MaxJobs && (m.Pauses() || m.Tangled())
}

// round gives every part its share of a turn, and reports whether any could go on.
func (s *planStage) round(ctx context.Context) bool {
	spent := s.spent
	if s.layers != nil && !s.layers.Ended() {
		s.play(ctx, s.layersShare(), s.layers)
	}
	if s.polisher != nil && s.contest.Found() && s.spent > polishAfter {
		s.play(ctx, polishShare, s.polisher)
	}
	if s.events != nil && !s.events.Ended() {
		s.play(ctx, eventsShare, s.events)
	}
	if s.refuter != nil && !s.refuter.Ended() {
		s.play(ctx, refuterShare, s.refuter)
	}
	if s.relaxation != nil && s.relaxation.promising() {
		s.play(ctx, relaxationShare, s.relaxation)
	}
	if len(s.annealers) > 0 && len(s.contest.Jobs) > 1 {
		s.play(ctx, annealingShare)
	}
	s.turn = max(min(s.turn*3/2, longestTurn), 2000*int64(len(s.contest.Jobs)))
	return s.spent > spent
}

// layersShare returns the share of the exact search. A proof is near with few jobs.
func (s *planStage) layersShare() float64 {
	const least, most, jobsForOne = 0.1, 16, 40
	share := math.Pow(jobsForOne/float64(len(s.contest.Jobs)), 4)
	if s.layers.Rising() {
		share = max(share, risingShare)
	}
	return min(max(share, least), most)
}

// play lets a part work, if one is given, with annealers on all other workers.
func (s *planStage) play(ctx context.Context, share float64, parts ...runner) {
	runners := slices.Concat(parts, s.annealers)
	runners = runners[:min(len(runners), s.workers)]
	work := int64(share * float64(s.turn*int64(s.workers)))
	budget := subsolver.NewBudget(ctx, work, s.contest.Over)
	subsolver.Together(len(runners), func(i int) { runners[i].Run(budget) })
	s.spent += work
}

// whyStuck returns why no part could go on. Only a search without annealing gets there.
func (s *planStage) whyStuck() shop.StopReason {
	if s.layers != nil && s.layers.ShortOfMemory() {
		return shop.StoppedByMemoryLimit
	}
	return shop.StoppedByWorkLimit
}

func (s *planStage) close() {
	if s.layers != nil {
		s.layers.Close()
	}
	for _, task := range []*subsolver.Task{s.polisher, s.events, s.refuter} {
		if task != nil {
			task.Close()
		}
	}
	if s.relaxation != nil {
		s.relaxation.close()
	}
}
