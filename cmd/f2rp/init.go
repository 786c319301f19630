package main

import (
	"cmp"
	_ "embed"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shopio"
)

//go:embed example.toml
var exampleProject string

var projectFormats = []string{"toml", "json", "xlsx"}

func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init [FILE]",
		Short: "Write a small project to fill in",
		Long: `Write a small project to fill in: a workbook, or the same as .toml or .json.

FILE is plan.xlsx if it is left out. A file that is already there is never replaced.`,
		Example: "  f2rp init plan.xlsx\n  f2rp solve plan.xlsx -o result.xlsx",
		Args:    takes(0, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			return a.initProject(append(args, "plan.xlsx")[0])
		},
	}
}

func (a *app) initProject(path string) error {
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("%s: the file is already there; give another name, or delete it first", path)
	}
	outputs := outputFlags{files: []string{path}, formats: projectFormats}
	config, err := shopio.DecodeConfig(strings.NewReader(exampleProject), "example.toml", shopio.ReadOptions{Keep: true})
	if err = cmp.Or(err, outputs.check()); err != nil {
		return err
	}
	err = a.writeFiles(&outputs, func(w io.Writer, format shopio.Format) error {
		if format == shopio.TOML {
			fmt.Fprint(w, exampleProject) // with its comments
			return nil
		}
		return config.WriteProject(w, format)
	})
	if err == nil {
		a.log.Info().Msg(plain.Text(fmt.Sprintf("wrote %s; fill it in, and run `f2rp solve %[1]s -o result.xlsx`", path)))
	}
	return err
}
