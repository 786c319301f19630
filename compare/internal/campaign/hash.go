package campaign

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"slices"

	"example.com/f2rp/shop"
)

// absent is no value of a valid instance. It stands for a time that is not given,
// and between the jobs and the constraints.
const absent = -1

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

func appendConstraints(data []byte, in shop.Instance) []byte {
	c := in.Constraints
	data = appendNumbers(data, absent, c.Now, int64(len(c.Deliveries)), int64(len(c.Downtime)))
	for _, delivery := range c.Deliveries {
		data = appendNumbers(data, delivery.Time, delivery.Amount)
	}
	for _, stop := range c.Downtime {
		data = appendNumbers(data, int64(stop.Machine), stop.Start, stop.End)
	}
	for j := range in.Jobs {
		job := c.Of(j)
		data = appendNumbers(data, job.Release, orAbsent(job.Deadline), orAbsent(job.M1Start), orAbsent(job.M2Start))
		for _, other := range slices.Compact(slices.Sorted(slices.Values(job.After))) {
			data = appendNumbers(data, int64(other))
		}
		data = appendNumbers(data, absent)
	}
	return data
}

func orAbsent(time *int64) int64 {
	if time == nil {
		return absent
	}
	return *time
}

func appendNumbers(data []byte, numbers ...int64) []byte {
	for _, number := range numbers {
		data = binary.AppendVarint(data, number)
	}
	return data
}
