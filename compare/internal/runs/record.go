// Package runs is a campaign's folder: its runs as JSON Lines, and the plan that they belong to.
package runs

import (
	"bytes"
	"encoding/json"
	"fmt"
	"time"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/settings"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// Failed is the status of a run whose process gave no result.
const Failed shop.Status = "failed"

// Key tells runs apart. A changed instance or solver has another hash.
type Key struct {
	Instance     string    `json:"instance"`
	InstanceHash string    `json:"instance_hash"`
	Solver       string    `json:"solver"`
	SolverHash   string    `json:"solver_hash"`
	Mode         shop.Mode `json:"mode"`
	Seed         int64     `json:"seed"`
}

// Record is what a line holds beside the keys of a result. The line has the whole
// instance too, so that it can be checked with nothing else at hand.
type Record struct {
	Key
	Format     int             `json:"format"`
	Family     string          `json:"family"`
	Status     shop.Status     `json:"status"`
	Error      string          `json:"error,omitempty"`
	Options    Options         `json:"options"`
	PeakMemory int64           `json:"peak_memory"` // bytes
	Finished   time.Time       `json:"finished"`
	Versions   Versions        `json:"versions"`
	Machine    Machine         `json:"machine"`
	Problem    json.RawMessage `json:"problem"` // the instance, in the form of its JSON file
}

// Options are those of a solver, with its defaults filled in.
type Options struct {
	Engine      shop.Engine   `json:"engine"`
	Method      shop.Method   `json:"method"`
	Encoding    shop.Encoding `json:"encoding"`
	PlainModel  bool          `json:"plain_model,omitempty"`
	Cold        bool          `json:"cold"`
	TimeLimit   float64       `json:"time_limit"`          // seconds
	GapLimit    float64       `json:"gap_limit,omitempty"` // a share of the makespan
	Workers     int           `json:"workers"`
	MemoryLimit int64         `json:"memory_limit"`
}

// Versions name the code that ran.
type Versions struct {
	F2RP    string `json:"f2rp"`
	Go      string `json:"go"`
	ORTools string `json:"ortools,omitempty"`
}

// Machine is where a run was made.
type Machine struct {
	Host     string `json:"host"`
	Platform string `json:"platform"`
	CPU      string `json:"cpu,omitempty"`
	Cores    int    `json:"cores"`
}

// Line returns a record and its result as one line. A failed run has no result.
func Line(record Record, in shop.Instance, result shop.Result) ([]byte, error) {
	var problem, answer bytes.Buffer
	if err := shopio.WriteInstance(&problem, in, shopio.JSON); err != nil {
		return nil, err
	}
	record.Format, record.Problem = settings.Format, problem.Bytes()
	own, err := json.Marshal(record)
	if err != nil {
		return nil, err
	}
	members := map[string]json.RawMessage{}
	if record.Status != Failed {
		if err := shopio.WriteResult(&answer, in, result, shopio.JSON); err != nil {
			return nil, err
		}
	} else {
		fmt.Fprintf(&answer, `{"engine": %q, "stopped_by": %q, "seconds": %f}`, record.Options.Engine, shop.StoppedByEngineFailure, result.Elapsed.Seconds())
	}
	for _, part := range [][]byte{answer.Bytes(), own} {
		if err := json.Unmarshal(part, &members); err != nil {
			return nil, err
		}
	}
	line, err := json.Marshal(members)
	if err == nil && len(line) > input.MaxFileSize {
		err = fmt.Errorf("the run of %s takes more than 256 MiB to store; use a smaller instance", record.Instance)
	}
	return append(line, '\n'), err
}
