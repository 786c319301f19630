package compare

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/f2rp/internal/system/process"
)

// BenchmarkReport reports on 10,000 runs of 100 jobs: 40 real ones, under 250 seeds.
func BenchmarkReport(b *testing.B) {
	f := newFolder(b)
	f.write("campaign.toml", `time_limit = 0.1
generate = [{family = 'storage', jobs = 100, seeds = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]}]
solver = [{name = 'a'}, {name = 'b'}, {name = 'c'}, {name = 'd'}]`)
	f.run()
	lines := f.read("runs.jsonl")
	for seed := 2; seed <= 250; seed++ {
		f.write(fmt.Sprintf("runs-%d.jsonl", seed), strings.ReplaceAll(lines, `"seed":1,`, fmt.Sprintf(`"seed":%d,`, seed)))
	}
	if err := os.Remove(filepath.Join(f.dir, "plan.json")); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if text := f.report().Text; !strings.Contains(text, "10000 runs.") {
			b.Fatal(text)
		}
	}
	b.ReportMetric(float64(process.PeakMemory())/1e6, "peak-MB")
}
