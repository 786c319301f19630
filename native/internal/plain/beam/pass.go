package beam

import (
	"math"
	"sync/atomic"

	"example.com/f2rp/native/internal/plain/decomposition"
	"example.com/f2rp/native/internal/plain/statespace"
	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/native/internal/subsolver"
)

// goal is what a pass minimises, among the schedules that beat the best known one.
type goal int

const (
	leastMakespan goal = iota
	leastIdleOnM1      // so far
	leastIdleOnM2
)

const (
	// unlimited is the width of a pass that drops no state for its rank.
	unlimited = math.MaxInt32
	maxShards = 256
	// reportWork is the work of a worker between looks at the budget.
	reportWork = 100_000
	// expanderBytes is the memory of a worker for each job.
	expanderBytes = 64
)

// pass is one sweep through the layers of a side.
//
// With a width, it keeps only that many states of each layer. Every better schedule
// that it misses goes through a state that it dropped. So the least bound of those
// is a lower bound, and if it drops none it is a proof.
//
// With unlimited width, a layer may outgrow memory. The pass then goes on from the
// part that it has, and comes back for the rest, which only merges less.
type pass struct {
	*side
	problem *subsolver.Problem
	task    *subsolver.Task
	limits  *limits
	goal    goal

	closings    *closings
	tables      func() (*statespace.Table, *decomposition.View) // returns the latest
	priced      *statespace.Table                               // may be nil
	stars       *decomposition.View                             // may be nil
	thinning    bool                                            // states that others cover are removed
	lazyOverlap bool                                            // the overlap bound waits until a state is expanded

	unlimited  bool
	shards     int
	shardWidth int
	ways       uint32 // the most steps that are listed for one job
	patience   int64  // the most work for one state
	memory     int64  // left for layers and their links

	expanders []*expander
	spare     *layer
	trail     [][]link // of the sealed layers, from the first with a job

	dropped   lowerBound // the least of all states that it has not followed up
	abandoned lowerBound // the least of those that memory had no room for
	peak      int64      // bytes in the largest layer
	splits    int        // how often it went on from a part of a layer
	busiest   int        // the most workers among which it has shared the states of a layer
}

func (s *Search) newPass(task *subsolver.Task, d *direction, g goal, width int) *pass {
	p := &pass{
		side:        d.side,
		problem:     s.problem,
		task:        task,
		limits:      &s.limits,
		goal:        g,
		closings:    &d.closings,
		thinning:    width >= s.limits.thinningWidth,
		tables:      func() (*statespace.Table, *decomposition.View) { return s.tablesFor(d) },
		lazyOverlap: width >= s.limits.parallelWidth,
		unlimited:   width == unlimited,
		shards:      1,
		ways:        uint32(max(s.limits.ways, width/4)),
		patience:    min(s.limits.patience, max(s.memory, s.limits.leastPatience)),
		memory:      s.memory,
		dropped:     noBound,
		abandoned:   noBound,
	}
	p.priced, p.stars = p.tables()
	workers := 1
	if width >= s.limits.parallelWidth && s.memory >= s.limits.shardMemory {
		workers = min(s.workers, 1+int(s.memory/int64(expanderBytes*len(d.Jobs))))
		for p.shards < maxShards && width/p.shards >= 2*s.limits.shardWidth {
			p.shards *= 2
		}
	}
	p.shardWidth = width / p.shards
	if p.unlimited {
		p.shardWidth = unlimited / 2
	}
	for range workers {
		p.expanders = append(p.expanders, newExpander(p))
	}
	return p
}

// root returns the sealed layer in which no job has started.
func (p *pass) root() *layer {
	root := newLayer(1)
	root.shards[0].add(&state{}, appendFloor(make(key, p.words), &transition.Floor{Running: transition.Idle}))
	root.seal()
	return root
}

// descend searches below a sealed layer, and returns false if the task was closed.
func (p *pass) descend(from *layer) bool {
	size := from.size()
	for position := 0; position < size; {
		next, ok := p.advance(from, &position)
		if !ok {
			return false
		}
		links := next.seal()
		taken := next.bytes() + int64(linkBytes*len(links))
		p.peak = max(p.peak, taken)
		if position == size {
			taken -= from.bytes()
			p.release(from)
		} else {
			p.splits++
		}
		if taken > p.memory+p.limits.overdraft {
			p.abandon(next)
			continue
		}
		if len(links) == 0 {
			continue
		}
		p.memory -= taken
		p.trail = append(p.trail, links)
		if !p.descend(next) {
			return false
		}
		p.trail[len(p.trail)-1] = nil
		p.trail = p.trail[:len(p.trail)-1]
		p.memory += taken
	}
	return true
}

// abandon drops a layer for which there is no room at all.
func (p *pass) abandon(l *layer) {
	for index := range stateIndex(l.size()) {
		st, _ := l.at(index)
		p.abandoned = min(p.abandoned, st.bound)
	}
	p.dropped = min(p.dropped, p.abandoned)
}

