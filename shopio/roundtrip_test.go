package shopio_test

import (
	"bytes"
	"flag"
	"os"
	"reflect"
	"regexp"
	"testing"
	"time"

	"pgregory.net/rapid"

	"example.com/f2rp/native"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.nofailfile", "true")
	_ = flag.Set("rapid.seed", "1") // the same cases on every run; the command line can still choose others
	os.Exit(m.Run())
}

// awkwardID draws names that a spreadsheet, a terminal or a parser might act on.
var awkwardID = rapid.OneOf(
	rapid.StringMatching(`[-=+@'"<&\\,;0é倉x]{1,5}`),
	rapid.SampledFrom([]string{"007", "1.50", "1e3", "a\nb", "a\tb", "a b", "\u009b2J", "Total", "sum", "id", "_x0041_", "TRUE", "#1", "jobs = ["}),
)

func drawInstance(t *rapid.T) shop.Instance {
	value := rapid.Int64Range(0, 1<<40)
	in := shop.Instance{Name: "in", TimeScale: shop.Scale(rapid.IntRange(0, 6).Draw(t, "time scale")), ResourceScale: shop.Scale(rapid.IntRange(0, 3).Draw(t, "resource scale"))}
	for _, id := range rapid.SliceOfNDistinct(awkwardID, 1, 6, rapid.ID).Draw(t, "ids") {
		// Odd values need all of their decimal places.
		job := shop.Job{ID: id, P: value.Draw(t, "p") | 1, Q: value.Draw(t, "q"), Alpha: value.Draw(t, "alpha") | 1, Beta: value.Draw(t, "beta")}
		in.Jobs, in.InitialResource = append(in.Jobs, job), in.InitialResource+job.Alpha
	}
	return in
}

var startsFormula = regexp.MustCompile(`(?m)^"?[-=+@]`)

func TestAnInstanceReadsBackTheSameInEveryFormat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawInstance(t)
		for _, format := range []shopio.Format{shopio.TOML, shopio.JSON, shopio.CSV, shopio.XLSX} {
			var file bytes.Buffer
			if err := shopio.WriteInstance(&file, in, format); err != nil {
				t.Fatal(err)
			}
			if format == shopio.CSV && startsFormula.Match(file.Bytes()) {
				t.Fatalf("a cell would be a formula:\n%s", &file)
			}
			config, err := shopio.DecodeConfig(&file, "in."+string(format), shopio.ReadOptions{InitialResource: in.ResourceScale.Format(in.InitialResource)})
			if err != nil || !reflect.DeepEqual(config.Instance, in) {
				t.Fatalf("%s: got %#v, %v\nwant %#v", format, config.Instance, err, in)
			}
		}
	})
}

func TestAJobThatIsTheSumOfTheOthersReadsBack(t *testing.T) {
	in := shop.Instance{Name: "in", Jobs: []shop.Job{{ID: "Ash", P: 1, Q: 1}, {ID: "Elm", P: 1, Q: 2}, {ID: "Yew", P: 2, Q: 3}, {ID: "J4", P: 4, Q: 6}}}
	for _, format := range []shopio.Format{shopio.CSV, shopio.XLSX} {
		var file bytes.Buffer
		err := shopio.WriteInstance(&file, in, format)
		config, errRead := shopio.DecodeConfig(&file, "in."+string(format), shopio.ReadOptions{ResourceOptional: true})
		if err != nil || errRead != nil || !reflect.DeepEqual(config.Instance, in) {
			t.Errorf("%s: got %+v, %v, %v", format, config.Instance, err, errRead)
		}
	}
}

func TestAResultReadsBackTheSame(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawInstance(t)
		analysis, _ := native.Inspect(in)
		schedule, _ := native.Simulate(in, analysis.MinimumOrder, nil)
		cut := schedule[0].M1[0]
		schedule[0].M1 = []shop.Piece{{Start: cut.Start, End: cut.Start + 1}, {Start: cut.Start + 1, End: cut.End}}
		result := shop.Result{
			Mode: shop.Preemptive, Engine: shop.EngineCP, Status: shop.Feasible, StoppedBy: shop.StoppedByInterrupt, Schedule: schedule, Makespan: schedule.Makespan(),
			InitialResource: in.InitialResource, MinimumResource: analysis.MinimumResource, Deadline: &shop.Deadline{Time: 9, ResourceLowerBound: 1, Shortest: 3},
			Elapsed: 1234567 * time.Microsecond, History: []shop.Progress{{Elapsed: time.Millisecond, Makespan: 7, LowerBound: 1, Source: "x"}}, Notes: []string{"a <note>"},
		}
		for _, format := range []shopio.Format{shopio.JSON, shopio.CSV, shopio.XLSX} {
			var file bytes.Buffer
			if err := shopio.WriteResult(&file, in, result, format); err != nil {
				t.Fatal(err)
			}
			stored, err := shopio.DecodeSchedule(&file, "result."+string(format), in, shopio.ReadOptions{})
			if err != nil || stored.Faults != nil || !reflect.DeepEqual(stored.Result.Schedule, schedule) || format == shopio.JSON && !reflect.DeepEqual(stored.Result, result) {
				t.Fatalf("%s: got %+v, %v\nwant %+v", format, stored, err, result)
			}
		}
	})
}
