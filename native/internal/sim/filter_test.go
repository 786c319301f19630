package sim_test

import (
	"slices"
	"testing"

	"example.com/f2rp/internal/oracle"
	"example.com/f2rp/native/internal/sim"
)

func TestTheFilterAdmitsExactlyTheJobsThatLeaveAFeasibleRest(t *testing.T) {
	for _, in := range oracle.Instances(1000, 6, 2) {
		filter := sim.NewFilter(in.InitialResource)
		for _, j := range sim.Order(in.Jobs, sim.Thrift) {
			job, rest := in.Jobs[j], slices.Delete(slices.Clone(in.Jobs), j, j+1)
			want := job.Alpha <= in.InitialResource && oracle.LeastResource(rest) <= in.InitialResource+job.Beta-job.Alpha
			if got := filter.Admits(job.Alpha, job.Beta); got != want {
				t.Fatalf("%+v: job %d is admitted: %v, want %v", in, j, got, want)
			}
		}
	}
}
