package preempt

import (
	"cmp"
	"slices"

	"example.com/f2rp/native/internal/bound"
	"example.com/f2rp/native/internal/race"
	"example.com/f2rp/native/internal/sim"
	"example.com/f2rp/shop"
)

// A job's stage.
const (
	ahead    uint8 = iota // it has not taken its alpha
	onFirst               // it has work left on M1
	onSecond              // it has work left on M2
	done
)

// none is the job of an idle machine.
const none = -1

// tree is a depth-first search from event to event, on the instance or its mirror.
//
// At each event M1 may start any job that fits, or go on with the latest one that
// is unfinished; M2 may run any job that is ready. A state is the stage of each job,
// the time, and the work left. The memo cuts a state that an earlier one covers.
type tree struct {
	race     *race.Race
	task     *race.Task
	mirrored bool
	jobs     []shop.Job // in the order of Lemma 1, equal ones together
	original []int
	bySpeed  []int
	bySize   []int
	loads    [2]int64
	memory   int64
	memo     *memo
	closing  closing
	probe    *probe // nil in a search for the makespan

	stage  []uint8
	left   []int64 // of the operation that is under way
	now    int64
	level  int64
	final  int64
	open   int     // jobs that are not done
	trail  []stint // from time zero to now
	closed bool    // the task was closed, or the probe given up
}

// stint is a stretch in which each machine keeps to one job. One that takes no
// time is an operation of length zero.
type stint struct {
	jobs       [2]int
	start, end int64
}

func newTree(r *race.Race, mirrored bool, memory int64) *tree {
	in := r.In
	if mirrored {
		in = in.Mirror()
	}
	n := len(in.Jobs)
	t := &tree{race: r, mirrored: mirrored, level: in.InitialResource, final: in.FinalResource(), open: n, stage: make([]uint8, n), left: make([]int64, n), memory: memory, memo: newMemo(memory)}
	t.loads[0], t.loads[1] = in.Loads()
	t.original = sim.ThriftyGroups(in.Jobs)
	for _, j := range t.original {
		job := in.Jobs[j]
		job.ID = ""
		t.jobs = append(t.jobs, job)
	}
	t.bySpeed, t.bySize = sim.Order(t.jobs, sim.Speed), sim.Order(t.jobs, bound.Size)
	return t
}

// run searches the whole tree, and so proves the race's best schedule optimal.
func (t *tree) run(task *race.Task) {
	t.task, t.closing = task, findClosing(t.race, task, t.mirrored, t.memory)
	if t.event(); !t.closed {
		t.race.Raise(t.race.Upper(), source)
	}
}

func (t *tree) eventWork() int64 { return int64(150 + 40*len(t.jobs)) }

// event branches on what M1 does now.
func (t *tree) event() {
	if t.closed = t.closed || !t.task.Spend(t.eventWork()); t.closed || t.probe != nil && t.probe.settles(t) {
		return
	}
	if t.open == 0 {
		if t.now < t.race.Upper() {
			t.race.Offer(t.schedule(), source)
		}
		return
	}
	if t.lowerBound() >= t.race.Upper() || !t.memo.admit(t.stage, t.left, t.now) {
		return
	}
	interrupted := false
	for j := range t.jobs {
		if t.stage[j] == onFirst && !t.closed {
			interrupted = true
			t.pair(j)
		}
	}
	for _, j := range t.candidates() {
		if t.closed {
			return
		}
		job := &t.jobs[j]
		t.stage[j], t.left[j], t.level = onFirst, job.P, t.level-job.Alpha
		if job.P == 0 {
			t.advance([2]int{j, none})
		} else {
			t.pair(j)
		}
		t.stage[j], t.level = ahead, t.level+job.Alpha
	}
	if !interrupted {
		t.pair(none)
	}
}

// candidates returns the jobs that fit in the pool and leave the others feasible
// by Lemma 1, the shortest on M1 first. Of equal jobs only the first is tried.
func (t *tree) candidates() []int {
	settled := t.final
	for j, job := range t.jobs {
		if t.stage[j] == ahead {
			settled -= job.Beta - job.Alpha
		}
	}
	var candidates []int
	slack := int64(never / 2)
	for j, job := range t.jobs {
		if t.stage[j] != ahead {
			continue
		}
		repeat := j > 0 && t.stage[j-1] == ahead && t.jobs[j-1] == job
		if job.Alpha <= t.level && slack+job.Beta-job.Alpha >= 0 && !repeat {
			candidates = append(candidates, j)
		}
		slack, settled = min(slack, settled-job.Alpha), settled+job.Beta-job.Alpha
	}
	slices.SortStableFunc(candidates, func(a, b int) int { return cmp.Compare(sim.Speed(t.jobs[a]), sim.Speed(t.jobs[b])) })
	return candidates
}

// pair branches on what M2 does while M1 runs first.
func (t *tree) pair(first int) {
	idle := true
	for k := range t.jobs {
		if t.stage[k] == onSecond && !t.closed {
			idle = false
			t.advance([2]int{first, k})
		}
	}
	if idle && first != none {
		t.advance([2]int{first, none})
	}
}

// advance runs a job on each machine until one ends, searches on, and takes it back.
func (t *tree) advance(jobs [2]int) {
	time := int64(never)
	for _, j := range jobs {
		if j != none {
			time = min(time, t.left[j])
		}
	}
	now, level, open, stints := t.now, t.level, t.open, len(t.trail)
	t.trail, t.now = append(t.trail, stint{jobs, now, now + time}), now+time
	var left [2]int64
	for machine, j := range jobs {
		if j != none {
			left[machine] = t.left[j]
			t.work(j, time)
		}
	}
	t.event()
	for machine, j := range jobs {
		if j != none {
			t.stage[j], t.left[j] = onFirst+uint8(machine), left[machine]
		}
	}
	t.now, t.level, t.open, t.trail = now, level, open, t.trail[:stints]
}

// work takes time off a job, and moves it on if its operation ends. Work of
// length zero on M2 is done at once, since it delays nothing.
func (t *tree) work(j int, time int64) {
	if t.left[j] -= time; t.left[j] == 0 && t.stage[j] == onFirst {
		if t.stage[j], t.left[j] = onSecond, t.jobs[j].Q; t.left[j] == 0 {
			t.trail = append(t.trail, stint{[2]int{none, j}, t.now, t.now})
		}
	}
	if t.left[j] == 0 {
		t.stage[j], t.level, t.open = done, t.level+t.jobs[j].Beta, t.open-1
	}
}

func (t *tree) schedule() shop.Schedule {
	schedule := make(shop.Schedule, len(t.jobs))
	for _, s := range t.trail {
		for machine, j := range s.jobs {
			if j != none {
				addPiece(schedule, t.original[j], machine, s.start, s.end)
			}
		}
	}
	if t.mirrored {
		return schedule.Mirror()
	}
	return schedule
}
