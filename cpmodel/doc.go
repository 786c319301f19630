// Package cpmodel solves the problem by constraint programming, with Google's CP-SAT.
//
// Each operation is an interval, each machine is a no-overlap constraint, and the
// pool is a reservoir or a cumulative constraint. Implied constraints on pairs of
// jobs strengthen that model. Where the numbers are too large for it to be safe, a
// disjunctive model stands in, and the result has a note. Large neighbourhood search
// improves the schedule first, and runs alone if the full model is too large to help.
// docs/cpsat.md has the reasons and the limits.
//
// Programs solve through f2rp.Solve. They come here to install the OR-Tools library
// with [Setup], to ask where it is with [Library], or to [Export] a model.
//
// The library runs in a child process, without cgo. That is the calling program
// itself, which is taken over while this package is initialised. Its main function
// never runs there, but the init functions of packages that are initialised earlier do.
package cpmodel
