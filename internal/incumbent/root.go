package incumbent

import (
	"context"

	"example.com/f2rp/shop"
)

// Root is what is known about an instance before any search. If Shortage is
// set, nothing after it is. With constraints it has no schedule but the one that
// Construct may find, and a Bound of constraint.Never says that there is none.
type Root struct {
	Minimum  int64
	Shortage *shop.Shortage

	Judge     Judge
	Thrifty   shop.Schedule                                // the schedule of Lemma 1
	Quick     shop.Schedule                                // no longer than Thrifty; Construct makes it a good one
	Builder   func(context.Context) (shop.Schedule, error) // for Construct; may be nil
	Bound     int64
	CostBound int64 // on the late cost

	// Optimal is the schedule that a special case gives, and Case its name.
	Optimal shop.Schedule
	Case    string
}

// Construct improves Quick by the constructive method, which hurries once ctx has ended.
func (r *Root) Construct(ctx context.Context) error {
	if r.Builder == nil {
		return nil
	}
	built, err := r.Builder(ctx)
	if err == nil && (r.Quick == nil || built.Makespan() <= r.Quick.Makespan()) {
		r.Quick = built
	}
	return err
}
