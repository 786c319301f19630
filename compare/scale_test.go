package compare

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"example.com/f2rp/internal/system/process"
)

// BenchmarkReport reports on 10,000 runs of 100 jobs: 40 real ones, under 250 seeds.
func BenchmarkReport(b *testing.B) {
	dir := b.TempDir()
	path := filepath.Join(dir, "campaign.toml")
	campaign := "time_limit = 0.1\ngenerate = [{family = 'storage', jobs = 100, seeds = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]}]\n" +
		"solver = [{name = 'a'}, {name = 'b'}, {name = 'c'}, {name = 'd'}]"
	if err := os.WriteFile(path, []byte(campaign), 0o600); err != nil {
		b.Fatal(err)
	}
	if err := Run(b.Context(), path, dir, Options{}); err != nil {
		b.Fatal(err)
	}
	lines, _ := os.ReadFile(filepath.Join(dir, "runs.jsonl"))
	for seed := 2; seed <= 250; seed++ {
		copies := bytes.ReplaceAll(lines, []byte(`"seed":1,`), fmt.Appendf(nil, `"seed":%d,`, seed))
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprintf("runs-%d.jsonl", seed)), copies, 0o600); err != nil {
			b.Fatal(err)
		}
	}
	if err := os.Remove(filepath.Join(dir, "plan.json")); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if findings, err := Report(dir); err != nil || !bytes.Contains([]byte(findings.Text), []byte("10000 runs.")) {
			b.Fatal(findings.Text, err)
		}
	}
	b.ReportMetric(float64(process.PeakMemory())/1e6, "peak-MB")
}
