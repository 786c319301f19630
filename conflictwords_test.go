package f2rp

import (
	"strconv"
	"strings"
	"testing"
	"time"

	"example.com/f2rp/shop"
)

// estate has three blocks, in weeks, and no constraint yet.
func estate() shop.Instance {
	return shop.Instance{
		InitialResource: 60,
		Jobs: []shop.Job{
			{ID: "Alder", P: 14, Q: 22, Alpha: 36, Beta: 48},
			{ID: "Cedar", P: 9, Q: 18, Alpha: 30, Beta: 32},
			{ID: "Elm", P: 24, Q: 26, Alpha: 64, Beta: 70},
		},
		Constraints: shop.Constraints{Jobs: make([]shop.JobConstraints, 3)},
		Labels:      shop.Labels{M1: "Clear", M2: "Rebuild", Resource: "homes"},
	}
}

const alder, cedar, elm = 0, 1, 2

func TestAConflictIsPutIntoAPlannersWords(t *testing.T) {
	at := func(time int64) *int64 { return &time }
	for want, change := range map[string]func(*shop.Instance, []shop.JobConstraints){
		"Elm cannot end by time 120, since it comes after Alder, which is released at time 90. " +
			"Elm ends at time 176 at the earliest. To settle this, give Elm a later deadline, " +
			"let Elm start before Alder ends, or release Alder sooner.": func(in *shop.Instance, jobs []shop.JobConstraints) {
			in.InitialResource = 100
			jobs[alder].Release, jobs[cedar].Release = 90, 5
			jobs[elm] = shop.JobConstraints{Deadline: at(120), After: []int{alder, cedar, alder}}
		},
		"Cedar cannot end by 2027-09-26, since it takes 27 weeks, and Rebuild is down from 2027-05-10 to 2027-05-30. " +
			"Cedar ends on 2027-10-03 at the earliest.": func(in *shop.Instance, jobs []shop.JobConstraints) {
			in.Calendar = &shop.Calendar{Start: time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC), Unit: shop.Week}
			in.Constraints.Downtime = []shop.Downtime{{Machine: 2, Start: 10, End: 13}}
			jobs[cedar].Deadline = at(30)
		},
		"Elm cannot end by time 80, since it cannot get its 64 homes before the delivery at time 40 and takes 50.": func(
			in *shop.Instance, jobs []shop.JobConstraints,
		) {
			in.InitialResource, in.Constraints.Deliveries = 40, []shop.Delivery{{Time: 40, Amount: 30}}
			jobs[elm].Deadline = at(80)
		},
		"These cannot all hold, since the pool has too few homes in time: Alder must end by time 55; " +
			"and Cedar must end by time 55. To settle this, add 6 homes,": func(_ *shop.Instance, jobs []shop.JobConstraints) {
			jobs[alder].Deadline, jobs[cedar].Deadline = at(55), at(55)
		},
		"These cannot all hold, since Clear and Rebuild have no room": func(_ *shop.Instance, jobs []shop.JobConstraints) {
			jobs[alder].Deadline, jobs[cedar].Deadline = at(40), at(40)
		},
		// Without its fixed start Cedar would wait for now and miss the deadline too, but that is not why it does.
		"Cedar cannot end by time 28, since it began on Clear at time 2": func(in *shop.Instance, jobs []shop.JobConstraints) {
			in.Constraints.Now = 5
			jobs[cedar] = shop.JobConstraints{Deadline: at(28), M1Start: at(2)}
		},
		"No constraint is to blame: the pool is too small, even with every delivery there from the start. " +
			"Add at least 20 homes.": func(in *shop.Instance, _ []shop.JobConstraints) {
			in.InitialResource, in.Constraints.Deliveries = 20, []shop.Delivery{{Time: 40, Amount: 10}}
		},
	} {
		in := estate()
		change(&in, in.Constraints.Jobs)
		result := mustSolve(t, in, Options{Engine: shop.EngineNative})
		if found := result.Conflict; found == nil || !strings.HasPrefix(found.Message, want) || !found.Minimal {
			t.Errorf("got %+v\nwant %s", found, want)
		}
	}
}

func TestALongChainWithLongNamesGetsAShortMessage(t *testing.T) {
	const jobs = 40
	in := shop.Instance{Constraints: shop.Constraints{Jobs: make([]shop.JobConstraints, jobs)}}
	for j := range jobs {
		in.Jobs = append(in.Jobs, shop.Job{ID: strconv.Itoa(j) + "\x1b" + strings.Repeat("x", 500), P: 1, Q: 1})
		if j > 0 {
			in.Constraints.Jobs[j].After = []int{j - 1}
		}
	}
	in.Constraints.Jobs[jobs-1].Deadline = new(int64(2*jobs - 1))
	found := mustSolve(t, in, Options{Engine: shop.EngineNative}).Conflict
	if len(found.Constraints) != jobs || len(found.Message) > 1200 || strings.Contains(found.Message, "\x1b") ||
		!strings.Contains(found.Message, "by way of 34 more jobs, after 0") {
		t.Errorf("got %d constraints, and %s", len(found.Constraints), found.Message)
	}
}
