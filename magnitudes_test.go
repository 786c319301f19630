package f2rp

import (
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

var encodings = []shop.Encoding{shop.EncodingReservoir, shop.EncodingReservoirExpanded, shop.EncodingCumulative}

// stalled ends a search that would otherwise never end. A sound one takes milliseconds.
const stalled = time.Minute

// CP-SAT gets each of these wrong, or never ends, if it is given an encoding as it is.
var treacherous = []struct {
	in      shop.Instance
	optimum int64
}{
	{oracle.Build("a false optimum", 17000, [][4]int64{
		{1, 0, 9000, 0},
		{0, 0, 9000, 0},
		{50000, 0, 0, 11002},
		{0, 0, 8002, 0},
		{0, 350000, 0, 0},
	}), 350000},
	{oracle.Build("falsely infeasible", 600000000, [][4]int64{
		{678100358, 888677725, 1679691048, 1679691048},
		{386946661, 564886253, 0, 0},
		{364052656, 342420728, 0, 915224900},
		{587068703, 141227439, 510187896, 1278327652},
		{600149765, 862616614, 1544856681, 1544856681},
		{249203409, 651715990, 823827247, 823827247},
	}), 4778164684},
	{oracle.Build("a long horizon", 1086403093374, [][4]int64{
		{2073162778, 1549219307, 867871901798, 399695522494},
		{158022287, 727104396, 650540220691, 551428322483},
		{0, 984020615, 583145961932, 504925581415},
		{0, 0, 926216538886, 811721348953},
		{236590194, 1427166235, 535203002854, 975003155861},
	}), 6171265197},
}

func hasNote(notes []string, words string) bool {
	return slices.ContainsFunc(notes, func(note string) bool { return strings.Contains(note, words) })
}

func TestLargeNumbersGetAModelThatIsSafeAndANote(t *testing.T) {
	for _, c := range treacherous {
		for _, encoding := range encodings {
			for _, options := range []Options{{Workers: 1}, {Workers: 1, Cold: true}, {}, {Cold: true}} {
				options.Engine, options.Encoding, options.TimeLimit = shop.EngineCP, encoding, stalled
				r := mustSolve(t, c.in, options)
				if r.Status != shop.Optimal || r.Makespan != c.optimum || !hasNote(r.Notes, "pairwise model") {
					t.Errorf("%s with %+v: %s %d, notes %q", c.in.Name, options, r.Status, r.Makespan, r.Notes)
				}
			}
		}
	}
}

func TestSmallNumbersKeepTheirEncoding(t *testing.T) {
	for _, encoding := range encodings {
		r := mustSolve(t, oracle.KnownValues()[1].Instance, Options{Engine: shop.EngineCP, Encoding: encoding, Cold: true})
		if r.Makespan != 11 || len(r.Notes) > 0 {
			t.Errorf("%s: makespan %d, notes %q", encoding, r.Makespan, r.Notes)
		}
	}
}

// No two of these jobs fit in the pool together. A reservoir learns that anew for each time.
func TestAnEncodingThatStallsOnAFewJobsHandsOver(t *testing.T) {
	in := oracle.Build("", 245, [][4]int64{
		{7, 14, 151, 151},
		{47, 44, 144, 144},
		{33, 22, 165, 165},
		{14, 47, 111, 111},
		{47, 51, 182, 182},
	})
	options := Options{Mode: shop.Preemptive, Engine: shop.EngineCP, Cold: true, PlainModel: true, TimeLimit: stalled}
	r := mustSolve(t, in, options)
	if r.Status != shop.Optimal || r.Makespan != 326 || !hasNote(r.Notes, "stalled with the reservoir encoding") {
		t.Errorf("%s %d, notes %q", r.Status, r.Makespan, r.Notes)
	}
}

func TestWindowsWithLargeNumbersGetTheSafeModelToo(t *testing.T) {
	in := generated(t, "storage", 200, 1)
	for j := range in.Jobs {
		in.Jobs[j].P = in.Jobs[j].P*1e9 + int64(j)
		in.Jobs[j].Q = in.Jobs[j].Q*1e9 + int64(j)
	}
	r := stopOn(t, in, Options{Engine: shop.EngineCP, Encoding: shop.EncodingCumulative}, "windows")
	if !hasNote(r.Notes, "pairwise model") {
		t.Errorf("the notes are %q", r.Notes)
	}
}

// Makespans here have twelve digits, so one that is rounded to nine ends in 000.
func TestProgressHasNoFigureThatCPSATsLogRounded(t *testing.T) {
	in := oracle.Build("", 150, [][4]int64{
		{35630780114, 65930966410, 48, 51},
		{55338178076, 30157344791, 70, 67},
		{56129191347, 84463099015, 71, 67},
		{37272661806, 79291937586, 84, 81},
		{2363349908, 1095872740, 97, 93},
		{56324478170, 29718229498, 100, 102},
	})
	var steps []shop.Progress
	follow := func(p shop.Progress) { steps = append(steps, p) }
	r := mustSolve(t, in, Options{Engine: shop.EngineCP, Cold: true, Workers: 1, OnProgress: follow})
	if r.Status != shop.Optimal || r.Makespan != 355257828734 {
		t.Errorf("%s %d", r.Status, r.Makespan)
	}
	for _, step := range slices.Concat(steps, r.History) {
		if step.Makespan%1000 == 0 || step.LowerBound > 0 && step.LowerBound%1000 == 0 {
			t.Errorf("the step %+v is rounded", step)
		}
	}
}

func TestAUsefulPoolMayTakeTheTotalResourcePastTheLimit(t *testing.T) {
	in := oracle.Build("", 0, [][4]int64{{1, 1, 0, 4e15}, {1, 9, 4e15, 4e15}, {2, 1, 4e15, 0}})
	for _, engine := range []shop.Engine{shop.EngineNative, shop.EngineCP} {
		curve, err := Tradeoff(t.Context(), in, Options{Engine: engine})
		got := dropsOf(curve)
		if err != nil || curve.Status != shop.Optimal || !slices.Equal(got, [][2]int64{{0, 15}, {4e15, 12}}) {
			t.Errorf("%s: the curve is %s, %v: %v", engine, curve.Status, got, err)
		}
		r, err := MeetDeadline(t.Context(), in, 14, Options{Engine: engine})
		if err != nil || r.InitialResource != 4e15 || r.ResourceStatus() != shop.Optimal {
			t.Errorf("%s: the deadline needs %d, %s: %v", engine, r.InitialResource, r.ResourceStatus(), err)
		}
	}
}

// Each point must be the optimum at its V, and one unit less must be worse.
func TestTheCurveIsExactWithTheResourceAtItsLimit(t *testing.T) {
	pastTheLimit := 0
	for i, in := range oracle.Magnitudes(1, 60, 5) {
		var taken, given int64
		for _, job := range in.Jobs {
			taken += job.Alpha
			given += job.Beta
		}
		in.InitialResource = 0
		in = oracle.Stretch(in, 1, shop.MaxTotal/max(1, taken, given))
		options := Options{Mode: oracle.Modes[i%3], Engine: shop.EngineNative}
		if i%10 == 0 { // each of its searches starts a process
			options.Engine = shop.EngineCP
		}
		curve, err := Tradeoff(t.Context(), in, options)
		if err != nil || curve.Status != shop.Optimal {
			t.Fatalf("%+v, %+v: %s, %v", in, options, curve.Status, err)
		}
		previous := int64(oracle.Infeasible)
		for _, p := range curve.Points {
			at, below := in, in
			at.InitialResource, below.InitialResource = p.InitialResource, p.InitialResource-1
			if oracle.Optimum(at, options.Mode) != p.Makespan || oracle.Optimum(below, options.Mode) != previous {
				t.Errorf("%+v, %+v: the point (%d, %d) is wrong", in, options, p.InitialResource, p.Makespan)
			}
			previous = p.Makespan
			if at.Validate() != nil {
				pastTheLimit++
			}
		}
	}
	if pastTheLimit < 10 {
		t.Errorf("only %d points were past the limit", pastTheLimit)
	}
}
