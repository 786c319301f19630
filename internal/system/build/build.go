// Package build names the running build.
package build

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync"
)

// ORTools is the release of the Python package ortools that holds CP-SAT.
const ORTools = "9.15.6755"

// version is set by the linker in a release.
var version string

// Version returns the release, or else what the Go tool recorded of the source.
func Version() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "development"
}

// Identity is Version with a digest of the program, so that it differs between
// any two builds that could behave differently.
var Identity = sync.OnceValue(func() string {
	digest := sha256.New()
	if path, err := os.Executable(); err == nil {
		if file, err := os.Open(path); err == nil {
			defer file.Close()
			_, _ = io.Copy(digest, file) // what was read still tells builds apart
		}
	}
	return fmt.Sprintf("%s+%.6x", Version(), digest.Sum(nil))
})
