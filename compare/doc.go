// Package compare runs benchmark campaigns, and reports on them.
//
// A campaign is a TOML file that crosses instances, modes, solvers and seeds.
// [Run] solves each combination in a process of its own, and appends the result
// to a file of JSON Lines in a folder. [Report] simulates those runs again, holds
// them against each other, and writes tables and plots beside them.
//
// A run's process is the calling program itself, taken over while this package is
// initialised, as described for package cpmodel.
package compare
