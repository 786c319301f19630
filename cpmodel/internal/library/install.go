package library

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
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
	if err := checkRuntime(mainFile(home)); err != nil { // first, since no download can cure it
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
		if wheel, err = download(ctx, platform, scratch); err != nil {
			return "", err
		}
	}
	fresh := filepath.Join(scratch, "fresh")
	if err := unpack(wheel, fresh); err != nil {
		return "", fmt.Errorf("%s: %w; expected the wheel of ortools %s for this platform", wheel, err, Version)
	}
	if err := prove(mainFile(fresh)); err != nil {
		cause, _, _ := strings.Cut(err.Error(), "; run")
		return "", fmt.Errorf("%s does not work here, so nothing was installed (%s); use the wheel for this platform",
			filepath.Base(wheel), cause)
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
		// The wheel for Windows keeps its licence outside the folder for licences.
		if dir == metadata+"licenses/" || file.Name == metadata+"LICENSE" {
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
