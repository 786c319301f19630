package sim_test

import (
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

func TestThriftyGroupsKeepsEqualJobsTogetherInTheOrderOfLemma1(t *testing.T) {
	var jobs []shop.Job
	for _, in := range oracle.Instances(100, 6, 2) {
		jobs = append(jobs, in.Jobs...)
	}
	order, seen := sim.Lemma1Groups(jobs), map[shop.Job]bool{}
	for i := 1; i < len(order); i++ {
		before, job := jobs[order[i-1]], jobs[order[i]]
		seen[before] = true
		if sim.Lemma1Key(job) < sim.Lemma1Key(before) || job != before && seen[job] {
			t.Fatalf("%+v comes after %+v", job, before)
		}
	}
}

func TestTheFilterAdmitsExactlyTheJobsThatLeaveAFeasibleRest(t *testing.T) {
	for _, in := range oracle.Instances(1000, 6, 2) {
		filter := sim.NewFilter(in.InitialResource)
		for _, j := range sim.Order(in.Jobs, sim.Lemma1Key) {
			job, rest := in.Jobs[j], slices.Delete(slices.Clone(in.Jobs), j, j+1)
			want := job.Alpha <= in.InitialResource && oracle.LeastResource(rest) <= in.InitialResource+job.Beta-job.Alpha
			if got := filter.Admits(job.Alpha, job.Beta); got != want {
				t.Fatalf("%+v: job %d is admitted: %v, want %v", in, j, got, want)
			}
		}
	}
}
