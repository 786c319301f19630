package native

import (
	"context"
	"slices"

	plainannealing "example.com/f2rp/native/internal/plain/annealing"
	"example.com/f2rp/native/internal/plain/beam"
	"example.com/f2rp/native/internal/plain/bestfirst"
	"example.com/f2rp/native/internal/plain/preemptannealing"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const (
	// Turns grow from the first to the longest, in work for each worker.
	firstTurn   = 200_000
	longestTurn = 30_000_000
	// exactJobs is the most jobs for which an exact search runs unasked. Even its
	// narrowest pass takes n^2 steps.
	exactJobs = 20_000
	// annealerBytes is the memory of an annealer for each job, with its garbage.
	annealerBytes = 400
)

// runner is a part of the engine that works until its budget runs out.
type runner interface {
	Run(*subsolver.Budget)
}

// stage is the search of one mode. Its parts take turns on the workers, and the
// annealers fill whatever workers another part leaves free.
type stage struct {
	bounders // they outlive the stage

	race      *subsolver.Race
	workers   int
	annealers []runner          // one for each worker that memory allows, or none
	tree      *beam.Search      // without preemption
	trees     []*subsolver.Task // with it
	coarse    *coarseSearch     // may be nil
	pricing   bool              // the tree's pricer gets turns

	turn              int64 // the work of the next round, for each worker and unit of share
	spent, improvedAt int64 // work
}

func newStage(r *subsolver.Race, options shop.Options, cooling int64, shared bounders) *stage {
	s := &stage{bounders: shared, race: r, workers: options.Workers, turn: firstTurn, pricing: r.Final()}
	if options.Method != shop.MethodBranchAndBound {
		s.annealers = newAnnealers(r, options, cooling)
	}
	switch {
	case options.Method == shop.MethodLocalSearch:
	case options.Method == shop.MethodAll && len(r.In.Jobs) > exactJobs:
	case r.Mode == shop.Preemptive:
		s.trees = bestfirst.Searches(r, options.MemoryLimit)
	default:
		s.tree = beam.New(r, options.Workers, options.MemoryLimit, shared.climber)
	}
	return s
}

func newAnnealers(r *subsolver.Race, options shop.Options, cooling int64) []runner {
	affordable := int(options.MemoryLimit / 2 / (annealerBytes * int64(len(r.In.Jobs))))
	annealers := make([]runner, min(options.Workers, max(1, affordable)))
	for worker := range annealers {
		if r.Mode == shop.Preemptive {
			annealers[worker] = preemptannealing.NewAnnealer(r, options.Seed, worker, cooling)
		} else {
			annealers[worker] = plainannealing.New(r, options.Seed, worker, cooling)
		}
	}
	return annealers
}

// run searches until the race is over, ctx ends, no part can go on, or the stage
// has spent so much work in all.
func (s *stage) run(ctx context.Context, work int64) {
	// Checking a schedule takes about this long, and any turn may end with one.
	shortestTurn := 2000 * int64(len(s.race.In.Jobs))
	for s.spent < work && ctx.Err() == nil && !s.race.Over() {
		spent, upper := s.spent, s.race.Upper()
		s.round(ctx)
		if s.spent == spent {
			return
		}
		if s.race.Upper() < upper {
			s.improvedAt = s.spent
		}
		s.turn = max(min(s.turn*3/2, longestTurn), shortestTurn)
	}
}

// runWhileItPays is run for a stricter mode, which matters only for its schedules.
// A stage with prices ends early if it has long found none, and its prices promise none.
func (s *stage) runWhileItPays(ctx context.Context, work int64) {
	const looks = 4
	for look := int64(1); look <= looks; look++ {
		s.run(ctx, work/looks*look)
		if s.pricing && s.improvedAt < s.spent/2 && !s.pricesLead() {
			return
		}
	}
}

// whyStuck returns why no part could go on. Only an exact search alone gets there.
func (s *stage) whyStuck() shop.StopReason {
	if s.tree != nil && !s.tree.ShortOfMemory() {
		return shop.StoppedByWorkLimit
	}
	return shop.StoppedByMemoryLimit
}

func (s *stage) close() {
	if s.tree != nil {
		s.tree.Close()
	}
	for _, tree := range s.trees {
		tree.Close()
	}
	if s.coarse != nil {
		s.coarse.close()
	}
}

// round gives every part its share of a turn.
func (s *stage) round(ctx context.Context) {
	if s.coarse != nil && s.coarse.active() {
		s.coarse.play(ctx, s.workOf(coarseShare))
		s.spent += s.workOf(coarseShare)
		// While a simpler instance is open, the provers have little hope on this one.
		turn := s.turn
		s.turn /= overshadowedParts
		s.playProvers(ctx)
		s.turn = turn
	} else {
		s.playProvers(ctx)
	}
	s.play(ctx, 1, s.annealers)
}

// playProvers gives the exact search and the bounds their shares.
func (s *stage) playProvers(ctx context.Context) {
	if s.tree == nil {
		s.playTasks(ctx, s.treeShare(), s.trees...)
	} else {
		s.playTree(ctx)
	}
	if s.partners != nil {
		s.playTasks(ctx, partnersShare, s.partners)
	}
	if s.climber != nil {
		s.playTasks(ctx, s.boundShare(s.climber), s.climber.Task)
	}
}

// playTree plays the exact search and its pricer. For as much as both of their
// shares allow, they work side by side.
func (s *stage) playTree(ctx context.Context) {
	pricer := s.tree.Pricer()
	treeShare, pricerShare := s.treeShare(), 0.0
	if s.pricing && !pricer.Ended() {
		pricerShare = s.boundShare(pricer)
	}
	if both := min(treeShare, pricerShare); both > 0 && s.workers > 1 && !s.tree.Ended() {
		s.tree.Spare(1)
		if s.tree.Wide() {
			s.play(ctx, both, []runner{s.tree, pricer})
		} else {
			s.playTasks(ctx, both, s.tree.Task, pricer.Task)
		}
		s.tree.Spare(0)
		treeShare -= both
		pricerShare -= both
	}
	if s.tree.Wide() && !s.tree.Ended() {
		s.play(ctx, treeShare, []runner{s.tree})
	} else {
		s.playTasks(ctx, treeShare, s.tree.Task)
	}
	s.playTasks(ctx, pricerShare, pricer.Task)
}

func (s *stage) workOf(share float64) int64 { return int64(share * float64(s.turn*int64(s.workers))) }

// play lets runners work side by side, as many at once as there are workers.
func (s *stage) play(ctx context.Context, share float64, runners []runner) {
	if share == 0 {
		return
	}
	for group := range slices.Chunk(runners, s.workers) {
		budget := s.race.Budget(ctx, s.workOf(share))
		subsolver.Together(len(group), func(i int) { group[i].Run(budget) })
		s.spent += s.workOf(share)
	}
}

// playTasks plays the tasks that have not ended, with annealers on the free workers.
func (s *stage) playTasks(ctx context.Context, share float64, tasks ...*subsolver.Task) {
	var runners []runner
	for _, task := range tasks {
		if !task.Ended() {
			runners = append(runners, task)
		}
	}
	if len(runners) > 0 {
		free := max(0, s.workers-len(runners))
		s.play(ctx, share, append(runners, s.annealers[:min(free, len(s.annealers))]...))
	}
}
