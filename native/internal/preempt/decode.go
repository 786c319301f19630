// Package preempt searches the preemptive mode.
//
// Some optimal schedule keeps to three rules, and both searches here do too. M2
// never idles while it has work, and neither does M1 while a job that has taken
// its alpha is unfinished, since work done early harms nothing. A job that takes
// its alpha runs at once, ahead of those that it interrupts, since otherwise it
// could take later. And a machine changes jobs only when an operation ends on one
// of the two, since nothing else gives it a new choice.
package preempt

import (
	"math"

	"example.com/f2rp/shop"
)

const never = math.MaxInt64

// plan is a schedule in a form that small changes keep sensible.
type plan struct {
	order  []int32 // in which jobs take their alpha
	urgent []bool  // by job: it starts as soon as alpha is there, interrupting M1
	rank   []int32 // by job: M2 runs the ready job of the lowest rank, interrupting others
}

func newPlan(n int) plan {
	return plan{order: make([]int32, n), urgent: make([]bool, n), rank: make([]int32, n)}
}

func (p plan) copyFrom(source plan) {
	copy(p.order, source.order)
	copy(p.urgent, source.urgent)
	copy(p.rank, source.rank)
}

// operation is the work left of a job on one machine.
type operation struct {
	job  int32
	left int64
}

// decoder simulates plans. It allocates nothing unless it records.
type decoder struct {
	in     shop.Instance
	loads  [2]int64
	lines  [2][]operation // by machine; the last one is running
	record shop.Schedule  // filled in if not nil
}

func newDecoder(in shop.Instance) *decoder {
	d := &decoder{in: in}
	d.loads[0], d.loads[1] = in.Loads()
	return d
}

// schedule returns the schedule of a feasible plan.
func (d *decoder) schedule(p plan) shop.Schedule {
	schedule := make(shop.Schedule, len(d.in.Jobs))
	d.record = schedule
	d.makespan(p, never)
	d.record = nil
	return schedule
}

// makespan returns the length of a plan, or never if it is infeasible or longer than limit.
func (d *decoder) makespan(p plan, limit int64) int64 {
	first, second := d.lines[0][:0], d.lines[1][:0]
	defer func() { d.lines = [2][]operation{first, second} }()
	jobs, level, now, left, next := d.in.Jobs, d.in.InitialResource, int64(0), d.loads, 0
	for {
		switch top1, top2 := len(first)-1, len(second)-1; {
		case top2 >= 0 && second[top2].left == 0:
			d.end(second[top2].job, 1, now)
			level, second = level+jobs[second[top2].job].Beta, second[:top2]
		case top1 >= 0 && first[top1].left == 0:
			j := first[top1].job
			d.end(j, 0, now)
			first, second = first[:top1], enqueue(second, operation{j, jobs[j].Q}, p.rank)
		case next < len(jobs) && level >= jobs[p.order[next]].Alpha && (top1 < 0 || p.urgent[p.order[next]]):
			j := p.order[next]
			first, level, next = append(first, operation{j, jobs[j].P}), level-jobs[j].Alpha, next+1
		case top1 < 0 && top2 < 0 && next == len(jobs):
			return now
		case top1 < 0 && top2 < 0, now+max(left[0], left[1]) > limit:
			return never
		default:
			now += d.work([2][]operation{first, second}, now, &left)
		}
	}
}

// work runs both machines until an operation ends, and returns the time taken.
func (d *decoder) work(lines [2][]operation, now int64, left *[2]int64) int64 {
	time := int64(never)
	for _, line := range lines {
		if len(line) > 0 {
			time = min(time, line[len(line)-1].left)
		}
	}
	for machine, line := range lines {
		if len(line) > 0 {
			running := &line[len(line)-1]
			running.left, left[machine] = running.left-time, left[machine]-time
			if d.record != nil {
				addPiece(d.record, int(running.job), machine, now, now+time)
			}
		}
	}
	return time
}

// end gives an operation of length zero its instant.
func (d *decoder) end(j int32, machine int, now int64) {
	if d.record != nil && [2]int64{d.in.Jobs[j].P, d.in.Jobs[j].Q}[machine] == 0 {
		addPiece(d.record, int(j), machine, now, now)
	}
}

// enqueue keeps M2's line by falling rank. Work of length zero goes at once.
func enqueue(line []operation, o operation, rank []int32) []operation {
	i := len(line)
	line = append(line, o)
	for ; o.left > 0 && i > 0 && rank[line[i-1].job] < rank[o.job]; i-- {
		line[i] = line[i-1]
	}
	line[i] = o
	return line
}

// addPiece records work. Pieces that touch are joined later, by the judge.
func addPiece(schedule shop.Schedule, j, machine int, start, end int64) {
	pieces := [2]*[]shop.Piece{&schedule[j].M1, &schedule[j].M2}[machine]
	*pieces = append(*pieces, shop.Piece{Start: start, End: end})
}
