package shopio_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"example.com/f2rp/shopio"
)

func ExampleDecodeConfig() {
	table := "Block;p;q;Takes;Returns\nNorth;1,5;2;10;12\n"
	config, err := shopio.DecodeConfig(strings.NewReader(table), "blocks.csv", shopio.ReadOptions{InitialResource: "10"})
	if err != nil {
		log.Fatal(err)
	}
	if err := shopio.WriteInstance(os.Stdout, config.Instance, shopio.TOML); err != nil {
		log.Fatal(err)
	}
	_, err = shopio.DecodeConfig(strings.NewReader(table+"South;3;4;n/a;0\n"), "blocks.csv", shopio.ReadOptions{InitialResource: "10"})
	fmt.Println(err)
	// Output:
	// name = "blocks"
	// initial_resource = 10
	// jobs = [
	//   { id = "North", p = 1.5, q = 2, alpha = 10, beta = 12 },
	// ]
	// blocks.csv:3: alpha is "n/a"; expected a number of 0 or more
}