// release keeps a layer for its room, unless the pass counts every byte.
func (p *pass) release(l *layer) {
	if len(l.shards) == p.shards && !p.unlimited {
		p.spare = l
	} else {
		l.shards = nil
	}
}

func (p *pass) emptyLayer() *layer {
	l := p.spare
	if l == nil {
		return newLayer(p.shards)
	}
	p.spare = nil
	l.reset()
	return l
}

// advance returns the layer after from, or false if the task was closed. It expands
// the states from position on: all of them, unless the width is unlimited and a
// third of the memory fills up.
func (p *pass) advance(from *layer, position *int) (*layer, bool) {
	next := p.emptyLayer()
	p.priced, p.stars = p.tables()
	for _, e := range p.expanders {
		e.next = next
		e.survey.forget() // it has tallies of the tables before
	}
	room := p.memory / 3
	block := 1
	for full := false; *position < from.size() && !full; {
		if !p.unlimited {
			block = from.size()
		}
		work := p.expandBlock(from, position, block)
		p.offerBest()
		if !p.task.Spend(work) {
			return nil, false
		}
		if p.unlimited {
			// Blocks double, while there is room for four children of each job.
			left := room - next.bytes()
			full = left < 0
			block = int(min(2*int64(block), 1+left/int64(4*stateBytes*len(p.Jobs))))
		}
	}
	if !p.trimAll(next) {
		return nil, false
	}
	for i := range next.shards {
		p.dropped = min(p.dropped, next.shards[i].dropped)
	}
	for _, e := range p.expanders {
		p.dropped = min(p.dropped, e.dropped, e.skipped)
	}
	return next, true
}

// expandBlock expands up to count states from position on, or as many as the
// budget allows. It returns the work that is not yet counted.
func (p *pass) expandBlock(from *layer, position *int, count int) int64 {
	const chunks, longestChunk = 64, 32
	end := min(from.size(), *position+count)
	chunk := max(1, min(longestChunk, (end-*position)/chunks))
	p.busiest = max(p.busiest, p.workersFor(end-*position))
	first := *position
	work := p.share(position, end, chunk, func(e *expander, index int) {
		e.expand(from, stateIndex(index))
	})
	p.task.Count(int64(*position - first))
	return work
}

// trimAll trims each shard of a layer, and returns false if the task was closed.
func (p *pass) trimAll(l *layer) bool {
	for position := 0; position < len(l.shards); {
		work := p.share(&position, len(l.shards), 1, func(e *expander, i int) {
			e.upper = lowerBound(p.problem.Upper())
			e.trim(&l.shards[i])
		})
		if !p.task.Spend(work) {
			return false
		}
	}
	return true
}

// workersFor returns how many workers are worth waking for so many items.
func (p *pass) workersFor(items int) int {
	return min(len(p.expanders), p.task.Budget().Workers, 1+items/8)
}

// share lets the workers do the items from position up to end, a chunk at a time,
// until the budget runs out. It moves position past those that are done, and
// returns the work that is not yet counted.
func (p *pass) share(position *int, end, chunk int, do func(e *expander, item int)) int64 {
	budget := p.task.Budget()
	var cursor, uncounted atomic.Int64
	cursor.Store(int64(*position))
	subsolver.Together(p.workersFor(end-*position), func(worker int) {
		e := p.expanders[worker]
		for going := true; going; {
			last := int(cursor.Add(int64(chunk)))
			for item := last - chunk; item < min(last, end); item++ {
				do(e, item)
			}
			going = last < end
			if e.work > reportWork {
				going = budget.Spend(e.work) && going
				e.work = 0
			}
		}
		uncounted.Add(e.work)
		e.work = 0
	})
	*position = min(end, int(cursor.Load()))
	return uncounted.Load()
}

// offerBest hands over any complete schedule that the workers have reached.
func (p *pass) offerBest() {
	for _, e := range p.expanders {
		if e.best.makespan >= p.problem.Upper() {
			continue
		}
		chain := make([]link, len(p.Jobs))
		chain[len(chain)-1] = e.best.link
		for depth := len(chain) - 1; depth > 0; depth-- {
			chain[depth-1] = p.trail[depth-1][chain[depth].parent]
		}
		p.problem.OfferOrders(p.ordersOf(chain), e.best.makespan)
		e.best = noFinish
	}
}

// bound returns what a finished pass has proved of its goal.
func (p *pass) bound() int64 { return min(int64(p.dropped), p.problem.Upper()) }

// shortOfMemory reports whether a finished pass lacks a proof that more memory might give.
func (p *pass) shortOfMemory() bool {
	least := p.abandoned
	if p.patience < p.limits.patience {
		for _, e := range p.expanders {
			least = min(least, e.tired)
		}
	}
	return least < lowerBound(p.problem.Upper())
}
