package library

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// maxUnpacked is ten times the size of the real library.
const maxUnpacked = 1 << 30

// Install puts the library from a wheel in Home, and returns its main file. If
// wheel is empty, the user's pip downloads it. The files are unpacked beside
// their place and move there in one step, once prove has accepted them.
func Install(ctx context.Context, wheel string, prove func(path string) error) (string, error) {
	home, err := Home()
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(filepath.Dir(home), 0o755); err != nil {
		return "", err
	}
	scratch, err := os.MkdirTemp(filepath.Dir(home), ".setup-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(scratch)
	if wheel == "" {
		if wheel, err = download(ctx, scratch); err != nil {
			return "", err
		}
	}
	fresh := filepath.Join(scratch, "fresh")
	if err := unpack(wheel, fresh); err != nil {
		return "", fmt.Errorf("%s: %w; expected the wheel of ortools %s for this platform", wheel, err, Version)
	}
	if err := prove(mainFile(fresh)); err != nil {
		cause, _, _ := strings.Cut(err.Error(), "; run")
		return "", fmt.Errorf("%s does not work here, so nothing was installed (%s); use the wheel for this platform", filepath.Base(wheel), cause)
	}
	if err := os.Rename(home, filepath.Join(scratch, "replaced")); err != nil && !errors.Is(err, os.ErrNotExist) {
		return "", err
	}
	installed := mainFile(home)
	// A failed move is harmless if another setup has just filled the place.
	if err := os.Rename(fresh, home); err != nil && !isFile(installed) {
		return "", err
	}
	return installed, nil
}

// download fetches the wheel into folder with the first pip that runs.
func download(ctx context.Context, folder string) (string, error) {
	const remedy = "download the wheel of ortools " + Version + " elsewhere and run `f2rp setup --from FILE.whl`"
	for _, pip := range [][]string{{"pip3"}, {"pip"}, {"python3", "-m", "pip"}, {"python", "-m", "pip"}, {"py", "-m", "pip"}} {
		command := func(args ...string) *exec.Cmd {
			return exec.CommandContext(ctx, pip[0], slices.Concat(pip[1:], args)...)
		}
		if command("--version").Run() != nil {
			continue
		}
		output, err := command("download", "--quiet", "--disable-pip-version-check", "--no-deps", "--only-binary=:all:",
			"--dest", folder, "ortools=="+Version).CombinedOutput()
		if ctx.Err() != nil {
			break
		}
		if err != nil {
			return "", fmt.Errorf("pip could not get ortools %s (%w): %s; %s", Version, err, strings.Join(strings.Fields(string(output)), " "), remedy)
		}
		entries, err := os.ReadDir(folder)
		if err != nil || len(entries) != 1 {
			return "", errors.New("pip did not leave one wheel; " + remedy)
		}
		return filepath.Join(folder, entries[0].Name()), nil
	}
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	return "", errors.New("pip was not found; install it, or " + remedy)
}

// unpack copies the library, what it links to and the licence into folder. The
// two folders of libraries keep their places, since they find each other by them.
func unpack(wheel, folder string) error {
	archive, err := zip.OpenReader(wheel)
	if err != nil {
		return err
	}
	defer archive.Close()
	const metadata = "ortools-" + Version + ".dist-info/"
	if !slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.HasPrefix(f.Name, metadata) }) {
		return errors.New("it holds another package or version")
	}
	var total uint64
	for _, file := range archive.File {
		dir, name := path.Split(file.Name)
		wanted := dir == "ortools/.libs/" || dir == "ortools.libs/"
		if dir == metadata+"licenses/" {
			wanted, dir = true, ""
		}
		if !wanted || !filepath.IsLocal(name) || filepath.Base(name) != name {
			continue
		}
		if total += min(file.UncompressedSize64, maxUnpacked+1); total > maxUnpacked {
			return errors.New("it unpacks to more than 1 GiB")
		}
		if err := extract(file, filepath.Join(folder, dir, name)); err != nil {
			return err
		}
	}
	if !isFile(mainFile(folder)) {
		return fmt.Errorf("it has no %s", fileName())
	}
	return nil
}

func extract(file *zip.File, path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	source, err := file.Open()
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return errors.Join(err, target.Close())
}
