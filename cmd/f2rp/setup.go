package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"example.com/f2rp/cpmodel"
	"example.com/f2rp/internal/text/plain"
)

func (a *app) setupCommand() *cobra.Command {
	var wheel string
	command := &cobra.Command{
		Use:   "setup",
		Short: "Install the CP-SAT library",
		Long: `Install Google's CP-SAT library in your data folder, and prove it with a tiny solve.

Your own pip downloads the Python package ortools, of which only the library is
kept, so any version of Python will do. If a working library is found, nothing is
downloaded. No other command uses the network.

On Windows the library also needs Microsoft's Visual C++ runtime, which setup does
not install.`,
		Example: "  f2rp setup\n  f2rp setup --from ortools-9.15.6755-cp312-cp312-win_amd64.whl",
		Args:    takes(0, 0),
		RunE: func(command *cobra.Command, _ []string) error {
			if _, err := cpmodel.Library(); err != nil && wheel == "" {
				a.log.Info().Msg("getting CP-SAT through pip, about 30 MB")
			}
			path, err := cpmodel.Setup(command.Context(), wheel)
			if err != nil {
				return err
			}
			if found, _ := cpmodel.Library(); found != path {
				a.warn("f2rp looks elsewhere first, and will not use this library; unset F2RP_ORTOOLS, or remove lib/f2rp beside the program")
			}
			return a.print(func(w io.Writer) error {
				_, err := fmt.Fprintln(w, "CP-SAT is ready:", plain.Text(path))
				return err
			})
		},
	}
	command.Flags().StringVar(&wheel, "from", "", "unpack this wheel `file` in place of a download")
	return command
}
