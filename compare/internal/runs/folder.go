package runs

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"example.com/f2rp/compare/internal/campaign"
	"example.com/f2rp/internal/safefile"
	"example.com/f2rp/internal/settings"
	"example.com/f2rp/shop"
)

// Plan is the campaign that a folder was last run with. The report covers its
// runs, and no others.
type Plan struct {
	Format    int              `json:"format"`
	Name      string           `json:"name"`
	Instances []Named          `json:"instances"`
	Solvers   []Named          `json:"solvers"`
	Modes     []shop.Mode      `json:"modes"`
	Seeds     []int64          `json:"seeds"`
	Known     []campaign.Known `json:"known,omitempty"`
}

// Named is an instance or a solver.
type Named struct {
	Name string `json:"name"`
	Hash string `json:"hash"`
}

// PlanName is the plan's file in a folder.
const PlanName = "plan.json"

// WritePlan replaces a folder's plan.
func WritePlan(dir string, plan Plan) error {
	plan.Format = settings.Format
	return safefile.Write(filepath.Join(dir, PlanName), func(w io.Writer) error { return json.NewEncoder(w).Encode(plan) })
}

// ReadPlan returns a folder's plan, or nil if it has none.
func ReadPlan(dir string) (*Plan, error) {
	path := filepath.Join(dir, PlanName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	plan := &Plan{}
	if err == nil {
		err = json.Unmarshal(data, plan)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w; run the campaign again, or delete this file to report on the latest runs", path, err)
	}
	return plan, CheckFormat(path, plan.Format)
}

// CheckFormat refuses what a later release wrote.
func CheckFormat(place string, format int) error {
	if format > settings.Format {
		return fmt.Errorf("%s: this has format %d, and this release reads up to %d; use a newer f2rp", place, format, settings.Format)
	}
	return nil
}

// Text is a whole line of a file of runs.
type Text struct {
	Place string // file:line
	Data  []byte
}

// Lines yields the lines of every runs*.jsonl in a folder. A last line that is
// not whole is being written, or was torn by a kill, and is passed over.
func Lines(dir string) iter.Seq2[Text, error] {
	return func(yield func(Text, error) bool) {
		entries, err := os.ReadDir(dir)
		if err != nil {
			yield(Text{}, fmt.Errorf("%w; give the folder of a campaign's runs", err))
		}
		for _, entry := range entries {
			if name := entry.Name(); strings.HasPrefix(name, "runs") && strings.HasSuffix(name, ".jsonl") && !linesOf(filepath.Join(dir, name), yield) {
				return
			}
		}
	}
}

func linesOf(path string, yield func(Text, error) bool) bool {
	file, err := os.Open(path)
	if err != nil {
		return yield(Text{}, err)
	}
	defer file.Close()
	reader := bufio.NewReaderSize(file, 1<<20)
	for number := 1; ; number++ {
		data, err := reader.ReadBytes('\n')
		atEnd := errors.Is(err, io.EOF)
		if err != nil && !atEnd {
			return yield(Text{}, err)
		}
		if len(data) > 2 && (!atEnd || json.Valid(data)) && !yield(Text{Place: fmt.Sprintf("%s:%d", path, number), Data: data}, nil) {
			return false
		}
		if atEnd {
			return true
		}
	}
}

// Log is the file of one shard's runs, held by this process alone.
type Log struct {
	file *os.File
	lock *flock.Flock
}

// Open takes a shard's file, calling waiting if another process has it, and
// mends a torn last line.
func Open(ctx context.Context, dir string, shard, shards int, waiting func()) (*Log, error) {
	name := "runs.jsonl"
	if shards > 1 {
		name = fmt.Sprintf("runs-%d-of-%d.jsonl", shard, shards)
	}
	log := &Log{lock: flock.New(filepath.Join(dir, "."+name+".lock"))}
	locked, err := log.lock.TryLock()
	if err == nil && !locked {
		waiting()
		_, err = log.lock.TryLockContext(ctx, 100*time.Millisecond)
	}
	if err == nil {
		log.file, err = os.OpenFile(filepath.Join(dir, name), os.O_RDWR|os.O_CREATE, 0o666)
	}
	if err == nil {
		err = log.mend()
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s: cannot keep runs there: %w", dir, err), log.Close())
	}
	return log, nil
}

// mend cuts off what follows the last line end, unless that lacks only its own.
func (l *Log) mend() error {
	var whole int64
	for reader := bufio.NewReaderSize(l.file, 1<<20); ; {
		line, err := reader.ReadBytes('\n')
		switch {
		case err == nil:
			whole += int64(len(line))
		case !errors.Is(err, io.EOF):
			return err
		case json.Valid(line):
			return l.Append([]byte("\n"))
		default:
			_, err = l.file.Seek(whole, io.SeekStart)
			return errors.Join(err, l.file.Truncate(whole))
		}
	}
}

// Append adds a line, and waits until it is on the disk. Calls must not overlap.
func (l *Log) Append(line []byte) error {
	if _, err := l.file.Write(line); err != nil {
		return fmt.Errorf("a run cannot be stored: %w; free some space, and run the campaign again to resume", err)
	}
	return l.file.Sync()
}

// Close lets the file go.
func (l *Log) Close() error {
	var err error
	if l.file != nil {
		err = l.file.Close()
	}
	return errors.Join(err, l.lock.Close())
}
