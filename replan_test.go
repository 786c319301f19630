package f2rp

import (
	"context"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// slip is an instance of today, with a now, beside a plan that was optimal before it changed.
type slip struct {
	in      shop.Instance
	old     shop.Schedule
	changed bool
}

// slips returns cases in which jobs overran, ended early, were held up or were added.
func slips(t *testing.T, count, jobs int, mode shop.Mode) (cases []slip) {
	t.Helper()
	random := rand.New(rand.NewPCG(uint64(count), uint64(mode)))
	for i, in := range oracle.Plans(count, jobs, 3) {
		if in.Constraints.Now = 0; i%2 == 0 {
			in = only(in, nil)
		}
		first := mustSolve(t, in, Options{Mode: mode, Engine: shop.EngineNative, Workers: 1})
		if first.Status != shop.Optimal {
			continue
		}
		s := slip{in: in, old: slices.Clone(first.Schedule), changed: true}
		s.in.Constraints.Now = random.Int64N(first.Makespan+2) / (1 + random.Int64N(3))
		switch j := random.IntN(len(in.Jobs)); random.IntN(6) {
		case 0:
			in.Jobs[j].P += 1 + random.Int64N(2)
		case 1:
			in.Jobs[j].Q += 1 + random.Int64N(2)
		case 2:
			in.Jobs[j].P, in.Jobs[j].Q = in.Jobs[j].P/2, in.Jobs[j].Q/2
		case 3:
			in.Constraints.Jobs[j].Release += s.in.Constraints.Now + 2
		case 4:
			s.old[j] = shop.Timing{}
		default:
			s.changed = false
		}
		cases = append(cases, s)
	}
	return cases
}

// paused reports whether the old plan interrupts an operation before now.
func (s slip) paused() bool {
	early := func(pieces []shop.Piece) bool { return len(pieces) > 1 && pieces[0].End < s.in.Constraints.Now }
	return slices.ContainsFunc(s.old, func(t shop.Timing) bool { return early(t.M1) || early(t.M2) })
}

func mustReplan(t *testing.T, in shop.Instance, old shop.Schedule, options Options) (shop.Instance, shop.Result) {
	t.Helper()
	fixed, result, err := Replan(t.Context(), in, old, options)
	if err != nil {
		t.Fatalf("%s %+v from %v: %v", options.Mode, in, old, err)
	}
	return fixed, result
}

// checkThePastIsKept wants each start before now where it was, and no other start before now.
func checkThePastIsKept(t *testing.T, s slip, schedule shop.Schedule) {
	t.Helper()
	now := s.in.Constraints.Now
	for j, is := range schedule {
		for i, pieces := range [][2][]shop.Piece{{s.old[j].M1, is.M1}, {s.old[j].M2, is.M2}} {
			was, start := pieces[0], pieces[1][0].Start
			began := len(was) > 0 && was[0].Start < now
			if constraint.Fixed(s.in, j, constraint.Numbered(i+1)) == nil && (began && start != was[0].Start || !began && start < now) {
				t.Fatalf("%+v: job %d starts on M%d at %d", s, j, i+1, start)
			}
		}
	}
}

func TestPlanningAgainIsOptimalForThePastThatItKeeps(t *testing.T) {
	for engine, count := range map[shop.Engine]int{shop.EngineNative: 300, shop.EngineCP: 8} {
		for _, mode := range oracle.Modes {
			conflicts, minimal := 0, 0
			for _, s := range slices.DeleteFunc(slips(t, count, 4, mode), slip.paused) {
				in, result := mustReplan(t, s.in, s.old, Options{Mode: mode, Engine: engine, Workers: 1})
				optimum := oracle.Optimum(in, mode)
				if optimum == oracle.Infeasible {
					checkConflict(t, in, mode, result)
					if conflicts++; result.Conflict.Minimal {
						minimal++
					}
					continue
				}
				if faults := native.Check(in, mode, result.Schedule); faults != nil || result.Status != shop.Optimal ||
					result.Makespan != optimum || result.Schedule.Makespan() != optimum {
					t.Fatalf("%s %+v: got %+v and %v, want %d", mode, s, result, faults, optimum)
				}
				checkThePastIsKept(t, s, result.Schedule)
				if !s.changed && !reflect.DeepEqual(result.Schedule, s.old) || !s.changed && result.Moves.Moved != nil {
					t.Fatalf("%s %+v: nothing changed, but got %v and %+v", mode, s, result.Schedule, result.Moves)
				}
			}
			t.Logf("%s, %s: %d of %d conflicts are minimal", engine, mode, minimal, conflicts)
		}
	}
}

// movement sums how far the starts lie from the old ones.
func movement(old, schedule shop.Schedule) (sum int64) {
	for j, was := range old {
		if len(was.M1) > 0 {
			for _, by := range []int64{schedule[j].Start() - was.Start(), schedule[j].M2[0].Start - was.M2[0].Start} {
				sum += max(by, -by)
			}
		}
	}
	return sum
}

// leastMovement tries every start of every operation, without interruptions, to beat a schedule's movement.
func leastMovement(in shop.Instance, mode shop.Mode, old, found shop.Schedule) int64 {
	least, makespan := movement(old, found), found.Makespan()
	schedule := make(shop.Schedule, len(old))
	var extend func(j int)
	extend = func(j int) {
		if j == len(old) {
			if native.Check(in, mode, schedule) == nil {
				least = movement(old, schedule)
			}
			return
		}
		for job, first := in.Jobs[j], int64(0); first+job.P+job.Q <= makespan; first++ {
			for second := first + job.P; second+job.Q <= makespan; second++ {
				m1, m2 := shop.Piece{Start: first, End: first + job.P}, shop.Piece{Start: second, End: second + job.Q}
				schedule[j] = shop.Timing{M1: []shop.Piece{m1}, M2: []shop.Piece{m2}}
				overlaps := func(t shop.Timing) bool {
					return t.M1[0].Start < m1.End && m1.Start < t.M1[0].End || t.M2[0].Start < m2.End && m2.Start < t.M2[0].End
				}
				if movement(old[:j+1], schedule) < least && !slices.ContainsFunc(schedule[:j], overlaps) {
					extend(j + 1)
				}
			}
		}
	}
	extend(0)
	return least
}

func TestTheMovementIsNearlyAlwaysTheLeast(t *testing.T) {
	for _, mode := range []shop.Mode{shop.Permutation, shop.NonPermutation} {
		var cases, hits int
		var total, leastTotal, unsteadied int64
		for _, s := range slips(t, 200, 4, mode) {
			options := Options{Mode: mode, Engine: shop.EngineNative, Workers: 1}
			in, result := mustReplan(t, s.in, s.old, options)
			if result.Status != shop.Optimal || !s.changed {
				continue
			}
			got, least := movement(s.old, result.Schedule), leastMovement(in, mode, s.old, result.Schedule)
			if cases++; got == least {
				hits++
			}
			total, leastTotal = total+got, leastTotal+least
			unsteadied += movement(s.old, mustSolve(t, in, options).Schedule)
		}
		t.Logf("%s: the least in %d of %d cases; %d in all, against %d at least and %d from Solve",
			mode, hits, cases, total, leastTotal, unsteadied)
		if cases < 80 || hits*100 < cases*95 {
			t.Errorf("%s: the movement is the least in only %d of %d cases", mode, hits, cases)
		}
	}
}

// pausedPlan has Long pause for a stop and for Short, which it must not do twice.
func pausedPlan() (shop.Instance, shop.Schedule) {
	in := shop.Instance{
		InitialResource: 3,
		Jobs: []shop.Job{
			{ID: "Long", P: 6, Q: 2, Alpha: 2, Beta: 2},
			{ID: "Short", P: 1, Q: 4, Alpha: 1, Beta: 1},
			{ID: "Last", P: 1, Q: 1, Alpha: 2, Beta: 2},
		},
		Constraints: shop.Constraints{Downtime: []shop.Downtime{{Machine: 1, Start: 2, End: 3}}},
	}
	span := func(start, end int64) shop.Piece { return shop.Piece{Start: start, End: end} }
	return in, shop.Schedule{
		{M1: []shop.Piece{span(0, 2), span(4, 8)}, M2: []shop.Piece{span(8, 10)}},
		{M1: []shop.Piece{span(3, 4)}, M2: []shop.Piece{span(4, 8)}},
		{M1: []shop.Piece{span(10, 11)}, M2: []shop.Piece{span(11, 12)}},
	}
}

func TestAPreemptivePastKeepsItsPauses(t *testing.T) {
	in, old := pausedPlan()
	in.Constraints.Now, in.Jobs[0].P = 6, 7
	_, result := mustReplan(t, in, old, Options{Mode: shop.Preemptive})
	wantMoves := &shop.Moves{
		Moved: []shop.Move{{Job: 0, M2Start: 1, End: 1}, {Job: 2, M1Start: 1, M2Start: 1, End: 1}},
		Begun: []int{0, 1}, Movement: 3, OldOrder: &shop.OldOrder{Makespan: 13, Movement: 3},
	}
	if want := []shop.Piece{{Start: 0, End: 2}, {Start: 4, End: 9}}; result.Status != shop.Optimal ||
		!slices.Equal(result.Schedule[0].M1, want) || !reflect.DeepEqual(result.Moves, wantMoves) {
		t.Errorf("got %+v with %+v", result, result.Moves)
	}

	in.Jobs[1].P = 2
	if _, _, err := Replan(t.Context(), in, old, Options{Mode: shop.Preemptive}); err == nil ||
		!strings.Contains(err.Error(), "breaks a rule before now") {
		t.Errorf("an overrun into the next piece gave %v", err)
	}
}

func TestAnOptimalPlanWithPausesStaysAsItIsFromAnyNow(t *testing.T) {
	tried := 0
	for _, in := range oracle.Plans(600, 4, 3) {
		in.Constraints.Now = 0
		options := Options{Mode: shop.Preemptive, Engine: shop.EngineNative, Workers: 1}
		first := mustSolve(t, in, options)
		for now := range first.Makespan + 2 {
			s := slip{in: in, old: first.Schedule}
			if s.in.Constraints.Now = now; !s.paused() {
				continue
			}
			tried++
			_, result := mustReplan(t, s.in, s.old, options)
			if result.Status != shop.Optimal || result.Makespan != first.Makespan || result.Moves.Moved != nil ||
				native.Check(in, shop.Preemptive, result.Schedule) != nil {
				t.Fatalf("%+v: got %+v with %+v", s, result, result.Moves)
			}
		}
	}
	if tried < 50 {
		t.Errorf("only %d plans had a pause before now", tried)
	}
}

func TestACollisionInThePastNamesTheOldPlanAndYieldsToATrueStart(t *testing.T) {
	in := estate()
	in.InitialResource = 200
	old, err := native.Simulate(in, []int{cedar, alder, elm}, nil)
	if err != nil {
		t.Fatal(err)
	}
	in.Constraints.Now, in.Jobs[cedar].Q = 30, 20
	_, result := mustReplan(t, in, old, Options{})
	want := "Alder cannot have begun on Rebuild at time 27, since Cedar is on Rebuild from time 9 to time 29. " +
		"The starts of Alder on Rebuild and Cedar on Rebuild come from the old plan."
	if result.Conflict == nil || !strings.HasPrefix(result.Conflict.Message, want) || len(result.Moves.Begun) == 0 {
		t.Fatalf("got %+v", result.Conflict)
	}

	in.Constraints.Jobs[alder].M2Start = new(int64(29))
	_, result = mustReplan(t, in, old, Options{})
	if result.Status != shop.Optimal || result.Schedule[alder].M2[0].Start != 29 || in.Constraints.Jobs[cedar].M1Start != nil {
		t.Errorf("got %+v, and the caller's instance is now %+v", result, in)
	}
}

func TestAnInterruptedReplanStillLetsJobsWait(t *testing.T) {
	in := generated(t, "estate", 200, 1)
	old, err := native.Simulate(in, mustSolve(t, in, Options{GapLimit: 0.5}).Schedule.ByStart(), nil)
	if err != nil {
		t.Fatal(err)
	}
	last := old.ByStart()[len(old)-1]
	in.Constraints.Jobs = make([]shop.JobConstraints, len(in.Jobs))
	in.Constraints.Jobs[last].Release = 10 * old.Makespan()
	in.Jobs[old.ByStart()[0]].P /= 2
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, result, err := Replan(ctx, in, old, Options{Engine: shop.EngineNative})
	if err != nil || len(result.Moves.Moved) != 1 || result.Moves.Moved[0].Job != last {
		t.Errorf("got %v and %+v, want only job %d to move", err, result.Moves, last)
	}
	if result.StoppedBy != shop.StoppedByInterrupt {
		t.Errorf("it was stopped by %s, want the interrupt", result.StoppedBy)
	}
}

func TestAnOldPlanThatCannotBeReadIsRefused(t *testing.T) {
	for want, spoil := range map[string]func(shop.Schedule) shop.Schedule{
		"has 2 jobs":       func(old shop.Schedule) shop.Schedule { return old[:2] },
		"one machine only": func(old shop.Schedule) shop.Schedule { old[1].M2 = nil; return old },
		"run forwards":     func(old shop.Schedule) shop.Schedule { old[1].M1[0].Start = -1; return old },
	} {
		in, old := pausedPlan()
		if _, _, err := Replan(t.Context(), in, spoil(old), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Deadlines that the old plan only just met give conflicts in which the past plays a part.
func TestConflictsWithAPastAreTrueAndClaimNoMoreThanTheyAre(t *testing.T) {
	for _, mode := range oracle.Modes {
		conflicts, minimal := 0, 0
		for _, s := range slices.DeleteFunc(slips(t, 400, 4, mode), slip.paused) {
			for j, timing := range s.old {
				if len(timing.M2) > 0 && timing.Start() >= s.in.Constraints.Now {
					s.in.Constraints.Jobs[j].Deadline = new(max(0, timing.End()-int64(j%2)))
				}
			}
			in, result := mustReplan(t, s.in, s.old, Options{Mode: mode, Engine: shop.EngineNative, Workers: 1})
			if result.Status != shop.Infeasible {
				continue
			}
			checkConflict(t, in, mode, result)
			if conflicts++; result.Conflict.Minimal {
				minimal++
			}
		}
		t.Logf("%s: %d of %d conflicts are minimal", mode, minimal, conflicts)
		if minimal == 0 || minimal == conflicts {
			t.Errorf("%s: %d of %d conflicts are minimal; want some of both kinds", mode, minimal, conflicts)
		}
	}
}
