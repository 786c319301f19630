package shop

import (
	"errors"
	"fmt"
	"time"
)

// DefaultMemoryLimit is the limit in bytes when [Options.MemoryLimit] is zero.
const DefaultMemoryLimit int64 = 2 << 30

// maxWorkers keeps a slip of the finger from exhausting the machine.
const maxWorkers = 1024

// Options say how to solve an instance. The zero value searches for the best
// non-permutation schedule, on all cores, until it has a proof or its context ends.
type Options struct {
	Mode   Mode
	Engine Engine

	// TimeLimit ends the search with the best result so far. Zero is no limit.
	TimeLimit time.Duration
	// GapLimit ends the search once its gap is proved to be no more than this share
	// of the makespan, such as 0.005 for 0.5%. Zero searches on for a proof.
	GapLimit float64
	// Workers is the number of cores to use. Zero is all of them.
	Workers int
	// Seed sets the random choices. With one worker, a native run that ends in
	// a proof repeats exactly.
	Seed int64
	// MemoryLimit is the bytes that the search may use, beside the instance and
	// its schedules. Zero is DefaultMemoryLimit.
	MemoryLimit int64

	// Encoding is how CP-SAT is given the pool.
	Encoding Encoding
	// PlainModel gives CP-SAT the rules of the problem alone, without the
	// implied ones that help it to a proof. It is there for comparison.
	PlainModel bool
	// Cold gives CP-SAT neither a first schedule nor a bound. It needs EngineCP.
	Cold bool
	// Method restricts the native search. Any but MethodAll needs EngineNative.
	Method Method

	// Stable lets f2rp.Replan accept a plan that is longer than the shortest that it finds, by
	// this share, such as 0.02 for 2%, if that moves less. Nothing else uses it.
	Stable float64

	// Start is a schedule to continue from, or nil. It must be valid in Mode.
	Start Schedule
	// OnProgress, if set, is called when the makespan or the bound improves.
	// Calls come one at a time, from the search's goroutines, which wait for them.
	OnProgress func(Progress)
	// OnSchedule, if set, is called likewise by f2rp.Solve and f2rp.Replan with each better schedule,
	// just before OnProgress. The schedule must not be changed, and names no crews.
	OnSchedule func(Schedule)
}

// Validate reports an option that is out of range or at odds with another.
func (o Options) Validate() error {
	switch {
	case !modeNames.has(o.Mode) || !engineNames.has(o.Engine) || !encodingNames.has(o.Encoding) || !methodNames.has(o.Method):
		return errors.New("unknown mode, engine, encoding or method; use the constants of package shop")
	case o.TimeLimit < 0 || o.MemoryLimit < 0:
		return errors.New("a limit is negative; give a time limit and a memory limit of 0 or more")
	case !(o.GapLimit >= 0 && o.GapLimit < 1):
		return fmt.Errorf("the gap limit is %g; expected a share from 0 to below 1, such as 0.005 for 0.5%%", o.GapLimit)
	case !(o.Stable >= 0 && o.Stable < 1):
		return fmt.Errorf("stable is %g; expected a share from 0 to below 1, such as 0.02 for 2%%", o.Stable)
	case o.Workers < 0 || o.Workers > maxWorkers:
		return fmt.Errorf("workers is %d; expected 1 to %d, or 0 for all cores", o.Workers, maxWorkers)
	case o.Cold && o.Engine != EngineCP:
		return errors.New("cold applies to CP-SAT alone; choose the engine cp, or leave cold out")
	case o.Cold && o.Start != nil:
		return errors.New("a cold run takes no start schedule; leave one of the two out")
	case o.Method != MethodAll && o.Engine != EngineNative:
		return fmt.Errorf("the method %s applies to the native engine alone; choose the engine native", o.Method)
	}
	return nil
}
