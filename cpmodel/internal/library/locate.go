// Package library finds, installs and calls the official OR-Tools library.
package library

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"example.com/f2rp/internal/system/build"
)

// Version is the release of the Python package ortools that holds the library.
const Version = build.ORTools

// Variable names the environment variable that points at the library.
const Variable = "F2RP_ORTOOLS"

// ErrMissing means that the library is absent, or does not load.
var ErrMissing = errors.New("CP-SAT is not available")

func fileName() string {
	switch runtime.GOOS {
	case "darwin":
		return "libortools.9.dylib"
	case "windows":
		return "ortools.dll"
	default:
		return "libortools.so.9"
	}
}

// Locate returns the library's main file, unless the C++ runtime that it needs is known to be missing.
func Locate() (string, error) {
	path, err := find()
	if err != nil {
		return "", err
	}
	if err := checkRuntime(path); err != nil {
		return "", err
	}
	return path, nil
}

// find looks at $F2RP_ORTOOLS alone if that is set, else in ../lib/f2rp from
// the executable, and then in Home.
func find() (string, error) {
	if place := os.Getenv(Variable); place != "" {
		if isFile(place) {
			return filepath.Abs(place)
		}
		if path, found := within(place); found {
			return filepath.Abs(path)
		}
		return "", fmt.Errorf("%w: %s is %s, where there is no %s; correct it, or unset it and run `f2rp setup`",
			ErrMissing, Variable, place, fileName())
	}
	var folders []string
	if executable, err := os.Executable(); err == nil {
		if target, err := filepath.EvalSymlinks(executable); err == nil {
			executable = target
		}
		folders = append(folders, filepath.Join(filepath.Dir(executable), "..", "lib", "f2rp"))
	}
	if home, err := Home(); err == nil {
		folders = append(folders, home)
	}
	for _, folder := range folders {
		if path, found := within(folder); found {
			return path, nil
		}
	}
	return "", fmt.Errorf("%w: run `f2rp setup` to install it", ErrMissing)
}

// within looks in a folder that is the root of an unpacked wheel, the package in
// it, or the package's folder of libraries.
func within(folder string) (string, bool) {
	for _, path := range []string{mainFile(folder), filepath.Join(folder, ".libs", fileName()), filepath.Join(folder, fileName())} {
		if isFile(path) {
			return path, true
		}
	}
	return "", false
}

// mainFile returns the library's place below the root of an unpacked wheel.
func mainFile(root string) string { return filepath.Join(root, "ortools", ".libs", fileName()) }

// Home returns the folder that Install fills, in the user's data folder.
func Home() (string, error) {
	data := os.Getenv("XDG_DATA_HOME")
	if !filepath.IsAbs(data) {
		var err error
		if data, err = dataFolder(); err != nil {
			return "", fmt.Errorf("cannot find the user's data folder (%w); set XDG_DATA_HOME", err)
		}
	}
	return filepath.Join(data, "f2rp", "ortools-"+Version), nil
}

func dataFolder() (string, error) {
	switch runtime.GOOS {
	case "darwin":
		return os.UserConfigDir() // Library/Application Support
	case "windows":
		return os.UserCacheDir() // %LocalAppData%
	default:
		home, err := os.UserHomeDir()
		return filepath.Join(home, ".local", "share"), err
	}
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// Installed returns where Install puts the library's main file.
func Installed() (string, error) {
	home, err := Home()
	return mainFile(home), err
}
