package library

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"unsafe"

	"github.com/ebitengine/purego"
)

// Solver is the loaded library. Bad bytes or a failed internal check abort the
// whole process, so only a child process may hold one.
type Solver struct {
	newEnv     func() uintptr
	destroyEnv func(env uintptr)
	stopSearch func(env uintptr)
	solve      func(env uintptr, model *byte, modelLen int32, params *byte, paramsLen int32, response **byte, responseLen *int32)
	free       func(*byte)
}

// Load opens the library at path and binds CP-SAT's C API.
func Load(path string) (*Solver, error) {
	ortools, err := open(path)
	if err != nil {
		return nil, err
	}
	libc, err := openC(ortools)
	if err != nil {
		return nil, err
	}
	s := &Solver{}
	return s, cmp.Or(
		bind(&s.newEnv, ortools, "SolveCpNewEnv"),
		bind(&s.destroyEnv, ortools, "SolveCpDestroyEnv"),
		bind(&s.stopSearch, ortools, "SolveCpStopSearch"),
		bind(&s.solve, ortools, "SolveCpInterruptible"),
		bind(&s.free, libc, "free"),
	)
}

func bind[F any](function *F, library uintptr, name string) error {
	address, err := symbol(library, name)
	if err != nil {
		return fmt.Errorf("it has no function %s, so it is not OR-Tools %s", name, Version)
	}
	purego.RegisterFunc(function, address)
	return nil
}

// Solve takes an encoded model and parameters, and returns the encoded
// response. The search stops early when ctx ends.
func (s *Solver) Solve(ctx context.Context, model, params []byte) []byte {
	env := s.newEnv()
	defer s.destroyEnv(env)
	stopped := make(chan struct{})
	disarm := context.AfterFunc(ctx, func() {
		s.stopSearch(env)
		close(stopped)
	})
	var response *byte
	var length int32
	s.solve(env, unsafe.SliceData(model), int32(len(model)), unsafe.SliceData(params), int32(len(params)), &response, &length)
	if !disarm() {
		<-stopped
	}
	defer s.free(response)
	return bytes.Clone(unsafe.Slice(response, length))
}
