// Package native is the pure Go side of f2rp: the simulator, the paper's
// algorithms, and a search engine that needs no library.
//
// [Simulate] turns orders into a schedule, [Check] finds the faults of any
// schedule, and [Inspect] says what is known without a search. To search, call
// f2rp.Solve.
//
// Inside, each idea has a package: sim (the simulator), special (the paper's
// cases), bound, greedy, local (annealing), exact (branch and bound over merged
// states), priced (its Lagrangian bound) and preempt.
package native
