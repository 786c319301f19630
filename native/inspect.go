package native

import (
	"example.com/f2rp/native/internal/presolve"
	"example.com/f2rp/shop"
)

// Inspect returns the least V, the bounds that need no search, and the results
// of the paper that apply, in O(n log n). With constraints it returns only what
// still holds: see [shop.Analysis]. It fails only for an invalid instance.
func Inspect(in shop.Instance) (shop.Analysis, error) {
	if err := in.Validate(); err != nil {
		return shop.Analysis{}, err
	}
	return presolve.Analyse(in), nil
}
