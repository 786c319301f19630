package shop

import (
	"fmt"
	"slices"
	"strings"
)

// Mode says which schedules are allowed.
type Mode uint8

// The modes. Every permutation schedule is a non-permutation schedule, and every
// non-permutation schedule is a preemptive one.
const (
	NonPermutation Mode = iota // each machine has its own order
	Permutation                // both machines run the jobs in one order
	Preemptive                 // operations may be interrupted
)

// Engine says who searches.
type Engine uint8

// The engines.
const (
	EngineAuto   Engine = iota // native, with CP-SAT beside it where that helps and is installed
	EngineCP                   // Google's CP-SAT
	EngineNative               // pure Go
)

// Encoding says how the pool is put to CP-SAT.
type Encoding uint8

// The encodings. They allow the same schedules, and differ in size and speed.
const (
	EncodingReservoir         Encoding = iota // a reservoir, propagated as it is
	EncodingReservoirExpanded                 // a reservoir, expanded to a literal per pair of events
	EncodingCumulative                        // a cumulative constraint, linear in size
)

// Method restricts the native engine to one kind of search, for comparisons.
type Method uint8

// The methods.
const (
	MethodAll            Method = iota // everything, sharing schedules and bounds
	MethodBranchAndBound               // exact search and its bounds, with no local search
	MethodLocalSearch                  // local search, with the root bound only
)

var (
	modeNames     = names[Mode]{"non-permutation", "permutation", "preemptive"}
	engineNames   = names[Engine]{"auto", "cp", "native"}
	encodingNames = names[Encoding]{"reservoir", "reservoir-expanded", "cumulative"}
	methodNames   = names[Method]{"all", "branch-and-bound", "local-search"}
)

// String returns the name used in files and flags.
func (m Mode) String() string { return modeNames.of(m) }

// String returns the name used in files and flags.
func (e Engine) String() string { return engineNames.of(e) }

// String returns the name used in files and flags.
func (e Encoding) String() string { return encodingNames.of(e) }

// String returns the name used in files and flags.
func (m Method) String() string { return methodNames.of(m) }

// MarshalText returns the name used in files and flags.
func (m Mode) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// MarshalText returns the name used in files and flags.
func (e Engine) MarshalText() ([]byte, error) { return []byte(e.String()), nil }

// MarshalText returns the name used in files and flags.
func (e Encoding) MarshalText() ([]byte, error) { return []byte(e.String()), nil }

// MarshalText returns the name used in files and flags.
func (m Method) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText reads a name, in any letter case.
func (m *Mode) UnmarshalText(text []byte) error { return modeNames.parse(m, text) }

// UnmarshalText reads a name, in any letter case.
func (e *Engine) UnmarshalText(text []byte) error { return engineNames.parse(e, text) }

// UnmarshalText reads a name, in any letter case.
func (e *Encoding) UnmarshalText(text []byte) error { return encodingNames.parse(e, text) }

// UnmarshalText reads a name, in any letter case.
func (m *Method) UnmarshalText(text []byte) error { return methodNames.parse(m, text) }

// names lists the names of a choice, by value.
type names[T ~uint8] []string

func (n names[T]) has(value T) bool { return int(value) < len(n) }

func (n names[T]) of(value T) string {
	if !n.has(value) {
		return fmt.Sprintf("unknown (%d)", uint8(value))
	}
	return n[value]
}

func (n names[T]) parse(into *T, text []byte) error {
	i := slices.Index(n, strings.ToLower(strings.TrimSpace(string(text))))
	if i < 0 {
		return fmt.Errorf("expected %s or %s", strings.Join(n[:len(n)-1], ", "), n[len(n)-1])
	}
	*into = T(i)
	return nil
}
