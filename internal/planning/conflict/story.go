package conflict

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// longestStory is the most constraints among which a story is looked for, since that takes quadratic time.
const longestStory = 2000

// course is the earliest that a job can run if it has the machines to itself,
// but for downtime and operations with a fixed start. No schedule has it sooner.
type course [2]leg

// leg is the part of a course on one machine.
type leg struct {
	ready int64           // it cannot start sooner, leaving its own fixed start aside
	cause shop.Constraint // of ready; zero if that is time 0, or on M2 the end on M1
	start int64           // the first from ready and from its fixed start on, at which it fits
	end   int64
	// obstacles are the downtime and fixed starts that hold it up.
	obstacles []shop.Constraint
}

// teller looks for a story: a chain of causes that leads to a missed deadline or fixed start.
type teller struct {
	writer
	obstacles [2][]shop.Constraint // by machine
	courses   map[int]*course      // by job
	supply    constraint.Supply
	gains     int64 // of all jobs that give back more than they take
}

// story tells the conflict as a chain, and reports false if it is none. Other
// operations come into it only if it cannot be told without them.
func (w writer) story() (string, bool) {
	if len(w.list) > longestStory {
		return "", false
	}
	stops := slices.DeleteFunc(slices.Clone(w.list), func(c shop.Constraint) bool { return c.Key != shop.RuleDowntime })
	if story, told := w.storyAround(stops); told {
		return story, true
	}
	return w.storyAround(slices.Concat(w.list, w.unlistedUnderWay()))
}

// storyAround is story, with the downtime and fixed starts among some constraints as obstacles.
func (w writer) storyAround(obstacles []shop.Constraint) (string, bool) {
	t := teller{writer: w, courses: map[int]*course{}, supply: constraint.SupplyOf(w.kept)}
	for _, job := range w.In.Jobs {
		t.gains += max(0, job.Beta-job.Alpha)
	}
	for _, c := range obstacles {
		// With several crews, one job's fixed start need not hold another up.
		if m, isStart := constraint.MachineOf(c); isStart && constraint.CrewsOn(w.In, m) == 1 || c.Key == shop.RuleDowntime {
			m, _ := w.interval(c)
			t.obstacles[m] = append(t.obstacles[m], c)
		}
	}
	// Of two operations that collide, the story is about the later one.
	var missed shop.Constraint
	latest := int64(-1)
	for _, c := range w.list {
		if time, is := t.misses(c); is && time > latest {
			missed, latest = c, time
		}
	}
	if latest < 0 {
		return "", false
	}
	return t.tell(missed), true
}

// misses reports whether c is a deadline or a fixed start that its job's course misses, and its time.
func (t *teller) misses(c shop.Constraint) (int64, bool) {
	if c.Key == shop.RuleDeadline {
		deadline := *t.In.Constraints.Jobs[c.Job].Deadline
		return deadline, t.course(c.Job)[constraint.M2].end > deadline
	}
	if machine, isStart := constraint.MachineOf(c); isStart {
		return t.span(c).Start, t.course(c.Job)[machine].start > t.span(c).Start
	}
	return 0, false
}

func (t *teller) course(j int) *course {
	if known := t.courses[j]; known != nil {
		return known
	}
	c, job, limits := &course{}, t.kept.Jobs[j], t.kept.Constraints.Of(j)
	first, second := &c[constraint.M1], &c[constraint.M2]
	first.waitFor(limits.Release, shop.Constraint{Key: shop.RuleRelease, Job: j})
	first.waitFor(t.supply.Reaches(job.Alpha-t.gains+max(0, job.Beta-job.Alpha)), deliveries)
	for _, other := range limits.After {
		first.waitFor(t.course(other)[constraint.M2].end, shop.Constraint{Key: shop.RuleAfter, Job: j, Other: other})
	}
	t.place(first, j, constraint.M1)
	second.ready = first.end
	t.place(second, j, constraint.M2)
	t.courses[j] = c
	return c
}

func (l *leg) waitFor(time int64, cause shop.Constraint) {
	if time > l.ready {
		l.ready, l.cause = time, cause
	}
}

// place times an operation around the obstacles on its machine.
func (t *teller) place(l *leg, j int, machine constraint.Machine) {
	present := t.kept.Constraints.Now
	if constraint.Fixed(t.kept, j, machine) == nil {
		l.waitFor(present, now)
	}
	others := slices.DeleteFunc(slices.Clone(t.obstacles[machine]), func(c shop.Constraint) bool {
		return c == constraint.StartEntry(j, machine)
	})
	var blocked []shop.Piece
	for _, c := range others {
		blocked = append(blocked, t.blocks(c))
	}
	stops := constraint.Union(blocked)
	from, work := max(l.ready, constraint.FixedOrNow(t.kept, j, machine)), machine.Length(t.In.Jobs[j])
	l.start = stops.Fit(from, t.unbroken(from, work))
	l.end = stops.Finish(l.start, work)
	l.obstacles = slices.DeleteFunc(others, func(c shop.Constraint) bool {
		span := t.blocks(c)
		return span.End <= from || l.end <= span.Start
	})
}

// unbroken returns how much of an operation that starts at a time must run without a pause.
func (t *teller) unbroken(start, work int64) int64 {
	if t.Mode == shop.Preemptive {
		return min(work, max(0, t.kept.Constraints.Now-start))
	}
	return work
}

// blocks returns the time for which an obstacle surely takes up its machine.
func (t *teller) blocks(c shop.Constraint) shop.Piece {
	span := t.span(c)
	if c.Key != shop.RuleDowntime {
		span.End = span.Start + t.unbroken(span.Start, span.End-span.Start)
	}
	return span
}

// chain is the causes of a miss.
type chain struct {
	links     []shop.Constraint // from the job that misses back to where it all begins
	obstacles []shop.Constraint // on the way
}

// trace follows the causes back from the operation of a missed constraint.
func (t *teller) trace(missed shop.Constraint) chain {
	var c chain
	j, machine := missed.Job, constraint.M2
	if missed.Key == shop.RuleM1Start {
		machine = constraint.M1
	}
	for {
		l, own := t.course(j)[machine], constraint.StartEntry(j, machine)
		c.obstacles = append(c.obstacles, l.obstacles...)
		if fixed := constraint.Fixed(t.kept, j, machine); fixed != nil && *fixed >= l.ready {
			if own != missed {
				c.links = append(c.links, own)
			}
			return c
		}
		switch {
		case l.cause.Key == shop.RuleAfter:
			c.links = append(c.links, l.cause)
			j, machine = l.cause.Other, constraint.M2
		case l.cause.Key != "":
			c.links = append(c.links, l.cause)
			return c
		case machine == constraint.M2:
			machine = constraint.M1
		default:
			return c
		}
	}
}
