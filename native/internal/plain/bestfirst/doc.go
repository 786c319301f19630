// Package bestfirst is the exact search of the preemptive mode.
//
// A state is taken whenever a job leaves M1, and its layer is the number of jobs
// that have. One is also taken at a lull, when no job is under way, since many
// ways meet there. A state is further than another if it is in a later layer, or
// is a lull in the layer of one that is not.
//
// The search always goes on from the state with the least bound, so that bound
// holds for the whole instance, and rises for as long as the search runs.
//
// The proof is in four parts, each of which can be checked alone:
//
//	walk.go       some best way on from any state is among those tried
//	dominance.go  a state that is covered does no better than one that is kept
//	bounds.go     no way on from a state beats its bound; so too cuts.go and closing.go
//	search.go     so some waiting state has a bound no higher than the optimum
//
// The local search of this mode is in the package anneal.
package bestfirst
