package decomposition

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/native/internal/plain/transition/transitiontest"
	"example.com/f2rp/shop"
)

// climbed returns a relaxation after some steps, and the best value on the way.
func climbed(in paper.Instance, mode shop.Mode, patience int) (r *relaxation, best int64) {
	const steps = 150
	a := newAscent(newRelaxation(in, mode))
	for step := range steps {
		best = max(best, roundUp(a.evaluate(patience), a.total))
		a.step(0.1 * math.Pow(lastShare, float64(step)/steps))
	}
	a.evaluate(patience)
	return a.relaxation, best
}

func TestTheBoundHoldsInEveryModeAndIsOftenTight(t *testing.T) {
	for _, mode := range oracle.Modes {
		t.Run(mode.String(), func(t *testing.T) {
			t.Parallel()
			instances := transitiontest.Instances(500)
			var tight, doubted int
			for i, in := range instances {
				optimum := papertest.Optimum(in, mode)
				r, best := climbed(in, mode, []int{thorough, thorough, 1, 2}[i%4])
				if best > optimum {
					t.Fatalf("%+v: the bound %d is above the optimum %d", in, best, optimum)
				}
				if best == optimum {
					tight++
				}
				if slices.ContainsFunc(r.jobs, func(j job) bool { return j.first.doubt > 0 }) {
					doubted++
				}
			}
			if tight < len(instances)/4 || doubted < 50 && mode != shop.Preemptive {
				t.Errorf("the bound is tight on %d of %d, and %d ran out of patience", tight, len(instances), doubted)
			}
		})
	}
}

func TestATableHoldsInEveryStateOfBothSides(t *testing.T) {
	tight := 0
	for i, in := range transitiontest.Instances(400) {
		// A stricter mode is searched with the table of the mode that was asked for.
		r, _ := climbed(in, oracle.Modes[1+i%3/2], []int{thorough, 2}[i%5/4])
		for mirrored, side := range map[bool]paper.Instance{false: in, true: in.Mirror()} {
			m := transition.NewModel(side, oracle.Modes[i%2])
			view := newTable(r).View(m, mirrored)
			transitiontest.Shortest(m, transitiontest.Root(m),
				func(from transitiontest.State, j transition.JobIndex, _ transition.Step, to transitiontest.State, shortest int64) {
					var tally Tally
					for _, k := range from.Unstarted {
						tally = view.With(tally, k)
					}
					rest, _ := view.Rest(&to.Floor, view.Without(tally, j))
					if len(to.Unstarted) > 0 && to.Floor.Free1+rest > shortest {
						t.Fatalf("%+v at %+v: the rest is said to take %d, but ends at %d", side, to, rest, shortest)
					}
					if len(to.Unstarted) > 1 && to.Floor.Free1+rest == shortest && rest > 0 {
						tight++
					}
				})
		}
	}
	if tight < 1000 {
		t.Errorf("the tables were tight in only %d states", tight)
	}
}

// Each star of the job is worth 6, at a mark whose toll of 2 they share.
func TestAJobThatIsBothEndsLosesItsTollOnlyOnce(t *testing.T) {
	r := relaxation{jobs: []job{{
		opens:      true,
		closes:     true,
		both:       option{worth: 10},
		onlyFirst:  option{worth: 4},
		onlySecond: option{worth: 4},
	}}}
	if lost := r.chooseEnds(); lost != 10 {
		t.Errorf("the ends lose %g, want 10", lost)
	}
}

// bestByTrying returns the most that any set of partners is worth within a band.
func bestByTrying(s *star, band int, together bool) float64 {
	var best float64
	for set := range 1 << len(s.partners) {
		var worth float64
		var sizes, claims, largest int64
		time := s.length
		for i, p := range s.partners {
			if set>>i&1 == 1 {
				worth += p.weight * min(time, p.length)
				time -= min(time, p.length)
				sizes, claims, largest = sizes+p.size, claims+p.claim, max(largest, p.claim)
			}
		}
		if together && sizes <= s.room && s.bands.of(claims) <= band || !together && s.bands.of(largest) <= band {
			best = max(best, worth)
		}
	}
	return best
}

func TestAStarFindsTheBestPartnersOfEachBandOrDoubtsEnough(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 1500 {
		room := random.Int64N([]int64{4, 12, 1000}[round%3])
		s := star{length: float64(random.IntN(30)), room: room, bands: newBands(random.Int64N(2*room+1), room)}
		s.best = make([]choice, s.bands.count)
		for range 7 {
			size := random.Int64N(1 + random.Int64N(room+1))
			s.partners = append(s.partners, partner{
				weight: float64(random.IntN(5)) / 4,
				length: float64(1 + random.IntN(12)),
				size:   size,
				claim:  size - random.Int64N(1+size/3),
			})
		}
		r := relaxation{preemptive: round%4 == 0, chooser: chooser{outlooks: make([]outlook, 7)}}
		r.choose(&s, []int{thorough, 1 + random.IntN(6)}[round%2])
		for range 4 {
			band := random.IntN(s.bands.count)
			got, want := s.best[band].worth, bestByTrying(&s, band, !r.preemptive)
			if got > want || got+s.doubt < want-1e-9 || s.most() < want-1e-9 {
				t.Fatalf("%+v: band %d is worth %g, want %g", s, band, got, want)
			}
		}
	}
}

func TestEachClaimIsAtLeastTheLeastOfItsBand(t *testing.T) {
	for _, b := range []bands{newBands(0, 0), newBands(3, 100), newBands(7, 5000), newBands(9000, 5000)} {
		for claim := range int64(5001) {
			if band := b.of(claim); band > 0 && (b.least(band) > claim || b.of(b.least(band)) != band) {
				t.Fatalf("%+v: the claim %d is in band %d, which begins at %d", b, claim, band, b.least(band))
			}
		}
	}
}

func TestLevelledTollsNeverFallAndSumUp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		r := newRoad(5, 6+random.Int64N(400))
		for section := range r.tolls {
			r.tolls[section] = 10 * random.NormFloat64()
		}
		r.level(8)
		var sum, last float64
		for unit := range r.length {
			toll := r.toll(r.from+unit+1, 1)
			if toll < last-1e-9 || toll > 8+1e-9 {
				t.Fatalf("%+v: unit %d has the toll %g, after %g", r, unit, toll, last)
			}
			sum, last = sum+toll, toll
		}
		if math.Abs(sum-r.upTo(r.length)) > 1e-6 {
			t.Fatalf("%+v: the units sum to %g, and the road to %g", r, sum, r.upTo(r.length))
		}
	}
}

// Five jobs each gain 1 from a pool of 5, and two fit together only once the pool
// holds 8. So the first three run alone, though any two fit in V plus every gain.
func TestStarsKnowThatGainsComeLate(t *testing.T) {
	in := papertest.Build("", 5, slices.Repeat([][4]int64{{10, 10, 4, 5}}, 5))
	for _, mode := range oracle.Modes {
		r := plaintest.New(t, in, mode)
		plaintest.Finish(r, New(r, new(atomic.Pointer[Table])).Task)
		if optimum := papertest.Optimum(in, mode); r.Lower() <= bound.Overlap(in)+10 || r.Lower() > optimum {
			t.Errorf("%s: stars give %d and overlap %d; the optimum is %d", mode, r.Lower(), bound.Overlap(in), optimum)
		}
	}
}
