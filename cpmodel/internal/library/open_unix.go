//go:build unix

package library

import "github.com/ebitengine/purego"

// open loads a library. What it links to is found beside it, through its run path.
func open(path string) (uintptr, error) {
	return purego.Dlopen(path, purego.RTLD_NOW|purego.RTLD_LOCAL)
}

// openC returns a handle through which the library's own C runtime is found.
func openC(ortools uintptr) (uintptr, error) { return ortools, nil }

func symbol(library uintptr, name string) (uintptr, error) { return purego.Dlsym(library, name) }
