package shop_test

import (
	"fmt"

	"example.com/f2rp/shop"
)

func ExampleInstance_Mirror() {
	in := shop.Instance{InitialResource: 5, Jobs: []shop.Job{{ID: "A", P: 2, Q: 3, Alpha: 2, Beta: 6}}}
	mirror := in.Mirror()
	fmt.Printf("V = %d, %+v\n", mirror.InitialResource, mirror.Jobs[0])
	// Output: V = 9, {ID:A P:3 Q:2 Alpha:6 Beta:2}
}
