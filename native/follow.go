package native

import (
	"example.com/f2rp/native/internal/steady"
	"example.com/f2rp/shop"
)

// Follow returns the means to keep a new plan near an old one. It serves
// f2rp.Replan, and its result is of no use elsewhere.
func Follow(in shop.Instance, mode shop.Mode, old shop.Schedule) steady.Old {
	return steady.New(in, mode, old)
}
