package f2rp_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"testing"
	"time"

	"example.com/f2rp"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

var figure1 = shop.Instance{
	InitialResource: 5,
	Jobs: []shop.Job{
		{P: 1, Q: 1, Alpha: 5, Beta: 2},
		{P: 2, Q: 3, Alpha: 2, Beta: 5},
		{P: 3, Q: 2, Alpha: 3, Beta: 1},
	},
}

func Example() {
	config, err := shopio.ReadConfig("configs/pipeline.toml", shopio.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	// The options are the file's [solve] table: here a mode and a time limit.
	result, err := f2rp.Solve(context.Background(), config.Instance, config.Options)
	if err != nil {
		log.Fatal(err)
	}
	// Times are whole numbers of the finest decimal place. The scale gives the file's units back.
	fmt.Println(result.Mode, result.Status, config.Instance.TimeScale.Format(result.Makespan))
	// Output: permutation optimal 56
}

func TestTheGoPageShowsTheExample(t *testing.T) {
	page, errPage := os.ReadFile("docs/go.md")
	source, errSource := os.ReadFile("example_test.go")
	if err := errors.Join(errPage, errSource); err != nil {
		t.Fatal(err)
	}
	_, body, _ := strings.Cut(string(source), "func Example() {")
	body, _, _ = strings.Cut(body, "\n}")
	if block := "```go" + strings.ReplaceAll(body, "\n\t", "\n") + "\n```"; !strings.Contains(string(page), block) {
		t.Errorf("docs/go.md lacks\n%s", block)
	}
}

func ExampleSolve() {
	result, err := f2rp.Solve(context.Background(), figure1, f2rp.Options{TimeLimit: 10 * time.Second})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Makespan)
	for _, j := range result.Schedule.ByStart() {
		fmt.Println(figure1.JobID(j), result.Schedule[j].M1, result.Schedule[j].M2)
	}
	// Output:
	// optimal 8
	// J2 [{0 2}] [{2 5}]
	// J3 [{2 5}] [{5 7}]
	// J1 [{5 6}] [{7 8}]
}

func ExampleTradeoff() {
	curve, err := f2rp.Tradeoff(context.Background(), figure1, f2rp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range curve.Points {
		fmt.Println("a pool of", point.InitialResource, "takes", point.Makespan)
	}
	// Output:
	// a pool of 3 takes 12
	// a pool of 5 takes 8
}

func ExampleMeetDeadline() {
	result, err := f2rp.MeetDeadline(context.Background(), figure1, 10, f2rp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.InitialResource, "units; none below", result.Deadline.ResourceLowerBound)
	// Output: 5 units; none below 5
}
