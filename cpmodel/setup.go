package cpmodel

import (
	"context"
	"errors"
	"time"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/cpmodel/internal/library"
	"example.com/f2rp/shop"
)

// ErrNoLibrary is wrapped by errors that [Setup] would cure: the OR-Tools
// library is absent, damaged or of the wrong kind. On Windows, it is also wrapped
// by the error that asks for Microsoft's Visual C++ runtime.
var ErrNoLibrary = library.ErrMissing

// Library returns the path of the OR-Tools library, without loading it. It is
// looked for at $F2RP_ORTOOLS (a folder or the file; if set, nowhere else), then
// in ../lib/f2rp from the executable, then where [Setup] puts it. On Windows,
// it is an error if the Visual C++ runtime, which the library needs, is missing.
func Library() (string, error) { return library.Locate() }

// Setup installs the library in the user's data folder, tests it with a tiny
// solve, and returns its path. It unpacks the given wheel of the Python package
// ortools. If wheel is empty and no working library is found, the user's pip
// downloads one, whichever Python it belongs to. Nothing else in f2rp uses the
// network.
func Setup(ctx context.Context, wheel string) (string, error) {
	if wheel == "" {
		if path, err := library.Locate(); err == nil && selfTest(ctx, path) == nil {
			return path, nil
		}
		if path, err := library.Installed(); err == nil && selfTest(ctx, path) == nil {
			return path, nil
		}
	}
	return library.Install(ctx, wheel, func(path string) error { return selfTest(ctx, path) })
}

// selfTest solves two jobs that the pool keeps apart, so that the optimum is the
// sum of all their times.
func selfTest(ctx context.Context, path string) error {
	const sum = 1 + 2 + 3 + 4
	in := shop.Instance{InitialResource: 1, Jobs: []shop.Job{{P: 1, Q: 2, Alpha: 1, Beta: 1}, {P: 3, Q: 4, Alpha: 1, Beta: 1}}}
	solver, err := child.Start(ctx, path, shop.DefaultMemoryLimit)
	if err != nil {
		return err
	}
	defer solver.Close()
	m := build(fullProblem(in, shop.NonPermutation), shop.EncodingReservoir)
	found, err := m.solve(ctx, solver, m.parameters(1, 0, time.Minute), nil)
	if err == nil && (found.schedule.Makespan() != sum || found.bound != sum) {
		return errors.New("CP-SAT got a tiny problem wrong")
	}
	return err
}
