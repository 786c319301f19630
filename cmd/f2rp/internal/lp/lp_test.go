package lp_test

import (
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"example.com/f2rp/cmd/f2rp/internal/lp"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/system/safefile"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/internal/testkit/testtool"
	"example.com/f2rp/shop"
)

var optimal = regexp.MustCompile(`^Optimal - objective value (\S+)`)

// solveWithCBC returns the optimum at the instance's scale, or oracle.Infeasible.
func solveWithCBC(t *testing.T, in paper.Instance, mode shop.Mode) int64 {
	t.Helper()
	dir := t.TempDir()
	model, solution := filepath.Join(dir, "model.lp"), filepath.Join(dir, "solution.txt")
	if err := safefile.Write(model, func(w io.Writer) error { return lp.Write(w, in, mode) }); err != nil {
		t.Fatal(err)
	}
	log, _ := exec.Command(testtool.Find(t, "cbc"), model, "solve", "solution", solution).CombinedOutput()
	answer, _ := os.ReadFile(solution)
	if match := optimal.FindSubmatch(answer); match != nil {
		value, _ := strconv.ParseFloat(string(match[1]), 64)
		return int64(math.Round(value * math.Pow10(int(in.TimeScale))))
	}
	if !strings.Contains(strings.ToLower(string(answer)), "infeasible") {
		t.Fatalf("cbc said:\n%s", log)
	}
	return oracle.Infeasible
}

func TestBothProgramsMatchExhaustiveSearch(t *testing.T) {
	instances := papertest.Instances(30, 4, 4)
	for i := range 12 {
		instances[i].TimeScale, instances[i].ResourceScale = shop.Scale(i%2), shop.Scale(i%3)
		instances[i].InitialResource = max(0, instances[i].InitialResource-int64(i%4))
	}
	for _, known := range papertest.KnownValues() {
		instances = append(instances, known.Instance)
	}
	for _, in := range instances {
		for _, mode := range oracle.Modes[:2] {
			if got, want := solveWithCBC(t, in, mode), papertest.Optimum(in, mode); got != want {
				t.Errorf("%+v, %s: got %d, want %d", in, mode, got, want)
			}
		}
	}
}

func TestNamesStayInTheirComments(t *testing.T) {
	in := papertest.KnownValues()[0].Instance
	in.Name, in.Jobs[0].ID = "x\nEnd\n", "a\r\nSubject To\n c: C_2_3 >= 99"
	if got := solveWithCBC(t, in, shop.Permutation); got != 8 {
		t.Errorf("got %d, want 8", got)
	}
}

func TestAProgramThatIsTooLargeIsRefusedWithItsSize(t *testing.T) {
	var out strings.Builder
	err := lp.Write(&out, paper.Instance{Jobs: make([]shop.Job, 1000)}, shop.Permutation)
	if err == nil || !strings.Contains(err.Error(), "3e+09 terms") || out.Len() > 0 {
		t.Errorf("got %v, after %d bytes", err, out.Len())
	}
}

func TestNumbersBeyondTheTolerancesOfSolversGetAWarning(t *testing.T) {
	pair := func(first, second [4]int64, scale shop.Scale) paper.Instance {
		in := papertest.Build("", first[2]+second[2], [][4]int64{first, second})
		in.TimeScale = scale
		return in
	}
	for name, c := range map[string]struct {
		in   paper.Instance
		want string // in the warning; "" for none
	}{
		"small numbers":     {papertest.KnownValues()[1].Instance, ""},
		"only zeros":        {pair([4]int64{}, [4]int64{}, 0), ""},
		"round thousands":   {pair([4]int64{300_000, 1000, 1, 1}, [4]int64{5000, 2000, 1, 1}, 0), ""},
		"fine times":        {pair([4]int64{300_000, 1, 1, 1}, [4]int64{5, 2, 1, 1}, 0), "300008 in steps of 1,"},
		"fine amounts":      {pair([4]int64{3, 1, 300_000, 1}, [4]int64{5, 2, 1, 1}, 0), "amounts of resource"},
		"huge, round times": {pair([4]int64{3e9, 1e9, 1, 1}, [4]int64{5e9, 2e9, 1, 1}, 0), "times"},
		"tiny times":        {pair([4]int64{3, 1, 1, 1}, [4]int64{5, 2, 1, 1}, 6), "times"},
	} {
		if got := lp.Warning(c.in); (got == "") != (c.want == "") || !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
