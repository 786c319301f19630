//go:build unix

package library

// checkRuntime has nothing to add here, where the loader's own error names a missing library.
func checkRuntime(string) error { return nil }
