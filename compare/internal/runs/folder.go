package runs

import (
	"bufio"
	"bytes"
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
	"example.com/f2rp/internal/input/settings"
	"example.com/f2rp/internal/system/safefile"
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

// WritePlan replaces a folder's plan. One that is the same already is left
// alone, since it may be another user's.
func WritePlan(dir string, plan Plan) error {
	plan.Format = settings.Format
	data, err := json.Marshal(plan)
	if err != nil {
		return err
	}
	data = append(data, '\n')
	path := filepath.Join(dir, PlanName)
	if stored, err := os.ReadFile(path); err == nil && bytes.Equal(stored, data) {
		return nil
	}
	return safefile.Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// ReadPlan returns a folder's plan, or nil if it has none.
func ReadPlan(dir string) (*Plan, error) {
	path := filepath.Join(dir, PlanName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if errors.Is(err, fs.ErrPermission) {
		return nil, unreadable(path)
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
			name := entry.Name()
			holdsRuns := strings.HasPrefix(name, "runs") && strings.HasSuffix(name, extension)
			if holdsRuns && !linesOf(filepath.Join(dir, name), yield) {
				return
			}
		}
	}
}

func linesOf(path string, yield func(Text, error) bool) bool {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrPermission) {
		err = unreadable(path)
	}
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

// unreadable is the error for a file that its owner keeps from this user.
func unreadable(path string) error {
	return fmt.Errorf("%s: you may not read it; ask its owner to share the folder's files with a group of yours, "+
		"by `chgrp -R GROUP` and `chmod -R g+rX`", path)
}

// takeLock locks the file at path, and calls waiting first if another process has it locked.
func takeLock(ctx context.Context, path string, waiting func()) (*flock.Flock, error) {
	createLock(path)
	// In a folder like /tmp, Linux may refuse to open another user's file with O_CREATE.
	lock := flock.New(path, flock.SetFlag(os.O_RDONLY))
	locked, err := lock.TryLock()
	if err == nil && !locked {
		waiting()
		_, err = lock.TryLockContext(ctx, 100*time.Millisecond)
	}
	if err != nil {
		return nil, err
	}
	return lock, nil
}

// createLock makes the lock's empty file, unless it is there. Whatever the umask,
// those who may write in the folder may write this file, which a lock needs on NFS.
// A failure here shows when the lock is taken.
func createLock(path string) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return
	}
	defer file.Close()
	if folder, err := os.Stat(filepath.Dir(path)); err == nil {
		_ = file.Chmod(0o644 | folder.Mode()&0o022)
	}
}
