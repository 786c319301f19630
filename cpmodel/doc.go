// Package cpmodel puts the problem to Google's CP-SAT solver.
//
// Each operation is an interval, each machine runs one at a time, and the pool
// is a reservoir or a cumulative constraint. Each side constraint is a function
// of its own. Unless the plain model is asked for, implied rules about pairs of
// jobs help the solver to a proof. The official OR-Tools library
// solves the model in a child process, reached without cgo. A model too large
// to help is not built whole: CP-SAT then improves windows of the schedule.
// Where the numbers are too large for those constraints to be safe, a model with
// a literal for each pair of jobs stands in, and the result has a note.
//
// Programs solve through f2rp.Solve. They come here to install the library
// with [Setup], to ask where it is with [Library], or to [Export] a model.
//
// The child process is the calling program itself, which is taken over while
// this package is initialised. Its main function never runs there, but the init
// functions of packages that are initialised earlier do.
package cpmodel
