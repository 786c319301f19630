package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"example.com/f2rp/internal/problem/generate"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

const hostile = `<script>alert("x")</script>&` + "\x1b[2J\x00"

// byLemma1 returns a result with the schedule of Lemma 1.
func byLemma1(t *testing.T, in shop.Instance) shop.Result {
	t.Helper()
	analysis, _ := native.Inspect(in)
	schedule, err := native.Simulate(in, analysis.MinimumOrder, nil)
	if err != nil {
		t.Fatal(err)
	}
	makespan := schedule.Makespan()
	return shop.Result{Status: shop.Feasible, Schedule: schedule, Makespan: makespan, InitialResource: in.InitialResource, History: []shop.Progress{{Makespan: makespan}}}
}

func generated(t *testing.T, jobs int) shop.Instance {
	t.Helper()
	made, err := generate.Instance(generate.Request{Family: "storage", Jobs: jobs})
	if err != nil {
		t.Fatal(err)
	}
	return made.Instance
}

// elements counts the elements of an XML document by name and class.
func elements(t *testing.T, document []byte) map[string]int {
	t.Helper()
	counts := map[string]int{}
	for decoder := xml.NewDecoder(bytes.NewReader(document)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return counts
		}
		if err != nil {
			t.Fatal(err)
		}
		if element, ok := token.(xml.StartElement); ok {
			counts[element.Name.Local]++
			for _, attribute := range element.Attr {
				counts[attribute.Name.Local+"="+attribute.Value]++
			}
		}
	}
}

func TestAnSVGIsWellFormedAndShowsEveryKindOfMark(t *testing.T) {
	in := oracle.KnownValues()[1].Instance // two operations of length zero
	in.Name, in.Jobs[1].ID = hostile, hostile
	var svg bytes.Buffer
	if err := ResultSVG(&svg, in, byLemma1(t, in)); err != nil {
		t.Fatal(err)
	}
	got := elements(t, svg.Bytes())
	if got["script"] != 0 || got["class=pin"] != 2 || got["class=job c2 j3"] != 1 || got["class=chain"] == 0 || got["class=wait"] < 2 || got["polyline"] != 1 {
		t.Errorf("got %v", got)
	}
}

func TestAnyScheduleCanBeDrawnHoweverBroken(t *testing.T) {
	for _, in := range []shop.Instance{generated(t, 5), generated(t, 3000)} {
		schedule := byLemma1(t, in).Schedule
		schedule[0], schedule[1].M1, schedule[2].M2 = shop.Timing{}, []shop.Piece{{Start: -5, End: -9}}, []shop.Piece{{Start: 1 << 50, End: 0}, {}}
		var svg bytes.Buffer
		if err := VerdictSVG(&svg, in, Verdict{Schedule: schedule, Faults: native.Check(in, shop.Permutation, schedule)}); err != nil {
			t.Fatal(err)
		}
		if got := elements(t, svg.Bytes()); got["class=flag"] < 3 || bytes.Contains(svg.Bytes(), []byte(`width="-`)) {
			t.Errorf("%d jobs: %d faults are marked, or a bar runs backwards", len(in.Jobs), got["class=flag"])
		}
	}
}

func TestOnlyIdleTimeThatThePoolCausesIsMarked(t *testing.T) {
	in := oracle.Build("", 1, [][4]int64{{1, 2, 1, 1}, {1, 1, 1, 1}})
	schedule := shop.Schedule{
		{M1: []shop.Piece{{Start: 2, End: 3}}, M2: []shop.Piece{{Start: 3, End: 5}}},
		{M1: []shop.Piece{{Start: 9, End: 10}}, M2: []shop.Piece{{Start: 10, End: 11}}},
	}
	if got, want := waits(in, schedule, schedule.ByStart(), schedule.Levels(in)), []wait{{shop.Piece{Start: 3, End: 5}, 1}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAPageStaysUnder5MBAtAnySize(t *testing.T) {
	for _, jobs := range []int{maxPieces / 2, 100_000} {
		in := generated(t, jobs)
		in.TimeScale = 3
		for j := range in.Jobs {
			in.Jobs[j].ID, in.Jobs[j].P = strings.Repeat(`"`, 200)+in.JobID(j), in.Jobs[j].P*1e8
		}
		var html bytes.Buffer
		if err := ResultPage(&html, in, byLemma1(t, in)); err != nil || html.Len() > 5e6 {
			t.Errorf("%d jobs take %d bytes (%v)", jobs, html.Len(), err)
		}
	}
}

func TestTheTerminalChartKeepsToItsWidthAndItsColours(t *testing.T) {
	in := oracle.KnownValues()[0].Instance
	schedule, _ := native.Simulate(in, []int{0, 1, 2}, nil)
	want := "M1   [J1···[J2===·········[J3======\n" +
		"M2      [J1      [J2======         [J3===\n" +
		"pool                      ▆▆▆▆▆▆▆▆▆▆▆▆▆▆▆\n" +
		"     0                                 12\n"
	if got := Terminal(in, schedule, 45, false); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	in.Jobs[1].ID, in.Jobs[2].ID = hostile, "倉庫の建て替え"
	for width := range 130 {
		for line := range strings.Lines(Terminal(in, schedule, width, false)) {
			if plain.Width(line) >= width || strings.Contains(line, "\x1b") {
				t.Fatalf("at width %d: %q", width, line)
			}
		}
	}
	if !strings.Contains(Terminal(in, schedule, 80, true), "\x1b[38;5;16;48;5;110m") {
		t.Error("a coloured chart has no colour")
	}
}
