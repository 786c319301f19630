package cpmodel

import (
	"archive/zip"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/f2rp/cpmodel/internal/library"
)

// wheelOf packs files, by their names in the wheel, without compressing them.
func wheelOf(t *testing.T, version string, files map[string]string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "ortools.whl")
	file, err := os.Create(path)
	archive := zip.NewWriter(file)
	_, errMetadata := archive.Create("ortools-" + version + ".dist-info/METADATA")
	for name, source := range files {
		content, errRead := os.ReadFile(source)
		entry, errEntry := archive.CreateHeader(&zip.FileHeader{Name: name})
		_, errWrite := entry.Write(content)
		err = errors.Join(err, errRead, errEntry, errWrite)
	}
	if err = errors.Join(err, errMetadata, archive.Close(), file.Close()); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestSetupInstallsAWheelWholeOrNotAtAll(t *testing.T) {
	installed, err := Library()
	if err != nil {
		t.Fatal(err)
	}
	root, main := filepath.Join(installed, "..", "..", ".."), "ortools/.libs/"+filepath.Base(installed)
	files := map[string]string{"ortools/sat/cp_model.py": "setup_test.go", "ortools/.libs/../../../escaped": "setup_test.go"}
	for _, folder := range []string{"ortools/.libs", "ortools.libs"} {
		paths, _ := filepath.Glob(filepath.Join(root, folder, "*"))
		for _, path := range paths {
			files[folder+"/"+filepath.Base(path)] = path
		}
	}
	data := t.TempDir()
	t.Setenv("XDG_DATA_HOME", data)
	t.Setenv(library.Variable, "")
	t.Setenv("PATH", "")

	if _, err := Setup(t.Context(), ""); err == nil || !strings.Contains(err.Error(), "pip was not found") {
		t.Errorf("without pip: %v", err)
	}
	path, err := Setup(t.Context(), wheelOf(t, library.Version, files))
	if found, _ := Library(); err != nil || found != path || !strings.HasPrefix(path, data) {
		t.Fatalf("installed %s, found %s: %v", path, found, err)
	}
	for want, wheel := range map[string]string{
		"another package or version": wheelOf(t, "9.9.0", nil),
		"it has no ":                 wheelOf(t, library.Version, nil),
		"nothing was installed":      wheelOf(t, library.Version, map[string]string{main: "setup_test.go"}),
	} {
		if _, err := Setup(t.Context(), wheel); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if again, err := Setup(t.Context(), ""); err != nil || again != path {
		t.Errorf("after the failures, the library is %s: %v", again, err)
	}
	left, _ := filepath.Glob(filepath.Join(data, "f2rp", "*"))
	python, _ := filepath.Glob(filepath.Join(data, "f2rp", "*", "ortools", "sat"))
	if len(left) != 1 || len(python) != 0 {
		t.Errorf("setup left %v and %v", left, python)
	}
}
