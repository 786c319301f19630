// Package lp writes the paper's two positional integer programs, F2RP-Perm and
// F2RP-Non-Perm, in CPLEX LP format and in the user's units.
//
// Rows are named after the paper's equations, and indices count from 1 as there.
// Three things are corrected: (10) holds for k = 1 too, b is binary in both
// programs, and in F2RP-Non-Perm a job's beta counts only if it started earlier.
package lp

import (
	"errors"
	"fmt"
	"io"
	"strconv"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

// maxTerms is the size of the largest program that is written, about 150 MB.
const maxTerms = 10_000_000

// Write writes the program for a mode. It refuses one that is too large before
// it writes anything. The writer must keep its own first error, as a bufio.Writer does.
func Write(w io.Writer, in paper.Instance, mode shop.Mode) error {
	n := float64(len(in.Jobs))
	orders, terms := 1, 3*n*n*n
	if mode == shop.NonPermutation {
		orders, terms = 2, terms+4*n*n*n+n*n*n*n/3
	}
	switch {
	case mode == shop.Preemptive:
		return errors.New("the paper has no integer program for the preemptive mode; choose another --mode, or --as cpsat")
	case n == 0:
		return errors.New("an instance with no jobs has no integer program; add a job")
	case terms > maxTerms:
		return fmt.Errorf("the %s program of %d jobs has about %.3g terms (%.3g GB), and the limit is %d; export fewer jobs, or --as cpsat", mode, len(in.Jobs), terms, terms*15/1e9, maxTerms)
	}
	load1, load2 := in.Loads()
	p := program{w: w, in: in, n: len(in.Jobs), big: load1 + load2, orders: orders}
	p.header(mode)
	p.machinesRunInTurn()
	p.firstMachineComesFirst()
	p.positionsMatchJobs()
	p.poolIsNeverNegative()
	for k := 1; k <= p.n; k++ {
		for l := 1; l < k; l++ {
			p.returnComesInTime(l, k)
		}
	}
	p.binaries()
	return nil
}

type program struct {
	w      io.Writer
	in     paper.Instance
	n      int
	big    int64 // the paper's M: no earliest schedule is longer
	orders int   // sets of positions: 1 in F2RP-Perm, and one for each machine in F2RP-Non-Perm
}

// row begins a constraint, under its number in the one program or the other.
func (p program) row(inPerm, inNonPerm int, indices ...int) *row {
	if p.orders == 1 {
		inNonPerm = inPerm
	}
	return newRow(p.w, name("eq"+strconv.Itoa(inNonPerm), indices...))
}

// u says that job i is k-th on machine m.
func (p program) u(m, i, k int) string {
	if p.orders == 1 {
		return name("u", i, k)
	}
	return name("u", m, i, k)
}

func (p program) time(value int64) string  { return p.in.TimeScale.Format(value) }
func (p program) units(value int64) string { return p.in.ResourceScale.Format(value) }

// lessLength subtracts the length of the k-th operation on machine m.
func (p program) lessLength(r *row, m, k int) *row {
	for i, job := range p.in.Jobs {
		r.add(p.time(-[3]int64{1: job.P, 2: job.Q}[m]), p.u(m, i+1, k))
	}
	return r
}

func (p program) header(mode shop.Mode) {
	comment := func(text string) string { return strconv.QuoteToASCII(plain.Fit(text, 20)) }
	fmt.Fprintf(p.w, "\\ F2|rp|Cmax, %s, for the instance %s\n", mode, comment(p.in.Name))
	fmt.Fprint(p.w, "\\ Cheng, Lin and Huang (2010), corrected. C_m_k: end of the k-th operation on Mm.\n",
		"\\ u_i_k or u_m_i_k: job i is k-th. y_l_k: the l-th on M2 ends before the k-th starts on M1.\n",
		"\\ b_i_l_k: and that l-th is job i.\n")
	if Warning(p.in) != "" {
		fmt.Fprint(p.w, "\\ Warning: the range of these numbers is beyond LP solvers, which may give a false optimum.\n")
	}
	for j := range p.in.Jobs {
		fmt.Fprintf(p.w, "\\ job %d is %s\n", j+1, comment(p.in.Shop().JobID(j)))
	}
	fmt.Fprintf(p.w, "Minimize\n makespan: %s\nSubject To\n", name("C", 2, p.n))
}

func (p program) machinesRunInTurn() {
	p.lessLength(p.row(7, 21).add("1", name("C", 1, 1)), 1, 1).end("=", "0")
	for m := 1; m <= 2; m++ {
		for k := 2; k <= p.n; k++ {
			p.lessLength(p.row(7+m, 21+m, k).add("1", name("C", m, k)).add("-1", name("C", m, k-1)), m, k).end(">=", "0")
		}
	}
}

func (p program) firstMachineComesFirst() {
	for k := 1; k <= p.n; k++ {
		if p.orders == 1 {
			p.lessLength(p.row(10, 0, k).add("1", name("C", 2, k)).add("-1", name("C", 1, k)), 2, k).end(">=", "0")
			continue
		}
		for i := 1; i <= p.n; i++ {
			for j := 1; j <= p.n; j++ {
				p.row(0, 24, i, j, k).add("1", name("C", 2, k)).add("-1", name("C", 1, j)).
					add(p.time(-p.big), p.u(2, i, k)).add(p.time(-p.big), p.u(1, i, j)).end(">=", p.time(p.in.Jobs[i-1].Q-2*p.big))
			}
		}
	}
}

func (p program) positionsMatchJobs() {
	for m := 1; m <= p.orders; m++ {
		for a := 1; a <= p.n; a++ {
			position := p.row(11, 25, m, a)
			for i := 1; i <= p.n; i++ {
				position.add("1", p.u(m, i, a))
			}
			position.end("=", "1")
			job := p.row(12, 26, m, a)
			for k := 1; k <= p.n; k++ {
				job.add("1", p.u(m, a, k))
			}
			job.end("=", "1")
		}
	}
}

func (p program) poolIsNeverNegative() {
	for k := 1; k <= p.n; k++ {
		r := p.row(13, 27, k)
		for l := 1; l <= k; l++ {
			for i, job := range p.in.Jobs {
				if r.add(p.units(job.Alpha), p.u(1, i+1, l)); l < k {
					r.add(p.units(-job.Beta), name("b", i+1, l, k))
				}
			}
		}
		r.end("<=", p.units(p.in.InitialResource))
	}
}

// returnComesInTime ties y and b to the times, for the positions l < k.
func (p program) returnComesInTime(l, k int) {
	r := p.row(15, 29, l, k).add("1", name("C", 1, k)).add("-1", name("C", 2, l)).add(p.time(-p.big), name("y", l, k))
	p.lessLength(r, 1, k).end(">=", p.time(-p.big))
	for i := 1; i <= p.n; i++ {
		p.row(14, 28, i, l, k).add("1", p.u(2, i, l)).add("1", name("y", l, k)).add("-2", name("b", i, l, k)).end(">=", "0")
		if p.orders == 1 {
			continue
		}
		// Without this, a job with p = q = 0 could pay for itself.
		started := newRow(p.w, name("started", i, l, k)).add("-1", name("b", i, l, k))
		for earlier := 1; earlier < k; earlier++ {
			started.add("1", p.u(1, i, earlier))
		}
		started.end(">=", "0")
	}
}

func (p program) binaries() {
	fmt.Fprintln(p.w, "Binaries")
	for i := 1; i <= p.n; i++ {
		for k := 1; k <= p.n; k++ {
			for m := 1; m <= p.orders; m++ {
				fmt.Fprintln(p.w, "", p.u(m, i, k))
			}
		}
	}
	for k := 1; k <= p.n; k++ {
		for l := 1; l < k; l++ {
			fmt.Fprintln(p.w, "", name("y", l, k))
			for i := 1; i <= p.n; i++ {
				fmt.Fprintln(p.w, "", name("b", i, l, k))
			}
		}
	}
	fmt.Fprintln(p.w, "End")
}
