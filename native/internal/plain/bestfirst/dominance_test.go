package bestfirst

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/f2rp/internal/testkit/papertest"
)

// varied returns a state with the same jobs started, at another time and with other work left.
func varied(s *state, random *rand.Rand) *state {
	other := clone(s)
	other.now += random.Int64N(6)
	for j := range jobIndex(len(s.jobs)) {
		for other.progress[j].status != unstarted && random.IntN(2) == 0 {
			other.work(j, random.Int64N(other.progress[j].left+1))
		}
	}
	return other
}

func TestAStateEndsNoLaterThanOneThatItDominates(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	madeUp := 0
	for i := range 6000 {
		s := randomState(random)
		a, b := varied(s, random), varied(s, random)
		if i%2 == 0 {
			a, b = scaled(a, 1e13), scaled(b, 1e13)
		}
		if !snapshotOf(a).dominates(snapshotOf(b)) {
			continue
		}
		if bestEnd(a) > bestEnd(b) || a.layer != b.layer || snapshotOf(a).hash() != snapshotOf(b).hash() {
			t.Fatalf("%+v: %+v is said to dominate %+v", s.jobs, snapshotOf(a), snapshotOf(b))
		}
		if a.level < b.level {
			madeUp++
		}
	}
	if madeUp < 50 {
		t.Errorf("only %d states dominated one that had finished more jobs", madeUp)
	}
}

// scaled returns a state with all of its times multiplied by unit.
func scaled(s *state, unit int64) *state {
	s = clone(s)
	s.direction = &direction{jobs: slices.Clone(s.jobs)}
	s.now *= unit
	for j := range s.jobs {
		s.jobs[j].P *= unit
		s.jobs[j].Q *= unit
		s.progress[j].left *= unit
	}
	return s
}

func TestAStateDominatesNoneWithOtherJobsStarted(t *testing.T) {
	direction := newDirection(papertest.Build("", 9, slices.Repeat([][4]int64{{1, 0, 1, 1}}, 130)), false)
	var snapshots []*snapshot
	for j := range jobIndex(len(direction.jobs)) {
		s := newState(direction)
		s.take(j)
		s.work(j, 1)
		snapshots = append(snapshots, snapshotOf(s))
		restored := newState(direction)
		snapshots[j].restore(restored)
		if !reflect.DeepEqual(restored, s) {
			t.Fatalf("job %d is lost in a snapshot", j)
		}
	}
	for i, a := range snapshots {
		for k, b := range snapshots {
			if a.dominates(b) != (i == k) {
				t.Fatalf("job %d done, against job %d done: dominates is %v", i, k, a.dominates(b))
			}
		}
	}
}

// An empty shop comes from a state of its own layer that is ahead of it by just its backlog.
func TestNoStateDominatesItsSuccessor(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	emptyStates := 0
	for range 500 {
		s := randomState(random)
		for _, next := range successors(s) {
			if snapshotOf(s).dominates(snapshotOf(next)) {
				t.Fatalf("%+v dominates its successor %+v", snapshotOf(s), snapshotOf(next))
			}
			if next.layer == s.layer {
				emptyStates++
			}
		}
	}
	if emptyStates < 20 {
		t.Errorf("only %d successors were empty", emptyStates)
	}
}

func TestASnapshotRestoresItsState(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for _, c := range cases() {
		path := randomPath(c.Instance, random)
		restored := clone(path[len(path)-1])
		for _, s := range path {
			snapshotOf(s).restore(restored)
			if !reflect.DeepEqual(restored, s) {
				t.Fatalf("%+v: %+v came back as %+v", c, s, restored)
			}
		}
	}
}

func TestTheStoreAgreesWithAListOfItsStatesEvenIfAllHashesCollide(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for _, mask := range []uint64{ample.hashMask, 0} {
		m := newStore(limits{memory: ample.memory, hashMask: mask})
		var kept []*snapshot
		var nodes []nodeIndex
		for range 3000 {
			s := snapshotOf(varied(randomState(random), random))
			want := slices.ContainsFunc(kept, func(old *snapshot) bool { return old.dominates(s) })
			if got, _ := m.dominates(s); got != want {
				t.Fatalf("mask %x: that %+v is dominated is %v", mask, s, want)
			}
			if !want {
				kept = append(kept, s)
				nodes = append(nodes, m.add(s, noNode, nil))
			}
		}
		dominated := 0
		for i, s := range kept {
			want := slices.ContainsFunc(kept[i+1:], func(later *snapshot) bool { return later.dominates(s) })
			if m.node(nodes[i]).dominated != want {
				t.Fatalf("mask %x: that a later state dominates %+v is %v", mask, s, want)
			}
			if want {
				dominated++
			}
		}
		if dominated < 50 || (len(m.latest) == 1) != (mask == 0) {
			t.Errorf("mask %x: %d states were dominated later, in %d lists", mask, dominated, len(m.latest))
		}
	}
}

func TestTheQueueGivesTheLeastKeyFirst(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	var q queue
	var keys []lowerBound
	for range 5000 {
		if len(keys) == 0 || random.IntN(2) == 0 {
			key := lowerBound(random.IntN(30))
			q.push(entry{key: key, layer: random.Int32N(3)})
			keys = append(keys, key)
			continue
		}
		slices.Sort(keys)
		if got := q.pop().key; got != keys[0] {
			t.Fatalf("got %d of %v", got, keys)
		}
		keys = keys[1:]
	}
}

func TestAnArenaKeepsRunsOfAnyLength(t *testing.T) {
	var s arena[uint64]
	var spans []span
	var runs [][]uint64
	for i, length := range []int{0, 1, pageItems - 1, 0, pageItems, 0, 3, 3 * pageItems, 0, 5, pageItems - 6, 1, 1} {
		run := make([]uint64, length)
		for k := range run {
			run[k] = uint64(i<<20 + k)
		}
		runs = append(runs, run)
		spans = append(spans, s.add(run...))
	}
	for i, run := range runs {
		if !slices.Equal(s.get(spans[i]), run) || len(run) > 0 && *s.at(spans[i].first) != run[0] {
			t.Errorf("run %d, of %d items, came back changed", i, len(run))
		}
	}
}
