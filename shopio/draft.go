package shopio

import (
	"fmt"
	"slices"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/shop"
)

// quantities are the numbers of a job, in the order that draft keeps them.
var quantities = [4]string{"p", "q", "alpha", "beta"}

// draft is an instance as it was typed, before its decimals are scaled.
type draft struct {
	name    string
	pool    input.Decimal
	hasPool bool
	source  *input.File // where the jobs are
	jobs    []shop.Job  // in units of their own last decimal place
	details []jobDetail
}

type jobDetail struct {
	line   int32
	places [4]shop.Scale
}

func (d *draft) add(id string, line int, values [4]input.Decimal) {
	d.jobs = append(d.jobs, shop.Job{ID: id, P: values[0].Units, Q: values[1].Units, Alpha: values[2].Units, Beta: values[3].Units})
	d.details = append(d.details, jobDetail{int32(line), [4]shop.Scale{values[0].Places, values[1].Places, values[2].Places, values[3].Places}})
}

// finish scales times and resource apart, each by its longest fraction. It
// records repeated ids and overflows as problems of the source.
func (d *draft) finish() shop.Instance {
	in := shop.Instance{Name: d.name, Jobs: d.jobs, ResourceScale: d.pool.Places}
	for _, detail := range d.details {
		in.TimeScale = max(in.TimeScale, detail.places[0], detail.places[1])
		in.ResourceScale = max(in.ResourceScale, detail.places[2], detail.places[3])
	}
	in.InitialResource, _ = d.pool.At(in.ResourceScale)
	d.nameJobs(in)

	totals := [3]int64{0, 0, in.InitialResource} // time, taken, supplied
	for j := range in.Jobs {
		job, detail := &in.Jobs[j], d.details[j]
		for c, value := range [4]*int64{&job.P, &job.Q, &job.Alpha, &job.Beta} {
			scale, total, kind := in.TimeScale, &totals[0], "time"
			if c >= 2 {
				scale, total, kind = in.ResourceScale, &totals[c-1], "resource"
			}
			*value, _ = input.Decimal{Units: *value, Places: detail.places[c]}.At(scale)
			if *total += *value; *total > shop.MaxTotal {
				d.source.Add(int(detail.line), d.overflow(c, kind, scale))
				return in
			}
		}
	}
	return in
}

// overflow words the problem, and points at the number that made the scale so fine.
func (d *draft) overflow(quantity int, kind string, scale shop.Scale) string {
	message := fmt.Sprintf("%s takes the total %s past the limit of 2^53", quantities[quantity], kind)
	if scale == 0 {
		return message + "; use a larger unit"
	}
	finest := "the initial resource"
	for _, detail := range slices.Backward(d.details) {
		for c := quantity &^ 1; c <= quantity|1; c++ {
			if detail.places[c] == scale {
				finest = fmt.Sprintf("%s on line %d", quantities[c], detail.line)
			}
		}
	}
	return fmt.Sprintf("%s at the %d decimal places of %s; round to fewer", message, scale, finest)
}

func (d *draft) nameJobs(in shop.Instance) {
	lines := make(map[string]int32, len(in.Jobs))
	for j := range in.Jobs {
		id, line := in.JobID(j), d.details[j].line
		if first, repeated := lines[id]; repeated {
			d.source.Add(int(line), fmt.Sprintf("the id %s is also on line %d; give each job its own id", input.Quote(id), first))
		} else {
			lines[id] = line
		}
		in.Jobs[j].ID = id
	}
}
