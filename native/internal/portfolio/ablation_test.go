package portfolio

import (
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"example.com/f2rp/internal/problem/generate"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

var ablationFiles = flag.String("files", "", "a pattern of instance files for BenchmarkAblation, as one more kind")

// BenchmarkAblation takes out each subsolver in turn, on each kind of instance where it does any work.
// A run has one worker and about 5 s of counted work, so its figures are the same on any machine.
func BenchmarkAblation(b *testing.B) {
	for _, kind := range []struct {
		generate.Request
		mode shop.Mode
	}{
		{Request: generate.Request{Family: "storage", Jobs: 25}},
		{Request: generate.Request{Family: "tight", Jobs: 50}},
		{Request: generate.Request{Family: "estate", Jobs: 50}},
		{Request: generate.Request{Family: "fine", Jobs: 200}},
		{Request: generate.Request{Family: "storage", Jobs: 1000}},
		{Request: generate.Request{Family: "prefetch", Jobs: 1000}},
		{Request: generate.Request{Family: "tight", Jobs: 30_000}},
		{generate.Request{Family: "estate", Jobs: 20}, shop.Preemptive},
		{generate.Request{Family: "tight", Jobs: 50}, shop.Preemptive},
		{Request: generate.Request{Family: "estate", Jobs: 20, Constraints: true}},
		{Request: generate.Request{Family: "estate", Jobs: 50, Constraints: true}},
		{Request: generate.Request{Family: "tight", Jobs: 50, Constraints: true}},
		{Request: generate.Request{Family: "estate", Jobs: 200, Constraints: true}},
		{generate.Request{Family: "estate", Jobs: 10, Constraints: true}, shop.Preemptive},
		{Request: generate.Request{Family: "storage", Jobs: 200, Slack: "100", Crews: shop.Crews{M1: 2, M2: 2}}},
	} {
		b.Run(fmt.Sprintf("%s-%d-%s-constraints=%t-crews=%d", kind.Family, kind.Jobs, kind.mode, kind.Constraints, max(1, kind.Crews.M2)), func(b *testing.B) {
			var instances []shop.Instance
			for kind.Seed = 101; kind.Seed <= 103; kind.Seed++ {
				made, err := generate.Instance(kind.Request)
				if err != nil {
					b.Fatal(err)
				}
				instances = append(instances, made.Instance)
			}
			ablate(b, instances, kind.mode)
		})
	}
	b.Run("files", func(b *testing.B) {
		paths, _ := filepath.Glob(*ablationFiles)
		var instances []shop.Instance
		for _, path := range paths {
			config, err := shopio.ReadConfig(path, shopio.ReadOptions{})
			if err != nil {
				b.Fatal(err)
			}
			instances = append(instances, config.Instance)
		}
		ablate(b, instances, shop.NonPermutation)
	})
}

func ablate(b *testing.B, instances []shop.Instance, mode shop.Mode) {
	b.Helper()
	settings := SettingsFor(shop.Options{Workers: 1, TimeLimit: 5 * time.Second, MemoryLimit: shop.DefaultMemoryLimit})
	settings.limit = settings.work
	worked := []string{stricterModes} // which counts its work under the others' names
	measure := func(name string, settings Settings) {
		b.Run(name, func(b *testing.B) {
			var sum, worst, proved, work float64
			for _, in := range instances {
				best := solveFromTheRoot(b, in, mode, settings)
				gap := shop.Progress{Makespan: best.Upper(), LowerBound: best.Lower()}.Gap()
				sum, worst = sum+gap, max(worst, gap)
				if best.Proved() {
					proved++
				}
				for _, counts := range best.Subsolvers() {
					work += float64(counts.Work)
					worked = append(worked, counts.Name)
				}
			}
			b.ReportMetric(100*sum/float64(len(instances)), "mean-gap-%")
			b.ReportMetric(100*worst, "worst-gap-%")
			b.ReportMetric(proved, "proved")
			b.ReportMetric(work/1e9, "Gwork")
		})
	}
	measure("all", settings)
	if len(instances) == 0 || instances[0].Constrained() {
		worked = worked[1:]
	}
	for _, row := range subsolvers {
		if slices.Contains(worked, row.name) {
			measure("without "+row.name, settings.without(row.name))
		}
	}
}
