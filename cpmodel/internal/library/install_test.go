package library

import (
	"archive/zip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/f2rp/internal/testkit/testtool"
)

const distInfo = "ortools-" + Version + ".dist-info/"

// writeWheel makes a wheel that pip accepts, with the named files too. Each of those holds its own name.
func writeWheel(t *testing.T, folder, tag string, names ...string) string {
	t.Helper()
	files := map[string]string{
		distInfo + "METADATA": "Metadata-Version: 2.1\nName: ortools\nVersion: " + Version + "\nRequires-Python: >=3.9\n",
		distInfo + "WHEEL":    "Wheel-Version: 1.0\nTag: " + tag + "\n",
	}
	for _, name := range names {
		files[name] = name
	}
	path := filepath.Join(folder, "ortools-"+Version+"-"+tag+".whl")
	file, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	archive := zip.NewWriter(file)
	for name, content := range files {
		entry, err := archive.Create(name)
		if err == nil {
			_, err = io.WriteString(entry, content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := errors.Join(archive.Close(), file.Close()); err != nil {
		t.Fatal(err)
	}
	return path
}

// pipFindsOnly keeps the real pip off the network, and returns the one folder in which it looks for wheels.
func pipFindsOnly(t *testing.T) string {
	t.Helper()
	testtool.Find(t, "pip3")
	folder := t.TempDir()
	t.Setenv("PIP_NO_INDEX", "1")
	t.Setenv("PIP_FIND_LINKS", folder)
	return folder
}

func TestPipIsAskedForOnePythonAndForThePlatformOfTheProgram(t *testing.T) {
	wheels := pipFindsOnly(t)
	for _, version := range []string{"cp39", "cp310", "cp311", "cp312", "cp313", "cp314"} {
		writeWheel(t, wheels, version+"-"+version+"-manylinux_2_28_x86_64")
		writeWheel(t, wheels, version+"-"+version+"-win_amd64")
	}
	for platform, want := range map[string]string{
		"linux/amd64":   "-cp312-cp312-manylinux_2_28_x86_64.whl",
		"windows/amd64": "-cp312-cp312-win_amd64.whl",
	} {
		if got, err := download(t.Context(), platform, t.TempDir()); !strings.HasSuffix(got, want) {
			t.Errorf("for %s, got %q and %v, want %s", platform, got, err, want)
		}
	}
}

func TestAPipThatWantsAVirtualEnvironmentStillDownloads(t *testing.T) {
	writeWheel(t, pipFindsOnly(t), "cp312-cp312-win_amd64")
	settings := filepath.Join(t.TempDir(), "pip.conf")
	if err := os.WriteFile(settings, []byte("[global]\nrequire-virtualenv = true\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PIP_CONFIG_FILE", settings)
	t.Setenv("PIP_REQUIRE_VIRTUALENV", "true")
	t.Setenv("PIP_REQUIRE_VENV", "true")
	if _, err := download(t.Context(), "windows/amd64", t.TempDir()); err != nil {
		t.Error(err)
	}
}

func TestAFailedDownloadSaysWhatToDo(t *testing.T) {
	pipFindsOnly(t)
	for platform, want := range map[string]string{
		"darwin/arm64":  "--platform macosx_11_0_arm64 ortools==" + Version + "` on another machine",
		"linux/riscv64": "no wheel for linux/riscv64; use --engine native",
	} {
		if _, err := download(t.Context(), platform, t.TempDir()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("for %s, got %v, want %q", platform, err, want)
		}
	}
}

func TestTheOfflineRecipeInTheDocsIsWhatSetupAsksFor(t *testing.T) {
	docs, err := os.ReadFile(filepath.Join("..", "..", "..", "docs", "install.md"))
	if err != nil {
		t.Fatal(err)
	}
	wanted := []string{"--python-version " + python, "ortools==" + Version}
	for _, name := range wheelPlatforms {
		wanted = append(wanted, "`"+name+"`")
	}
	for _, want := range wanted {
		if !strings.Contains(string(docs), want) {
			t.Errorf("docs/install.md lacks %s", want)
		}
	}
}

func TestTheLicenceIsKeptFromEitherPlaceInAWheel(t *testing.T) {
	for _, licence := range []string{distInfo + "licenses/LICENSE", distInfo + "LICENSE"} {
		folder := t.TempDir()
		err := unpack(writeWheel(t, t.TempDir(), "py3-none-any", "ortools/.libs/"+fileName(), licence), folder)
		if kept, _ := os.ReadFile(filepath.Join(folder, "LICENSE")); err != nil || string(kept) != licence {
			t.Errorf("of %s, kept %q: %v", licence, kept, err)
		}
	}
}
