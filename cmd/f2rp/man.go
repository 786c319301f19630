//go:build man

package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra/doc"

	"example.com/f2rp/internal/system/build"
)

// With the build tag man, the program writes its man pages into the folder
// that it is given, and does nothing else.
func init() {
	root := new(app).rootCommand()
	root.DisableAutoGenTag = true
	if err := doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "f2rp " + build.Version(), Manual: "f2rp"}, os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}
