// Package native is the pure Go side of f2rp: the simulator, the paper's
// algorithms, and a search engine that needs no library.
//
// [Simulate] turns orders into a schedule, [Check] finds the faults of any
// schedule, and [Inspect] says what is known without a search. To search, call
// f2rp.Solve.
//
// The engine is a portfolio of subsolvers: beam search, Lagrangian bounds, simulated
// annealing and others. To read it, begin at the table in internal/portfolio/subsolvers.go.
// docs/architecture.md shows the frame, and docs/methods.md the methods.
//
// # Words
//
// The engine uses the field's terms, and the paper's: p, q, alpha, beta, the pool, V
// and the mirror. These are its own:
//   - plain: without side constraints, as in the paper.
//   - gain: beta - alpha. A negative one is a loss.
//   - size: max(alpha, beta).
//   - capacity: V plus all positive gains.
//   - under way: started on M1, and not yet ended on M2.
//   - level: what the pool holds at some moment.
//   - settled pool: the level once every job under way has ended.
//   - supply: V plus the deliveries so far.
//   - kind: jobs that are equal in all four values.
//   - class: jobs with equal q and beta, which are alike once they have left M1.
//   - layer: the states at one depth of a search.
//   - work: deterministic time, counted in operations at about a nanosecond each.
package native
