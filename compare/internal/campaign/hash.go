package campaign

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// Hash identifies what a search sees of an instance: all but its name, its labels
// and its calendar. Stored runs depend on it, so it may never change.
func Hash(in shop.Instance) string {
	data := appendNumbers([]byte{byte(in.TimeScale), byte(in.ResourceScale)}, in.InitialResource)
	for j, job := range in.Jobs {
		id := in.JobID(j)
		data = appendNumbers(data, job.P, job.Q, job.Alpha, job.Beta, int64(len(id)))
		data = append(data, id...)
	}
	if in.Constrained() {
		data = appendConstraints(data, in)
	}
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:12])
}

// The kinds that have a place in the hash of every instance with constraints, in their order there.
var (
	ofShop = []shop.Rule{shop.RuleDeliveries, shop.RuleDowntime}
	ofJob  = []shop.Rule{shop.RuleRelease, shop.RuleDeadline, shop.RuleM1Start, shop.RuleM2Start, shop.RuleAfter}
)

// appendConstraints adds any other kind behind those, under its key, and only if the
// instance has it. So a new kind changes the hash of no instance that is without it.
func appendConstraints(data []byte, in shop.Instance) []byte {
	c := &in.Constraints
	data = appendNumbers(data, constraint.Absent, c.Now, int64(len(c.Deliveries)), int64(len(c.Downtime)))
	var numbers []int64
	add := func(times int, keys ...shop.Rule) {
		for j := range times {
			for _, key := range keys {
				numbers = constraint.KindOf(key).Hash(numbers[:0], c, j)
				data = appendNumbers(data, numbers...)
			}
		}
	}
	add(1, ofShop...)
	add(len(in.Jobs), ofJob...)
	placed := slices.Concat(ofShop, ofJob, []shop.Rule{shop.RuleNow})
	for _, kind := range constraint.Kinds {
		if slices.Contains(placed, kind.Key) || !kind.In(in) {
			continue
		}
		data = append(data, kind.Key...)
		if kind.OfJob {
			add(len(in.Jobs), kind.Key)
		} else {
			add(1, kind.Key)
		}
	}
	return data
}

func appendNumbers(data []byte, numbers ...int64) []byte {
	for _, number := range numbers {
		data = binary.AppendVarint(data, number)
	}
	return data
}
