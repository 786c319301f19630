package preempt

import "example.com/f2rp/native/internal/race"

const (
	closingDepth = 6          // the most jobs that a closing looks at
	probeWork    = 50_000_000 // after which a probe is given up
)

// closing is the time that each machine must stand idle after the k-th last job
// has started, by k, in any schedule that beats the best known one.
type closing [closingDepth + 1][2]int64

// probe turns a tree into a search for the least idle time of one machine by
// the moment at which so many jobs are done. On the mirror, that is a closing.
type probe struct {
	machine, jobs int
	least         int64
	work          int64
}

// findClosing probes the mirror of a side, deeper and deeper while that is cheap.
func findClosing(r *race.Race, task *race.Task, mirrored bool, memory int64) (c closing) {
	for machine := range 2 {
		cheap := true
		for k := 1; k <= closingDepth; k++ {
			c[k][machine] = c[k-1][machine]
			if cheap && k < len(r.In.Jobs) {
				t := newTree(r, !mirrored, memory)
				t.task, t.probe = task, &probe{machine: 1 - machine, jobs: k, least: r.Upper()}
				if t.event(); t.closed {
					cheap = false
				} else {
					c[k][machine] = t.probe.least
				}
			}
		}
	}
	return c
}

// settles reports whether a probe has no more to learn below the tree's state.
func (p *probe) settles(t *tree) bool {
	if p.work += t.eventWork(); p.work > probeWork {
		t.closed = true
	}
	left, _ := t.workLeft()
	idle := t.now - (t.loads[p.machine] - left[p.machine])
	if len(t.jobs)-t.open >= p.jobs {
		p.least = min(p.least, idle)
	}
	return idle >= p.least || t.closed
}

// closingBound is a machine's work that is left, and its idle time at the close.
func (t *tree) closingBound() int64 {
	left, unstarted := t.workLeft()
	idle := t.closing[min(unstarted, closingDepth)]
	return max(left[0]+idle[0], left[1]+idle[1])
}

func (t *tree) workLeft() (left [2]int64, unstarted int) {
	for j := range t.jobs {
		p, q := t.remaining(j)
		if left[0], left[1] = left[0]+p, left[1]+q; t.stage[j] == ahead {
			unstarted++
		}
	}
	return left, unstarted
}
