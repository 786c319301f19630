package shopio_test

import (
	"bytes"
	"fmt"
	"io"
	"testing"

	"example.com/f2rp/internal/problem/generate"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// BenchmarkScale shows how reading, validating and writing grow with the jobs.
func BenchmarkScale(b *testing.B) {
	for _, jobs := range []int{100_000, shop.MaxJobs} {
		made, err := generate.Instance(generate.Request{Family: "uniform", Jobs: jobs})
		if err != nil {
			b.Fatal(err)
		}
		in := made.Instance
		analysis, _ := native.Inspect(in)
		schedule, _ := native.Simulate(in, analysis.MinimumOrder, nil)
		result := shop.Result{Status: shop.Feasible, Schedule: schedule, Makespan: schedule.Makespan()}
		measure := func(name string, step func() error) {
			b.Run(fmt.Sprintf("%s/%d", name, jobs), func(b *testing.B) {
				for b.Loop() {
					if err := step(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
		for _, format := range []shopio.Format{shopio.CSV, shopio.JSON, shopio.TOML, shopio.XLSX} {
			var file bytes.Buffer
			if err := shopio.WriteInstance(&file, in, format); err != nil {
				b.Fatal(err)
			}
			measure("read-"+string(format), func() error {
				_, err := shopio.DecodeConfig(bytes.NewReader(file.Bytes()), "in."+string(format), shopio.ReadOptions{ResourceOptional: true})
				return err
			})
			if format != shopio.TOML {
				measure("write-"+string(format), func() error { return shopio.WriteResult(io.Discard, in, result, format) })
			}
		}
		measure("validate", func() error {
			if faults := native.Check(in, shop.Permutation, schedule); faults != nil {
				return faults[0]
			}
			return nil
		})
	}
}
