package compare_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"example.com/f2rp/compare"
)

func Example() {
	dir, err := os.MkdirTemp("", "campaign")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)

	progress := func(p compare.Progress) { fmt.Println(p.Done, "of", p.Total) }
	if err := compare.Run(context.Background(), "../testdata/7c3718a/campaign.toml", dir, compare.Options{Shard: 1, Shards: 2, OnProgress: progress}); err != nil {
		fmt.Println(err)
	}
	findings, err := compare.Report(dir)
	fmt.Println(len(findings.Contradictions), findings.Warnings, err)
	// Output:
	// 0 of 2
	// 1 of 2
	// 2 of 2
	// 0 [the campaign is not finished: 2 of its 4 runs are here] <nil>
}
