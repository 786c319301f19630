package exact

import (
	"math"
	"math/bits"
	"sync/atomic"

	"example.com/f2rp/native/internal/moves"
	"example.com/f2rp/native/internal/priced"
	"example.com/f2rp/native/internal/race"
)

const (
	source = "branch and bound"

	// A pass at least this wide is split into shards, and uses every worker.
	parallelWidth = 1024
	shardCount    = 64
	// In a narrower pass, a state seldom meets one that outdoes it.
	thinningWidth = 256
	unlimited     = math.MaxInt32
	// leastMemory is what a pass may take under any limit.
	leastMemory = 256 << 10
)

// pass is one sweep through the layers of a side.
//
// With a width, it keeps only that many states of each layer. The least bound of
// those that it drops is then a lower bound, and if it drops none it is a proof.
// With no width it drops nothing: when a layer outgrows memory, the pass goes on
// from the part that it has and comes back for the rest, which only merges less.
type pass struct {
	*side
	race     *race.Race
	task     *race.Task
	table    *priced.Table // may be nil
	closing  *closing
	thinning bool // states that others outdo are not expanded
	watched  int  // the machine whose idle time ranks the states, or -1 for the makespan

	shardWidth int
	shards     int
	ways       uint32
	patience   int64 // the most work for one state
	memory     int64 // left for layers and their links

	expanders []*expander
	spare     *layer
	trail     [][]link // of the sealed layers, from the first with a job
	peak      int64    // bytes in the largest layer
	lost      int64
}

func (s *Search) newPass(task *race.Task, d *direction, width int) *pass {
	p := &pass{side: d.side, race: s.race, task: task, closing: &d.closing, watched: -1, shards: 1, memory: s.memory, lost: math.MaxInt64}
	p.thinning = width >= thinningWidth
	p.patience = min(maxWork, max(s.memory, 16*leastMemory))
	if d.pricer != nil {
		p.table = d.pricer.Table()
	}
	workers := 1
	if width >= parallelWidth && s.memory >= shardCount<<16 {
		p.shards, workers = min(shardCount, 1<<(bits.Len(uint(width))-8)), s.workers
	}
	p.shardWidth, p.ways = width/p.shards, uint32(max(maxWays, width/4))
	if width == unlimited {
		p.shardWidth = unlimited / 2
	}
	for range workers {
		p.expanders = append(p.expanders, newExpander(p))
	}
	return p
}

// root returns the layer in which no job has started.
func (p *pass) root() *layer {
	root := newLayer(1)
	root.shards[0].add(&state{}, appendKey(make([]uint32, p.words), &moves.Floor{Running: moves.Idle}))
	root.seal()
	return root
}

func (p *pass) emptyLayer() *layer {
	l := p.spare
	if p.spare = nil; l == nil {
		return newLayer(p.shards)
	}
	l.reset()
	return l
}

// release keeps a layer for its room, unless the pass counts every byte.
func (p *pass) release(l *layer) {
	if len(l.shards) == p.shards && !p.dropsNothing() {
		p.spare = l
	} else {
		l.shards = nil
	}
}

func (p *pass) dropsNothing() bool { return p.shardWidth == unlimited/2 }

// descend searches below a sealed layer, and returns false if the task was closed.
func (p *pass) descend(from *layer) bool {
	for position, size := 0, from.size(); position < size; {
		next, ok := p.advance(from, &position)
		if !ok {
			return false
		}
		links := next.seal()
		held := next.bytes() + int64(linkBytes*len(links))
		p.peak = max(p.peak, held)
		released := int64(0)
		if position == size {
			released = from.bytes()
			p.release(from)
		}
		if p.memory-held+released < -leastMemory {
			p.abandon(next)
			links = nil
		}
		if len(links) == 0 {
			continue
		}
		p.memory, p.trail = p.memory-held+released, append(p.trail, links)
		if !p.descend(next) {
			return false
		}
		p.trail[len(p.trail)-1] = nil
		p.memory, p.trail = p.memory+held-released, p.trail[:len(p.trail)-1]
	}
	return true
}

// abandon drops a layer for which there is no room at all.
func (p *pass) abandon(l *layer) {
	for number := range l.size() {
		st, _ := l.at(number)
		p.lost = min(p.lost, st.bound)
	}
}

// advance returns the layer after from. It expands the states from position on,
// all of them unless the pass has no width and memory fills up.
func (p *pass) advance(from *layer, position *int) (*layer, bool) {
	next := p.emptyLayer()
	for _, e := range p.expanders {
		e.from, e.next, e.depth = from, next, len(p.trail)
	}
	block := 1
	for full := false; *position < from.size() && !full; {
		work := p.expandBlock(from, position, block)
		p.offerBest()
		if !p.task.Spend(work) {
			return nil, false
		}
		if room := p.memory / 3; p.dropsNothing() {
			bytes := next.bytes()
			full = bytes > room
			block = int(min(2*int64(block), 1+(room-bytes)/int64(4*stateBytes*len(p.Jobs))))
		} else {
			block = unlimited
		}
	}
	upper := p.race.Upper()
	race.Together(len(p.expanders), func(worker int) {
		for i := worker; i < len(next.shards); i += len(p.expanders) {
			next.shards[i].trim(p.shardWidth, upper)
		}
	})
	for i := range next.shards {
		p.lost = min(p.lost, next.shards[i].lost)
	}
	for _, e := range p.expanders {
		p.lost = min(p.lost, e.lost)
	}
	return next, true
}

// expandBlock expands up to count states, or as many as the budget allows. It
// returns the work that is not yet counted.
func (p *pass) expandBlock(from *layer, position *int, count int) int64 {
	const report = 100_000 // work between looks at the budget
	end, budget := min(from.size(), *position+count), p.task.Budget()
	workers, chunk := len(p.expanders), max(1, min(32, (end-*position)/64))
	if end-*position < 64 {
		workers = 1
	}
	var cursor, uncounted atomic.Int64
	cursor.Store(int64(*position))
	race.Together(workers, func(worker int) {
		e := p.expanders[worker]
		for going := true; going; {
			last := int(cursor.Add(int64(chunk)))
			for number := last - chunk; number < min(last, end); number++ {
				st, key := from.at(number)
				e.expand(st, key, number)
			}
			if going = last < end; e.work > report {
				going, e.work = budget.Spend(e.work) && going, 0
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
		if e.bestEnd >= p.race.Upper() {
			continue
		}
		chain := make([]link, len(p.Jobs))
		chain[len(chain)-1] = e.bestLink
		for depth := len(chain) - 1; depth > 0; depth-- {
			chain[depth-1] = p.trail[depth-1][chain[depth].parent]
		}
		p.race.OfferOrders(p.orders(chain), e.bestEnd, source)
		e.bestEnd = math.MaxInt64
	}
}
