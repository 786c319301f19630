package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"

	"github.com/inconshreveable/mousetrap"
	"github.com/spf13/cobra"

	"example.com/f2rp/cmd/f2rp/internal/ui"
	"example.com/f2rp/internal/input"
	"example.com/f2rp/shopio"
)

// usualPort is tried first, and then the next few, since a browser keeps the page's work apart for each port.
const usualPort = 7427

func (a *app) uiCommand() *cobra.Command {
	var port int
	var noBrowser bool
	command := &cobra.Command{
		Use:   "ui [INPUT]",
		Short: "Open the planner's page in a browser",
		Long: `Open the planner's page in a browser: from a spreadsheet to a dated plan.

The first line of standard output is the page's address. It works on this machine
alone, and only with the token in it. Ctrl-C stops the server. The browser keeps
your work, and shows it again at the same port.`,
		Example: "  f2rp ui\n  f2rp ui configs/estate.xlsx",
		Args:    takes(0, 1),
		RunE: func(command *cobra.Command, args []string) error {
			ports := []int{usualPort, usualPort + 1, usualPort + 2, 0}
			override(command.Flags().Changed("port"), &ports, []int{port})
			return a.serve(command.Context(), args, ports, !noBrowser)
		},
	}
	command.Flags().IntVar(&port, "port", 0, fmt.Sprintf("`number` of the port, or 0 for any (default %d if it is free)", usualPort))
	command.Flags().BoolVar(&noBrowser, "no-browser", false, "only print the address")
	return command
}

func (a *app) serve(ctx context.Context, paths []string, ports []int, opensBrowser bool) (err error) {
	server := ui.Server{Example: ui.File{Name: "example.toml", Data: []byte(exampleProject)}}
	if server.First, err = filesOf(paths); err == nil {
		err = server.Check()
	}
	if err != nil {
		return err
	}
	listener, err := server.Listen(ports[0])
	for i := 1; err != nil && i < len(ports); i++ {
		a.warn(fmt.Sprintf("port %d is taken, perhaps by another f2rp ui; the work that the browser keeps there does not show at another port", ports[i-1]))
		listener, err = server.Listen(ports[i])
	}
	if err != nil {
		return fmt.Errorf("%w; give another --port, or 0 for any", err)
	}
	fmt.Println(server.Address())
	a.log.Info().Msg("the page is at that address for as long as this runs; Ctrl-C stops it")
	if opensBrowser {
		if err := openInBrowser(server.Address()); err != nil {
			a.warn("no browser could be started; open the address in one")
		}
	}
	return server.Serve(ctx, listener)
}

// filesOf reads any INPUT, and the jobs_file that it names.
func filesOf(paths []string) (files []ui.File, err error) {
	read := func(path string) (io.Reader, error) {
		file, err := input.Open(path)
		if err != nil {
			return nil, err
		}
		files = append(files, ui.File{Name: filepath.Base(path), Data: file.Data})
		return nil, io.EOF // the page reads it
	}
	for _, path := range paths {
		if _, err := read(path); len(files) == 0 {
			return nil, err
		}
		_, _ = shopio.ReadConfig(path, shopio.ReadOptions{OpenJobsFile: read}) // likewise
	}
	return files, nil
}

func openInBrowser(address string) error {
	words := map[string][]string{"darwin": {"open"}, "windows": {"rundll32", "url.dll,FileProtocolHandler"}}[runtime.GOOS]
	if words == nil {
		words = []string{"xdg-open"}
	}
	browser := exec.Command(words[0], append(words[1:], address)...)
	if err := browser.Start(); err != nil {
		return err
	}
	go func() { _ = browser.Wait() }() // it may outlive the server
	return nil
}

// arguments are those of the command line. A double click on Windows, or a file dropped on the program, means the page.
func arguments() []string {
	if cobra.MousetrapHelpText = ""; mousetrap.StartedByExplorer() && len(os.Args) <= 2 {
		return append([]string{"ui"}, os.Args[1:]...)
	}
	return os.Args[1:]
}
