package shopio

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// StoredSchedule is a schedule as a file gives it. It has not been simulated.
type StoredSchedule struct {
	// Instance is the one that was given, at finer scales if the file has more decimals.
	Instance shop.Instance
	// Result holds the schedule, and whatever else the file says.
	Result shop.Result
	// HasMode reports whether the file names a mode.
	HasMode bool
	// Now is the present for which the result was made, or the instance's if the file does not say.
	Now int64
	// Faults are the jobs that the file lists twice or the instance lacks, and
	// the figures in the file that its schedule belies.
	Faults []shop.Fault
	// Reading and Notes say how the file was read, as in a [Config].
	Reading string
	Notes   []string
}

// ReadSchedule reads a schedule for an instance: a result in JSON, or a table
// with the columns id, m1_start and m2_start. With m1_end and m2_end too, a job
// may take several rows, a piece in each. With a calendar, a table may have dates.
// If a result is infeasible or unknown, the schedule is nil. Options about V are not used.
//
// A schedule that calls the jobs J1, J2, ..., as it does if it was made without
// their names, is matched to them by position, with a note. That is not done if a
// job has such a name, or with [ReadOptions.ExactIDs].
func ReadSchedule(path string, in shop.Instance, options ReadOptions) (StoredSchedule, error) {
	file, err := input.Open(path)
	if err != nil {
		return StoredSchedule{}, err
	}
	return readSchedule(file, in, options)
}

// DecodeSchedule is [ReadSchedule] for content that comes from r.
func DecodeSchedule(r io.Reader, name string, in shop.Instance, options ReadOptions) (StoredSchedule, error) {
	file, err := input.Read(r, name)
	if err != nil {
		return StoredSchedule{}, err
	}
	return readSchedule(file, in, options)
}

func readSchedule(file *input.File, in shop.Instance, options ReadOptions) (StoredSchedule, error) {
	r := newScheduleReader(file, in, options)
	var err error
	if file.IsTable() {
		err = r.readBook(options)
	} else {
		err = r.readResult()
	}
	if err != nil {
		return StoredSchedule{}, err
	}
	r.Notes = file.Notes("")
	return r.StoredSchedule, file.Err()
}

func newScheduleReader(file *input.File, in shop.Instance, options ReadOptions) *scheduleReader {
	r := &scheduleReader{Reader: document.Reader{File: file}, StoredSchedule: StoredSchedule{Instance: in}, mode: options.ScheduleMode}
	r.dates = dateReader{file: file, in: in, isOldPlan: options.OldPlan}
	r.crewed, r.mayBeMadeUp = withCrews(in), !options.ExactIDs
	r.index, r.listed = make(map[string]int, len(in.Jobs)), make([]bool, len(in.Jobs))
	for j := range in.Jobs {
		id := input.Trim(in.JobID(j))
		r.index[id] = j
		r.mayBeMadeUp = r.mayBeMadeUp && !r.isMadeUp(id)
	}
	return r
}

type scheduleReader struct {
	document.Reader
	StoredSchedule
	index  map[string]int
	listed []bool
	pieces []typedPiece
	crewed []constraint.Machine // those with several crews
	crews  []typedCrew
	dates  dateReader
	lists  storedLists
	mode   shop.Mode // in which a table of starts is filled in
	// mayBeMadeUp holds until the first id is read, if J1, J2, ... could stand for the jobs by position.
	mayBeMadeUp bool
}

// isMadeUp reports whether an id is one that a job of the instance would get if it had no name.
func (r *scheduleReader) isMadeUp(id string) bool {
	digits, ok := strings.CutPrefix(id, "J")
	if !ok || strings.IndexAny(digits, "123456789") != 0 {
		return false
	}
	position, err := strconv.Atoi(digits)
	return err == nil && position <= len(r.Instance.Jobs)
}

// find returns the index of the job with an id. The first id decides whether all are made up.
func (r *scheduleReader) find(id string) (j int, known bool) {
	if r.mayBeMadeUp && r.isMadeUp(id) {
		clear(r.index)
		for j := range r.Instance.Jobs {
			r.index["J"+strconv.Itoa(j+1)] = j
		}
		r.Note("the schedule's ids J1, J2, ... are not the jobs' names, " +
			"and were matched to the jobs by position: J1 is " + input.Quote(r.Instance.JobID(0)))
	}
	j, known = r.index[id]
	r.mayBeMadeUp = r.mayBeMadeUp && !known
	return j, known
}

// typedPiece is a piece before its decimals are scaled.
type typedPiece struct {
	start, end literal.Decimal
	job, line  int32
	machine    constraint.Machine
	hasEnd     bool // if not, the piece is the whole operation
}

// typedCrew is the crew that a file gives to an operation.
type typedCrew struct {
	job     int
	machine constraint.Machine
	crew    int
}

// job returns the index of the job with an id, unless the listing is at fault.
func (r *scheduleReader) job(id string, line int, mayRepeat bool) (int, bool) {
	j, known := r.find(id)
	problem := "is not a job of the instance"
	if known && (mayRepeat || !r.listed[j]) {
		r.listed[j] = true
		return j, true
	}
	if known {
		problem = "is listed twice"
	}
	message := fmt.Sprintf("%s, on %s, %s", id, r.Place(line), problem)
	r.Faults = append(r.Faults, shop.Fault{Rule: shop.RuleListed, JobID: id, Message: message})
	return 0, false
}

// assemble scales the pieces, and the instance too if they are finer than it is.
func (r *scheduleReader) assemble(timeScale, resourceScale shop.Scale) error {
	for _, p := range r.pieces {
		timeScale = max(timeScale, p.start.Places, p.end.Places)
	}
	in, fits := input.Rescale(r.Instance, max(timeScale, r.Instance.TimeScale), max(resourceScale, r.Instance.ResourceScale))
	if !fits {
		return r.Fail(0, fmt.Sprintf("with %d decimal places, the instance's totals are past the limit of 2^53; "+
			"round the numbers", max(timeScale, resourceScale)))
	}
	r.Instance, r.Now = in, in.Constraints.Now
	pausers := [2]*pauser{newPauser(in, r.mode, constraint.M1), newPauser(in, r.mode, constraint.M2)}
	schedule := make(shop.Schedule, len(in.Jobs))
	for _, p := range r.pieces {
		job, timing := in.Jobs[p.job], &schedule[p.job]
		piece := shop.Piece{
			Start: r.scaled(p.start, in.TimeScale, int(p.line)),
			End:   r.scaled(p.end, in.TimeScale, int(p.line)),
		}
		pieces := p.machine.Pieces(timing)
		if p.hasEnd {
			*pieces = append(*pieces, piece)
		} else {
			*pieces = pausers[p.machine].appendPieces(*pieces, piece.Start, p.machine.Length(job))
		}
	}
	for _, c := range r.crews {
		*c.machine.Crew(&schedule[c.job]) = c.crew
	}
	r.Result.LateCost = schedule.LateCost(in)
	r.Result.Schedule, r.Result.Makespan, r.Result.InitialResource = schedule, schedule.Makespan(), in.InitialResource
	return nil
}

func (r *scheduleReader) scaled(d literal.Decimal, scale shop.Scale, line int) int64 {
	value, fits := d.At(scale)
	if !fits {
		r.Add(line, "a number is past the limit of 2^53 once it is scaled; use fewer decimals")
	}
	return value
}
