package native_test

import (
	"fmt"

	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

var figure1 = shop.Instance{
	InitialResource: 5,
	Jobs:            []shop.Job{{P: 1, Q: 1, Alpha: 5, Beta: 2}, {P: 2, Q: 3, Alpha: 2, Beta: 5}, {P: 3, Q: 2, Alpha: 3, Beta: 1}},
}

func ExampleSimulate() {
	schedule, _ := native.Simulate(figure1, []int{1, 2, 0}, nil)
	fmt.Println(schedule.Makespan())
	_, err := native.Simulate(figure1, []int{0, 2, 1}, nil)
	fmt.Println(err)
	// Output:
	// 8
	// J3 needs 3 to start on M1 at time 2, but the pool holds 2: 1 short
}

func ExampleCheck() {
	schedule, _ := native.Simulate(figure1, []int{1, 2, 0}, nil)
	smaller := figure1
	smaller.InitialResource = 4
	for _, fault := range native.Check(smaller, shop.Permutation, schedule) {
		fmt.Println(fault.Rule, fault.JobID, fault.Time, fault.Amount)
	}
	// Output:
	// pool J3 2 1
	// pool J1 5 1
}

func ExampleInspect() {
	analysis, _ := native.Inspect(figure1)
	fmt.Println(analysis.MinimumResource, analysis.MinimumOrder, analysis.Cases[0].Name)
	// Output: 3 [1 0 2] three-job rule
}
