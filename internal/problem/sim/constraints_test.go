package sim_test

import (
	"slices"
	"testing"
	"time"

	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// onSecond returns constraints that fall on the second of two jobs.
func onSecond(job shop.JobConstraints) shop.Constraints {
	return shop.Constraints{Jobs: []shop.JobConstraints{{}, job}}
}

func down(machine int, start, end int64) shop.Constraints {
	return shop.Constraints{Downtime: []shop.Downtime{{Machine: machine, Start: start, End: end}}}
}

// The first job runs from 2 to 4 to 6, and J2 has the timing of each case.
func TestEachConstraintAtItsEdge(t *testing.T) {
	whole, paused, instant := timing(6, 8, -1, 8, 10), timing(6, 7, 9, 10, -1, 10, 12), timing(7, 7, -1, 7, 7)
	begun := func(now int64, job shop.JobConstraints) shop.Constraints {
		first := shop.JobConstraints{M1Start: new(int64(2)), M2Start: new(int64(4))}
		return shop.Constraints{Now: now, Jobs: []shop.JobConstraints{first, job}}
	}
	fixedAt6 := shop.JobConstraints{M1Start: new(int64(6))}
	type fault struct {
		rule         shop.Rule
		machine      int
		time, amount int64
	}
	for _, c := range []struct {
		name        string
		constraints shop.Constraints
		timing      shop.Timing
		want        fault // zero if valid
	}{
		{"a start at the release", onSecond(shop.JobConstraints{Release: 6}), whole, fault{}},
		{"before it", onSecond(shop.JobConstraints{Release: 9}), whole, fault{shop.RuleRelease, 1, 6, 3}},
		{"an end at the deadline", onSecond(shop.JobConstraints{Deadline: new(int64(10))}), whole, fault{}},
		{"past it", onSecond(shop.JobConstraints{Deadline: new(int64(9))}), whole, fault{shop.RuleDeadline, 2, 10, 1}},
		{"a deadline of 0", onSecond(shop.JobConstraints{Deadline: new(int64(0))}), whole, fault{shop.RuleDeadline, 2, 10, 10}},
		{"a start as the other ends", onSecond(shop.JobConstraints{After: []int{0}}), whole, fault{}},
		{"sooner", onSecond(shop.JobConstraints{After: []int{0}}), timing(5, 7, -1, 7, 9), fault{shop.RuleAfter, 1, 5, 1}},
		{"a fixed start", onSecond(shop.JobConstraints{M1Start: new(int64(6)), M2Start: new(int64(8))}), whole, fault{}},
		{"later than it", onSecond(shop.JobConstraints{M1Start: new(int64(0))}), whole, fault{shop.RuleM1Start, 1, 6, 6}},
		{"sooner than it", onSecond(shop.JobConstraints{M2Start: new(int64(9))}), whole, fault{shop.RuleM2Start, 2, 8, 1}},
		{"an empty first piece meets it", onSecond(fixedAt6), timing(6, 6, 7, 9, -1, 9, 11), fault{}},
		{"an end at a stop", down(1, 8, 9), whole, fault{}},
		{"a start after it", down(2, 6, 8), whole, fault{}},
		{"work inside it", down(2, 9, 20), whole, fault{shop.RuleDowntime, 2, 9, 1}},
		{"a pause for it", down(1, 7, 9), paused, fault{}},
		{"a pause that is too short", down(1, 7, 10), paused, fault{shop.RuleDowntime, 1, 9, 1}},
		{"work across an instant's stop", down(1, 7, 7), whole, fault{shop.RuleDowntime, 1, 7, 0}},
		{"no work at a stop's edge", down(1, 7, 9), instant, fault{}},
		{"no work inside it", down(1, 6, 9), instant, fault{shop.RuleDowntime, 1, 7, 0}},
		{"a start now", begun(6, shop.JobConstraints{}), whole, fault{}},
		{"before now", begun(7, shop.JobConstraints{}), whole, fault{shop.RuleNow, 1, 6, 1}},
		{"a pause from now", begun(7, fixedAt6), paused, fault{}},
		{"a pause in the past", begun(8, fixedAt6), paused, fault{shop.RuleNow, 1, 7, 1}},
	} {
		length := c.timing.M2[0].End - c.timing.M2[0].Start
		in := oracle.Build("", 0, [][4]int64{{2, 2, 0, 0}, {length, length, 0, 0}})
		in.Constraints = c.constraints
		faults := native.Check(in, shop.Preemptive, shop.Schedule{timing(2, 4, -1, 4, 6), c.timing})
		var got fault
		if len(faults) > 0 && faults[0].JobID == "J2" {
			got = fault{faults[0].Rule, faults[0].Machine, faults[0].Time, faults[0].Amount}
		}
		if got != c.want || len(faults) > 1 {
			t.Errorf("%s: got %#v, want %+v", c.name, faults, c.want)
		}
	}
}

func TestADeliveryCanBeTakenAtItsTimeAndNoSooner(t *testing.T) {
	in := oracle.Build("", 1, [][4]int64{{1, 1, 4, 0}})
	in.Constraints.Deliveries = []shop.Delivery{{Time: 5, Amount: 2}, {Time: 3, Amount: 1}}
	for start, short := range []int64{3, 3, 3, 2, 2, 0, 0} {
		start := int64(start)
		faults := native.Check(in, shop.Permutation, shop.Schedule{timing(start, start+1, -1, start+1, start+2)})
		isShort := len(faults) == 1 && faults[0].Rule == shop.RulePool && faults[0].Amount == short
		if short > 0 && !isShort || short == 0 && faults != nil {
			t.Errorf("a start at %d: got %v, want it %d short", start, faults, short)
		}
	}
}

func TestFaultsSpeakInTheUsersNamesAndDates(t *testing.T) {
	in := oracle.Build("", 0, [][4]int64{{2, 3, 0, 0}, {2, 1, 4, 0}})
	in.Constraints = onSecond(shop.JobConstraints{Release: 5, Deadline: new(int64(5)), After: []int{0}})
	in.Constraints.Downtime = []shop.Downtime{{Machine: 2, Start: 4, End: 5}}
	schedule := shop.Schedule{timing(0, 2, -1, 2, 5), timing(1, 3, -1, 5, 6)}
	want := func(messages ...string) {
		t.Helper()
		var got []string
		for _, fault := range native.Check(in, shop.NonPermutation, schedule) {
			got = append(got, fault.Message)
		}
		if !slices.Equal(got, messages) {
			t.Errorf("got %q\nwant %q", got, messages)
		}
	}
	want("J2 overlaps J1 on M1 for 1 from time 1",
		"J2 needs 4 to start on M1 at time 1, but the pool holds 0: 4 short",
		"J2 starts at time 1, 4 before its release at time 5",
		"J2 starts at time 1, but comes after J1, which ends at time 5",
		"J1 runs on M2 at time 4, during its downtime from 4 to 5",
		"J2 ends at time 6, 1 past its deadline of 5")
	in.Labels = shop.Labels{M1: "Clear", M2: "Rebuild", Resource: "homes"}
	in.Calendar = &shop.Calendar{Start: time.Date(2027, time.March, 1, 0, 0, 0, 0, time.UTC), Unit: shop.WorkingDay}
	want("J2 overlaps J1 on Clear for 1 working day from 2027-03-02",
		"J2 needs 4 homes to start on Clear on 2027-03-02, but the pool holds 0: 4 short",
		"J2 starts on 2027-03-02, 4 working days before its release on 2027-03-08",
		"J2 starts on 2027-03-02, but comes after J1, which ends on 2027-03-05",
		"J1 runs on Rebuild on 2027-03-05, during its downtime from 2027-03-05 to 2027-03-05",
		"J2 ends on 2027-03-08, 1 working day past its deadline of 2027-03-05")
}
