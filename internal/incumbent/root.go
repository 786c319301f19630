package incumbent

import "example.com/f2rp/shop"

// Root is what is known about an instance before any search. If Shortage is
// set, nothing after it is.
type Root struct {
	Minimum  int64
	Shortage *shop.Shortage

	Judge   Judge
	Thrifty shop.Schedule // the schedule of Lemma 1
	Quick   shop.Schedule // a constructive schedule, no longer than Thrifty
	Bound   int64

	// Optimal is the schedule that a special case gives, and Case its name.
	Optimal shop.Schedule
	Case    string
}
