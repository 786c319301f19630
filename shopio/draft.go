package shopio

import (
	"fmt"
	"hash/maphash"
	"io"
	"iter"
	"slices"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/shop"
)

// quantities are the numbers of a job, in the order that draft keeps them.
var quantities = [4]string{"p", "q", "alpha", "beta"}

// draft is an instance as it was typed, before its decimals are scaled.
type draft struct {
	name    string
	pool    literal.Decimal
	hasPool bool
	file    document.Reader // the one that was given
	source  *input.File     // where the jobs are
	jobs    []shop.Job      // in units of their own last decimal place
	details []jobDetail

	constraints typedConstraints
	labels      shop.Labels
	calendar    *shop.Calendar
	options     shop.Options
	extra       []Column
	keeps       bool // see [ReadOptions.Keep]

	jobsFile  string
	openJobs  func(path string) (io.Reader, error) // see [ReadOptions.OpenJobsFile]
	isProject bool                                 // the file is a workbook that is a whole instance
	table     *tabular.Table                       // if the jobs are in one
	jobRows   []int32                              // by job, its row of that
	fixed     [4]*literal.Decimal                  // by quantity, a value for every job of the table
	idsMadeUp bool                                 // the table has no column for them
}

type jobDetail struct {
	line   int32
	places [4]shop.Scale
}

func (d *draft) add(id string, line int, values [4]literal.Decimal) {
	p, q, alpha, beta := values[0], values[1], values[2], values[3]
	d.jobs = append(d.jobs, shop.Job{ID: id, P: p.Units, Q: q.Units, Alpha: alpha.Units, Beta: beta.Units})
	d.details = append(d.details, jobDetail{int32(line), [4]shop.Scale{p.Places, q.Places, alpha.Places, beta.Places}})
}

// fileOf returns the file in which a time was typed.
func (d *draft) fileOf(key timeKey) *input.File {
	if key <= m2StartKey {
		return d.source
	}
	return d.file.File
}

// quantity returns the field of a job that has the given index in quantities.
func quantity(job *shop.Job, c int) *int64 {
	return [4]*int64{&job.P, &job.Q, &job.Alpha, &job.Beta}[c]
}

func (d *draft) value(j, c int) literal.Decimal {
	return literal.Decimal{Units: *quantity(&d.jobs[j], c), Places: d.details[j].places[c]}
}

// places returns the longest fraction of a quantity and the next one.
func (d *draft) places(first int) (most shop.Scale) {
	for _, detail := range d.details {
		most = max(most, detail.places[first], detail.places[first+1])
	}
	return most
}

// finish scales times and resource apart, each by its longest fraction. It
// records repeated ids and overflows as problems of the source.
func (d *draft) finish() shop.Instance {
	in := shop.Instance{Name: d.name, Jobs: d.jobs, Labels: d.labels, Calendar: d.calendar}
	timePlaces, resourcePlaces := d.constraints.places()
	in.TimeScale = max(d.places(0), timePlaces)
	in.ResourceScale = max(d.pool.Places, d.places(2), resourcePlaces)
	in.InitialResource, _ = d.pool.At(in.ResourceScale)
	d.nameJobs(in)

	totals := [3]int64{0, 0, in.InitialResource} // time, taken, supplied
	for j := range in.Jobs {
		for c := range quantities {
			scale, total, kind := in.TimeScale, &totals[0], "time"
			if c >= 2 {
				scale, total, kind = in.ResourceScale, &totals[c-1], "resource"
			}
			units, _ := d.value(j, c).At(scale)
			*quantity(&in.Jobs[j], c) = units
			if *total += units; *total > shop.MaxTotal {
				d.source.Job = in.Jobs[j].ID
				d.source.AddField(int(d.details[j].line), quantities[c], d.overflow(quantities[c], kind, scale))
				return in
			}
		}
	}
	d.constrain(&in, totals[0], totals[2])
	return in
}

// overflow words the problem, and points at the number that made the scale so fine.
func (d *draft) overflow(key, kind string, scale shop.Scale) string {
	message := fmt.Sprintf("%s takes the total %s past the limit of 2^53", key, kind)
	if scale == 0 {
		return message + "; use a larger unit"
	}
	return fmt.Sprintf("%s at the %d decimal places of %s; round to fewer", message, scale, d.finest(kind, scale))
}

// finest names the first number of a kind, time or resource, that has so many decimal places.
func (d *draft) finest(kind string, scale shop.Scale) string {
	first := 0
	if kind == "resource" {
		first = 2
	}
	for _, detail := range d.details {
		for c := first + 1; c >= first; c-- {
			if detail.places[c] == scale {
				return quantities[c] + " on " + d.source.Place(int(detail.line))
			}
		}
	}
	for t := range d.constraints.times {
		if kind == "time" && t.value.Places() == scale {
			return t.key.String() + " on " + d.fileOf(t.key).Place(int(t.line))
		}
	}
	for _, delivery := range d.constraints.deliveries {
		if delivery.amount.Places == scale {
			return "amount on " + d.file.Place(int(delivery.time.line))
		}
	}
	return "the initial resource"
}

func (d *draft) nameJobs(in shop.Instance) {
	for j := range in.Jobs {
		in.Jobs[j].ID = in.JobID(j)
	}
	for j, first := range repeatedIDs(in.Jobs) {
		d.source.Job = in.Jobs[j].ID
		d.source.AddField(int(d.details[j].line), "id", fmt.Sprintf("the id %s is also on %s; give each job its own id",
			input.Quote(in.Jobs[j].ID), d.source.Place(int(d.details[first].line))))
	}
	d.source.Job = ""
}

// repeatedIDs yields each job whose id an earlier one has, with the first such job.
// Sorted hashes show that there is none in far less memory than a map takes.
func repeatedIDs(jobs []shop.Job) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		seed, hashes := maphash.MakeSeed(), make([]uint64, len(jobs))
		for j, job := range jobs {
			hashes[j] = maphash.String(seed, job.ID)
		}
		slices.Sort(hashes)
		if len(slices.Compact(hashes)) == len(jobs) {
			return
		}
		firsts := map[string]int{}
		for j, job := range jobs {
			if first, repeated := firsts[job.ID]; !repeated {
				firsts[job.ID] = j
			} else if !yield(j, first) {
				return
			}
		}
	}
}
