package shop_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/f2rp/shop"
)

// withConstraints returns one job, with 2 of work and 2 of resource in all.
func withConstraints(c shop.Constraints) shop.Instance {
	return shop.Instance{InitialResource: 1, Jobs: []shop.Job{{P: 1, Q: 1, Beta: 1}}, Constraints: c}
}

func onTheJob(job shop.JobConstraints) shop.Constraints {
	return shop.Constraints{Jobs: []shop.JobConstraints{job}}
}

func TestValidateNamesWhatIsWrongWithAConstraint(t *testing.T) {
	const latest = shop.MaxTotal - 2
	for want, c := range map[string]shop.Constraints{
		"constraints for 2 jobs":        {Jobs: make([]shop.JobConstraints, 2)},
		"now is negative":               {Now: -1},
		"now takes the total":           {Now: latest + 1},
		"time of delivery 2 is negativ": {Deliveries: []shop.Delivery{{}, {Time: -1}}},
		"amount of delivery 1":          {Deliveries: []shop.Delivery{{Amount: -1}}},
		"amount of delivery 2":          {Deliveries: []shop.Delivery{{Amount: latest}, {Amount: 1}}},
		"deliveries or stops":           {Deliveries: make([]shop.Delivery, shop.MaxEntries+1)},
		"downtime 1 is on machine 0":    {Downtime: []shop.Downtime{{}}},
		"downtime 1 ends before":        {Downtime: []shop.Downtime{{Machine: 1, Start: 2, End: 1}}},
		"downtime 1 is negative":        {Downtime: []shop.Downtime{{Machine: 2, Start: -1}}},
		"downtime 1 takes the total":    {Downtime: []shop.Downtime{{Machine: 2, End: latest + 1}}},
		`"J1": release takes`:           onTheJob(shop.JobConstraints{Release: latest + 1}),
		`"J1": deadline is negative`:    onTheJob(shop.JobConstraints{Deadline: new(int64(-1))}),
		`"J1": deadline takes`:          onTheJob(shop.JobConstraints{Deadline: new(shop.MaxTotal + 1)}),
		`"J1": m1_start is negative`:    onTheJob(shop.JobConstraints{M1Start: new(int64(-1))}),
		`"J1": m2_start takes`:          onTheJob(shop.JobConstraints{M2Start: new(latest + 1)}),
		"the index 1, which is no job":  onTheJob(shop.JobConstraints{After: []int{1}}),
		"the index -1":                  onTheJob(shop.JobConstraints{After: []int{-1}}),
		"entries in all":                onTheJob(shop.JobConstraints{After: make([]int, shop.MaxEntries+1)}),
		`circle: "J1" after "J1"`:       onTheJob(shop.JobConstraints{After: []int{0}}),
	} {
		if err := withConstraints(c).Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	atTheLimits := onTheJob(shop.JobConstraints{Release: latest, Deadline: new(shop.MaxTotal), M1Start: new(latest)})
	atTheLimits.Now, atTheLimits.Deliveries = latest, []shop.Delivery{{Time: latest, Amount: latest}}
	atTheLimits.Downtime = []shop.Downtime{{Machine: 1, Start: latest, End: latest}}
	if err := withConstraints(atTheLimits).Validate(); err != nil {
		t.Errorf("at the limits: %v", err)
	}
}

func TestValidateNamesWhatIsWrongWithACalendar(t *testing.T) {
	for want, calendar := range map[string]shop.Calendar{
		`unit is "year"`:         {Unit: "year"},
		"no day of the week":     {Unit: shop.WorkingDay, Workdays: []time.Weekday{7}},
		"which hours are worked": {Unit: shop.WorkingHour},
		"hours overlap":          {Unit: shop.WorkingHour, Shifts: []shop.Shift{{From: 0, To: 2}, {From: 1, To: 3}}},
		"unit day does not skip": {Unit: shop.Day, Holidays: []time.Time{{}}},
	} {
		if err := (shop.Instance{Calendar: &calendar}).Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAnyOneConstraintMakesAnInstanceConstrained(t *testing.T) {
	zero := new(int64(0))
	for _, c := range []shop.Constraints{
		{Now: 1},
		{Deliveries: []shop.Delivery{{}}},
		{Downtime: []shop.Downtime{{Machine: 1}}},
		onTheJob(shop.JobConstraints{Release: 1}),
		onTheJob(shop.JobConstraints{Deadline: zero}),
		onTheJob(shop.JobConstraints{After: []int{0}}),
		onTheJob(shop.JobConstraints{M1Start: zero}),
		onTheJob(shop.JobConstraints{M2Start: zero}),
	} {
		if !withConstraints(c).Constrained() {
			t.Errorf("%+v does not count", c)
		}
	}
	if withConstraints(onTheJob(shop.JobConstraints{})).Constrained() {
		t.Error("an empty entry counts")
	}
}

type circular interface {
	error
	Circle() []int
}

// canBeOrdered takes away jobs that wait for no other, as long as there is one.
func canBeOrdered(jobs []shop.JobConstraints) bool {
	done := make([]bool, len(jobs))
	for range jobs {
		for j, job := range jobs {
			done[j] = !slices.ContainsFunc(job.After, func(other int) bool { return !done[other] })
		}
	}
	return !slices.Contains(done, false)
}

func TestACircleIsFoundExactlyIfThereIsOne(t *testing.T) {
	random, circles := rand.New(rand.NewPCG(1, 1)), 0
	for range 3000 {
		n := 1 + random.IntN(8)
		jobs := make([]shop.JobConstraints, n)
		for range random.IntN(n + 3) {
			if j, other := random.IntN(n), random.IntN(n); j != other {
				jobs[j].After = append(jobs[j].After, other)
			}
		}
		err := shop.Instance{Jobs: make([]shop.Job, n), Constraints: shop.Constraints{Jobs: jobs}}.Validate()
		found, isCircle := errors.AsType[circular](err)
		if isCircle == canBeOrdered(jobs) || !isCircle && err != nil {
			t.Fatalf("%v: got %v", jobs, err)
		}
		if !isCircle {
			continue
		}
		circles++
		circle := found.Circle()
		for i, j := range circle {
			if !slices.Contains(jobs[j].After, circle[(i+1)%len(circle)]) || slices.Index(circle, j) != i {
				t.Fatalf("%v: %v is no circle", jobs, circle)
			}
		}
	}
	if circles < 300 {
		t.Fatalf("only %d circles, which tests too little", circles)
	}
}

// Each job comes after the next two, so a search that forgot where it had been would never end.
func TestALongChainIsValidUntilItIsClosed(t *testing.T) {
	const n = 100_000
	jobs := make([]shop.JobConstraints, n)
	for j := range n - 2 {
		jobs[j].After = []int{j + 1, j + 2}
	}
	in := shop.Instance{Jobs: make([]shop.Job, n), Constraints: shop.Constraints{Jobs: jobs}}
	if err := in.Validate(); err != nil {
		t.Fatal(err)
	}
	jobs[n-2].After = []int{0}
	if err := in.Validate(); err == nil || !strings.Contains(err.Error(), `"J6" after 99993 more after "J1"`) {
		t.Errorf("got %v", err)
	}
}
