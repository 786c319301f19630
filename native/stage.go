package native

import (
	"context"
	"math"
	"slices"

	"example.com/f2rp/native/internal/exact"
	"example.com/f2rp/native/internal/local"
	"example.com/f2rp/native/internal/preempt"
	"example.com/f2rp/native/internal/preempt/anneal"
	"example.com/f2rp/native/internal/race"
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
	// pricerShare is high because the priced bound is most of the gap where it applies.
	pricerShare = 4
)

// runner is a part of the engine that works until its budget runs out.
type runner interface {
	Run(*race.Budget)
}

// stage is the search of one mode. Its parts take turns on the workers, and the
// annealers fill whatever workers another part leaves free.
type stage struct {
	race      *race.Race
	workers   int
	annealers []runner      // one for each worker that memory allows, or none
	shared    []*race.Task  // bounds that outlive the stage
	tree      *exact.Search // without preemption
	trees     []*race.Task  // with it

	spent, improvedAt int64 // work
}

func newStage(r *race.Race, options shop.Options, cooling int64, shared []*race.Task) *stage {
	s := &stage{race: r, workers: options.Workers, shared: shared}
	chains := min(options.Workers, max(1, int(options.MemoryLimit/(annealerBytes*int64(len(r.In.Jobs))))))
	for worker := 0; worker < chains && options.Method != shop.MethodBranchAndBound; worker++ {
		if r.Mode == shop.Preemptive {
			s.annealers = append(s.annealers, anneal.NewAnnealer(r, options.Seed, worker, cooling))
		} else {
			s.annealers = append(s.annealers, local.New(r, options.Seed, worker, cooling))
		}
	}
	switch {
	case options.Method == shop.MethodLocalSearch, options.Method == shop.MethodAll && len(r.In.Jobs) > exactJobs:
	case r.Mode == shop.Preemptive:
		s.trees = preempt.Searches(r, options.MemoryLimit)
	default:
		s.tree = exact.New(r, options.Workers, options.MemoryLimit)
	}
	return s
}

// run searches until the race is over, ctx ends, or the work is spent.
func (s *stage) run(ctx context.Context, work int64) {
	defer s.close()
	// Checking a schedule takes about this long, and any turn may end with one.
	shortestTurn := 2000 * int64(len(s.race.In.Jobs))
	for turn := int64(firstTurn); s.spent < work && ctx.Err() == nil && !s.race.Over(); turn = max(min(turn*3/2, longestTurn), shortestTurn) {
		spent, upper := s.spent, s.race.Upper()
		if s.round(ctx, turn*int64(s.workers)); s.spent == spent {
			return
		}
		if s.race.Upper() < upper {
			s.improvedAt = s.spent
		}
	}
}

func (s *stage) close() {
	if s.tree != nil {
		s.tree.Close()
	}
	for _, tree := range s.trees {
		tree.Close()
	}
}

// round gives every part its share of a turn.
func (s *stage) round(ctx context.Context, turn int64) {
	play := func(share float64, runners []runner) {
		work := int64(share * float64(turn))
		for group := range slices.Chunk(runners, s.workers) {
			budget := s.race.Budget(ctx, work)
			race.Together(len(group), func(i int) { group[i].Run(budget) })
			s.spent += work
		}
	}
	playTasks := func(share float64, tasks ...*race.Task) {
		var runners []runner
		for _, task := range tasks {
			if !task.Ended() {
				runners = append(runners, task)
			}
		}
		if free := s.workers - len(runners); len(runners) > 0 {
			play(share, append(runners, s.annealers[:max(0, min(free, len(s.annealers)))]...))
		}
	}
	switch {
	case s.tree == nil:
		playTasks(s.treeShare(), s.trees...)
	case s.tree.Wide() && !s.tree.Ended():
		play(s.treeShare(), []runner{s.tree})
	default:
		playTasks(s.treeShare(), s.tree.Task)
	}
	playTasks(0.5, s.shared...)
	if s.tree != nil && s.race.Final() {
		playTasks(pricerShare, s.tree.Pricer())
	}
	play(1, s.annealers)
}

// treeShare returns the work for the exact search, for each unit of annealing.
// A proof is near with few jobs, or when less than one job's time is in doubt:
// the instance is then decided at its two ends, which narrow passes settle.
func (s *stage) treeShare() float64 {
	const evenJobs, least, most = 30, 0.1, 16
	n, upper := float64(len(s.race.In.Jobs)), float64(s.race.Upper())
	share := math.Pow(evenJobs/n, 4)
	if s.race.Mode == shop.Preemptive {
		share /= 16
	}
	if upper-float64(s.race.Lower()) < 2*upper/n && s.tree != nil && s.tree.Narrow() {
		share = max(share, 4)
	}
	// The longer annealing has found nothing, the less likely it is to.
	stale := float64(s.spent-s.improvedAt) / float64(s.spent+1)
	return min(max(share, least)*(1+8*math.Pow(stale, 8)), most)
}
