// Package tree is beam search on the precedence tree (Patterson, Slowinski, Talbot and Weglarz),
// with the cutset dominance of Demeulemeester and Herroelen. Without preemption, a beam that
// discards nothing is exact for every constraint, for crews and for late costs.
//
// It adds operations in the order of their starts, each as early as it can go. After the latest
// start, crews only come free and the pool only rises. So the operations of any schedule, added
// in its order, each start no later than they did, and neither its makespan nor its cost rises.
// In the permutation mode it adds a job's two operations at once.
package tree

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// MaxJobs is the most jobs that the search can hold.
const MaxJobs = 32

const m1, m2 = constraint.M1, constraint.M2

// node is a partial schedule, whose ends are in the search.
type node struct {
	begun [2]uint32 // by machine, a bit for each job
	time  int64     // nothing more starts sooner
	cost  int64     // of the jobs that have begun on M2
	owed  int64     // the alpha of all jobs that have begun, less the beta of those that have on M2
}

func (n *node) has(machine constraint.Machine, j int) bool { return n.begun[machine]>>j&1 != 0 }

type search struct {
	*constrained.Model
	problem *subsolver.Problem
	task    *subsolver.Task
	lemma1  []int // the jobs in that order
	ends    [MaxJobs][2]int64
	trails  [][]trail // by layer and node
}

// The beam widens from firstWidth by widening. A node takes bytesPerNode while its layer is built, and then trailBytes.
const firstWidth, widening, bytesPerNode, trailBytes = 64, 8, 1000, 16

// New returns a search of one to MaxJobs jobs without preemption, which keeps within memory bytes.
func New(problem *subsolver.Problem, model *constrained.Model, memory int64) *subsolver.Task {
	return subsolver.NewTask(func(task *subsolver.Task) {
		s := search{Model: model, problem: problem, task: task, lemma1: sim.Order(model.In.Jobs, sim.Lemma1Key)}
		widest := max(1, int(memory/int64(bytesPerNode+2*trailBytes*len(s.Jobs))))
		for width := firstWidth; s.run(min(width, widest)) && width < widest; {
			width *= widening
		}
	})
}

// run searches with one width, and raises the bounds to the least of any node that it discards.
// It reports whether a wider beam could tell more.
func (s *search) run(width int) bool {
	discarded := [2]int64{constraint.Never, constraint.Never}
	present := &layer{nodes: []stored{{}}}
	for s.trails = s.trails[:0]; len(present.nodes) > 0; {
		next, trails := &layer{first: map[[2]uint32]int32{}}, make([]trail, len(present.nodes))
		s.trails = append(s.trails, trails)
		for i := range present.nodes {
			trails[i] = present.nodes[i].trail
			if !s.task.Spend(s.expand(present, int32(i), next)) {
				return false
			}
			if len(next.nodes) > 4*width {
				next.trim(2*width, &discarded)
			}
		}
		next.trim(width, &discarded)
		present = next
	}
	if !s.problem.IsBeatenBy(discarded[0], discarded[1]) {
		s.problem.Exhaust()
		return false
	}
	s.problem.RaiseCost(discarded[0])
	s.problem.Raise(min(discarded[1], s.problem.Upper()))
	return true
}

// end returns the end of the latest operation of a job that has begun.
func (s *search) end(n *node, j int) int64 { return s.ends[j][n.begun[m2]>>j&1] }

// step is an operation that may come next, and its start.
type step struct {
	job     int
	machine constraint.Machine
	start   int64
}

// expand adds the children of a node to the next layer, and returns its work.
func (s *search) expand(present *layer, index int32, next *layer) (work int64) {
	parent := &present.nodes[index]
	if !s.problem.IsBeatenBy(parent.bounds[0], parent.bounds[1]) {
		return 0
	}
	s.task.Count(1)
	s.restore(present, parent)
	var busy, then underWay
	var room, childRoom [2 * MaxJobs]step
	s.findUnderWay(&parent.node, &busy)
	steps, _ := s.steps(&parent.node, &busy, room[:0])
	for _, taken := range steps {
		work += int64(60 * len(s.Jobs))
		before := s.ends[taken.job]
		child := stored{node: s.add(parent.node, &busy, taken), trail: trail{index, uint8(taken.job), taken.machine, taken.start}}
		s.findUnderWay(&child.node, &then)
		if child.begun[m2] == 1<<len(s.Jobs)-1 {
			s.offer(&child)
		} else if onward, isSettled := s.steps(&child.node, &then, childRoom[:0]); len(onward) > 0 {
			child.isSettled = isSettled
			child.time = slices.MinFunc(onward, func(a, b step) int { return cmp.Compare(a.start, b.start) }).start
			if child.bounds[0], child.bounds[1] = s.bound(&child.node, &then); s.problem.IsBeatenBy(child.bounds[0], child.bounds[1]) {
				work += s.insert(next, child)
			}
		}
		s.ends[taken.job] = before
	}
	return work
}

// add returns the node after a step.
func (s *search) add(n node, busy *underWay, next step) node {
	job := &s.Jobs[next.job]
	end := next.start + job.Length[next.machine]
	s.ends[next.job][next.machine], n.time = end, next.start
	n.begun[next.machine] |= 1 << next.job
	if next.machine == m2 {
		n.owed, n.cost = n.owed-job.Beta, n.cost+job.Cost(end)
		return n
	}
	if n.owed += job.Alpha; s.Mode == shop.Permutation {
		n = s.add(n, busy, step{next.job, m2, s.fit(m2, job, max(end, busy.freeAt[m2]))})
		n.time = end
	}
	return n
}

// offer offers a whole schedule if it is the best. It takes the steps of its trail again.
func (s *search) offer(last *stored) {
	var makespan int64
	for j := range s.Jobs {
		makespan = max(makespan, last.time, s.ends[j][m2])
	}
	if !s.problem.IsBeatenBy(last.cost, makespan) {
		return
	}
	path := []trail{last.trail}
	for _, trails := range slices.Backward(s.trails[1:]) {
		path = append(path, trails[path[len(path)-1].parent])
	}
	again, schedule := search{Model: s.Model}, make(shop.Schedule, len(s.Jobs))
	var n node
	for _, t := range slices.Backward(path) {
		var busy underWay
		again.findUnderWay(&n, &busy)
		n = again.add(n, &busy, step{int(t.job), t.machine, t.start})
	}
	for j := range schedule {
		for _, machine := range constraint.Machines {
			end := again.ends[j][machine]
			*machine.Pieces(&schedule[j]) = []shop.Piece{{Start: end - s.Jobs[j].Length[machine], End: end}}
		}
	}
	s.problem.Offer(schedule)
}
