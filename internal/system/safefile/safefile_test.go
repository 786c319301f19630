package safefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func writing(text string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, _ = io.WriteString(w, text)
		return err
	}
}

func TestAFailedWriteLeavesTheOldFileAndNoOther(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "result.json")
	if err := Write(path, writing("old", nil)); err != nil {
		t.Fatal(err)
	}
	err := Write(path, writing("half", errors.New("no space left")))
	content, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(dir); err == nil || string(content) != "old" || len(entries) != 1 {
		t.Errorf("error %v, content %q, %d files", err, content, len(entries))
	}
}

func TestCheckSeesAnInputThroughALink(t *testing.T) {
	dir := t.TempDir()
	input, link := filepath.Join(dir, "jobs.csv"), filepath.Join(dir, "link.csv")
	if err := errors.Join(os.WriteFile(input, nil, 0o600), os.Symlink(input, link)); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{input, link, dir, filepath.Join(dir, "missing", "out.csv")} {
		if Check(path, input) == nil {
			t.Errorf("%s was accepted", path)
		}
	}
	if err := Check(filepath.Join(dir, "out.csv"), input); err != nil {
		t.Error(err)
	}
}
