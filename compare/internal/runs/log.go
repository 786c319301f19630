package runs

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// Log is where this process stores the runs of one shard.
//
// As a rule that is the shard's file, held under a lock. If there is no lock to
// be had, or the file is another user's, the runs go to a new file beside it.
type Log struct {
	stem string       // the path of the shard's file, without its extension
	lock *flock.Flock // nil if there is none to be had
	file *os.File     // nil until the first run, if that goes to a new file
}

const extension = ".jsonl"

// Open takes a shard's file, and mends a torn last line. It calls warn if it has
// to wait for another process, or to do without a lock.
func Open(ctx context.Context, dir string, shard, shards int, warn func(string)) (*Log, error) {
	name := "runs"
	if shards > 1 {
		name = fmt.Sprintf("runs-%d-of-%d", shard, shards)
	}
	log := &Log{stem: filepath.Join(dir, name)}

	var err error
	lockPath := filepath.Join(dir, "."+name+extension+".lock")
	log.lock, err = takeLock(ctx, lockPath, func() {
		warn("another process is running this campaign in " + dir + "; waiting for it")
	})
	if err != nil && ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		warn(fmt.Sprintf("%s cannot be locked (%v); going on without a lock, "+
			"so a second process on the same shard would repeat runs", lockPath, causeOf(err)))
		return log, nil
	}

	log.file, err = os.OpenFile(log.stem+extension, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if errors.Is(err, fs.ErrPermission) {
		return log, nil
	}
	if err == nil {
		err = log.mend()
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s: cannot keep runs there: %w", dir, err), log.Close())
	}
	return log, nil
}

// causeOf returns an error without the path that it may name.
func causeOf(err error) error {
	if withPath, ok := errors.AsType[*fs.PathError](err); ok {
		return withPath.Err
	}
	return err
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
		case len(line) == 0:
			return nil
		case json.Valid(line):
			return l.Append([]byte("\n"))
		default:
			return os.Truncate(l.file.Name(), whole) // Windows cannot, through a file opened to append
		}
	}
}

// createFile makes the first of STEM.jsonl, STEM.2.jsonl, STEM.3.jsonl and so on
// that is not there. Only one process can create a file, so this needs no lock.
func (l *Log) createFile() error {
	path := l.stem + extension
	for number := 2; ; number++ {
		var err error
		l.file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL|os.O_APPEND, 0o666)
		if !errors.Is(err, fs.ErrExist) {
			return err
		}
		path = fmt.Sprintf("%s.%d%s", l.stem, number, extension)
	}
}

// Append adds a line, and waits until it is on the disk. Calls must not overlap.
func (l *Log) Append(line []byte) error {
	var err error
	if l.file == nil {
		err = l.createFile()
	}
	if err == nil {
		_, err = l.file.Write(line)
	}
	if err != nil {
		return fmt.Errorf("a run cannot be stored: %w; free some space, and run the campaign again to resume", err)
	}
	return l.file.Sync()
}

// Close lets the file go.
func (l *Log) Close() error {
	var errFile, errLock error
	if l.file != nil {
		errFile = l.file.Close()
	}
	if l.lock != nil {
		errLock = l.lock.Close()
	}
	return errors.Join(errFile, errLock)
}
