package main

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"example.com/f2rp/cpmodel"
	"example.com/f2rp/internal/system/build"
	"example.com/f2rp/internal/text/plain"
)

// addVersion makes --version name the build and the library that it would use.
func addVersion(root *cobra.Command) {
	root.Version = build.Version()
	cobra.AddTemplateFunc("library", func() string {
		path, err := cpmodel.Library()
		if err != nil {
			return plain.Text(err.Error())
		}
		return "CP-SAT library: " + plain.Text(path)
	})
	root.SetVersionTemplate(fmt.Sprintf("f2rp {{.Version}} (%s, %s/%s)\n{{library}}\n", runtime.Version(), runtime.GOOS, runtime.GOARCH))
	root.Flags().Bool("version", false, "name the build and the CP-SAT library")
}
