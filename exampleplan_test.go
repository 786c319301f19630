package f2rp_test

import (
	"context"
	"fmt"
	"log"

	"example.com/f2rp"
	"example.com/f2rp/shop"
)

// blocks has three blocks to clear and rebuild, of which Elm comes after Alder.
func blocks() shop.Instance {
	return shop.Instance{
		InitialResource: 70,
		Jobs: []shop.Job{
			{ID: "Alder", P: 14, Q: 22, Alpha: 36, Beta: 48},
			{ID: "Cedar", P: 9, Q: 18, Alpha: 20, Beta: 32},
			{ID: "Elm", P: 24, Q: 26, Alpha: 64, Beta: 70},
		},
		Constraints: shop.Constraints{Jobs: []shop.JobConstraints{
			{},
			{Release: 30},
			{Deadline: new(int64(120)), After: []int{0}},
		}},
	}
}

func ExampleSolve_constraints() {
	in := blocks()
	for _, release := range []int64{0, 90} {
		in.Constraints.Jobs[0].Release = release
		result, err := f2rp.Solve(context.Background(), in, f2rp.Options{})
		if err != nil {
			log.Fatal(err)
		}
		if result.Status == shop.Infeasible {
			fmt.Printf("%.85s\n", result.Conflict.Message)
		} else {
			fmt.Println(result.Status, result.Makespan)
		}
	}
	// Output:
	// optimal 107
	// Elm cannot end by time 120, since it comes after Alder, which is released at time 90.
}

func ExampleReplan() {
	in := blocks()
	first, err := f2rp.Solve(context.Background(), in, f2rp.Options{})
	if err != nil {
		log.Fatal(err)
	}

	// At time 20 it turns out that rebuilding Alder takes 6 longer.
	in.Constraints.Now = 20
	in.Jobs[0].Q += 6
	_, again, err := f2rp.Replan(context.Background(), in, first.Schedule, f2rp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(again.Status, again.Makespan)
	for _, move := range again.Moves.Moved {
		fmt.Printf("%s: start %+d, end %+d\n", in.JobID(move.Job), move.M1Start, move.End)
	}
	// Output:
	// optimal 110
	// Alder: start +0, end +6
	// Cedar: start +0, end +3
	// Elm: start +3, end +3
}
