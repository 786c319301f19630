// Package bestfirst is best-first branch and bound with a store of undominated states, for
// the preemptive mode.
//
// A state is taken whenever a job leaves M1, and its layer is the number of jobs that
// have. One is also taken when the shop is empty, with no job under way, since many paths
// meet there. A state is deeper than another if it is in a later layer, or is empty in
// the layer of one that is not. A completion of a state is a schedule that goes on from it.
//
// The search always expands the open state with the least bound. That bound holds for
// the whole instance, and rises for as long as the search runs.
//
// The proof is in four parts, each of which can be checked alone:
//
//	branch.go     some optimal completion of a state passes through one of its successors
//	dominance.go  a dominated state has no better completion than one that is kept
//	bounds.go     no completion of a state beats its bound; so too cuts.go and tails.go
//	search.go     so some open state has a bound no higher than the optimum
package bestfirst
