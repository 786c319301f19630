package cpmodel_test

import (
	"fmt"
	"log"
	"strings"

	"example.com/f2rp/cpmodel"
	"example.com/f2rp/shop"
)

func ExampleExport() {
	in := shop.Instance{InitialResource: 5, Jobs: []shop.Job{{P: 1, Q: 1, Alpha: 5, Beta: 2}, {P: 2, Q: 3, Alpha: 2, Beta: 5}}}
	var model strings.Builder
	if err := cpmodel.Export(&model, in, cpmodel.ExportOptions{}); err != nil {
		log.Fatal(err)
	}
	for _, constraint := range []string{"interval:", "no_overlap:", "reservoir:"} {
		fmt.Println(constraint, strings.Count(model.String(), constraint))
	}
	// Output:
	// interval: 4
	// no_overlap: 2
	// reservoir: 1
}
