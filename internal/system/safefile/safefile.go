// Package safefile writes files whole or not at all.
package safefile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Check reports why Write to path would fail or do harm, before any work is
// spent on the content. The path must not be one of inputs, by any name.
func Check(path string, inputs ...string) error {
	if info, err := os.Stat(path); err == nil {
		for _, input := range inputs {
			if other, err := os.Stat(input); err == nil && os.SameFile(info, other) {
				return fmt.Errorf("%s: this is an input, and would be lost; choose another name for the output", path)
			}
		}
		if info.IsDir() {
			return fmt.Errorf("%s: this is a folder; give the name of a file", path)
		}
		if !info.Mode().IsRegular() {
			return nil
		}
	}
	draft, _, err := createDraft(path)
	if err != nil {
		return describe(path, err)
	}
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

// Write gives content a writer, and puts what it wrote at path in one step. On
// an error, what was at path stays. A device or a pipe is written to directly.
func Write(path string, content func(io.Writer) error) error {
	info, err := os.Stat(path)
	exists := err == nil
	if exists && !info.Mode().IsRegular() {
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err == nil {
			err = errors.Join(Buffered(device, content), device.Close())
		}
		return describe(path, err)
	}
	draft, target, err := createDraft(path)
	if err != nil {
		return describe(path, err)
	}
	defer os.Remove(draft.Name())
	if exists {
		_ = draft.Chmod(info.Mode().Perm()) // not every file system has permissions
	}
	if err = errors.Join(Buffered(draft, content), draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), target)
	}
	return describe(path, err)
}

// Buffered runs content on a buffer before w. Any failed write is reported.
func Buffered(w io.Writer, content func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(w, 64<<10)
	if err := content(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// createDraft makes a new file beside the target, which is path with links followed.
func createDraft(path string) (draft *os.File, target string, err error) {
	if target, err = filepath.EvalSymlinks(path); err != nil {
		target = path
	}
	name := filepath.Join(filepath.Dir(target), ".f2rp-"+rand.Text()[:10]+".tmp")
	draft, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	return draft, target, err
}

func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: cannot write it: %w; check the folder, its permissions and the free space", path, cause.Err)
	}
	if cause, ok := errors.AsType[*os.LinkError](err); ok {
		return fmt.Errorf("%s: cannot replace it: %w; %s", path, cause.Err, replaceRemedy(path))
	}
	return fmt.Errorf("%s: %w", path, err)
}

// replaceRemedy says what to do when a draft could be made beside path, but not take its place.
func replaceRemedy(path string) string {
	if folder, err := os.Stat(filepath.Dir(path)); err == nil && folder.Mode()&fs.ModeSticky != 0 {
		return "in this folder only a file's owner may, until the folder's owner runs `chmod -t` on it"
	}
	return "close any program that has it open, and check its permissions"
}
