// Package testtool finds the outside programs that some tests use.
package testtool

import (
	"os"
	"os/exec"
	"testing"
)

// Find returns the path of a program. Without it a test fails in CI, and is skipped elsewhere.
func Find(tb testing.TB, program string) string {
	tb.Helper()
	path, err := exec.LookPath(program)
	if err != nil && os.Getenv("CI") != "" {
		tb.Fatalf("%s is not installed; .ci/run should have done that", program)
	}
	if err != nil {
		tb.Skipf("%s is not installed", program)
	}
	return path
}
