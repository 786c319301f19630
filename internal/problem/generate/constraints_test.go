package generate

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

func TestEveryFamilyKeepsAScheduleInEveryModeUnderItsConstraints(t *testing.T) {
	for _, family := range Families {
		for seed, jobs := range []int{1, 2, 3, 4, 4, 8, 12, 40, 400} {
			request := Request{Family: family.Name, Jobs: jobs, Seed: int64(seed)}
			if family.construct != nil && jobs%4 != 0 {
				continue
			}
			if family.slack != "" && seed%2 == 0 {
				request.Slack = "0"
			}
			plain, err := Instance(request)
			if err != nil {
				t.Fatal(err)
			}
			in, loose, err := constrain(&source{rand.NewPCG(1, uint64(seed))}, plain.Instance)
			if err != nil || !in.Constrained() {
				t.Fatalf("%+v got no constraints: %v", request, err)
			}
			for _, mode := range oracle.Modes {
				if faults := native.Check(in, mode, loose); faults != nil {
					t.Fatalf("%+v, %s: %v", request, mode, faults)
				}
			}
		}
	}
}

func TestConstraintsAreAddedToTheSameJobsAndFollowTheSeed(t *testing.T) {
	request := Request{Family: "estate", Jobs: 1000, Seed: 1}
	plain, _ := Instance(request)
	request.Constraints = true
	made, err := Instance(request)
	if err != nil {
		t.Fatal(err)
	}
	in := made.Instance
	if !reflect.DeepEqual(in.Jobs, plain.Instance.Jobs) || in.InitialResource != plain.Instance.InitialResource {
		t.Error("the jobs or the pool have changed")
	}
	var got struct{ releases, deadlines, afters int }
	for _, job := range in.Constraints.Jobs {
		got.releases += int(min(job.Release, 1))
		got.afters += min(len(job.After), 1)
		if job.Deadline != nil {
			got.deadlines++
		}
	}
	// Campaigns name their instances by seed, so these numbers may never change.
	if got.releases != 280 || got.deadlines != 298 || got.afters != 237 {
		t.Errorf("got %+v", got)
	}
	if first := in.Constraints.Deliveries[0]; first != (shop.Delivery{Time: 5090, Amount: 13}) {
		t.Errorf("the first delivery is %+v", first)
	}
}

func TestAConstructionLosesItsThresholdUnderConstraints(t *testing.T) {
	made, err := Instance(Request{Family: "theorem1", Jobs: 8, Constraints: true})
	if err != nil || made.Threshold != 0 || made.Instance.Name != "theorem1-8-0-constraints" {
		t.Errorf("got %s with the threshold %d: %v", made.Instance.Name, made.Threshold, err)
	}
}
