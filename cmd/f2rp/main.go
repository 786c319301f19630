// Command f2rp solves, validates and benchmarks schedules for the two-machine
// flow shop with a shared resource pool. Run it with --help for the commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"example.com/f2rp"
	"example.com/f2rp/shopio"
)

// The exit codes.
const (
	exitDone        = 0
	exitNo          = 1 // infeasible, invalid, or contradicted
	exitBadInput    = 2
	exitOurFault    = 3
	exitUnknown     = 4 // neither yes nor no
	exitInterrupted = 130
)

// errNo ends a command whose answer, already written, is no.
var errNo = errors.New("the answer is no")

// errUnknown ends a command whose answer, already written, is neither yes nor no.
var errUnknown = errors.New("the answer is unknown")

func main() {
	signal.Ignore(syscall.SIGPIPE) // so that a closed pipe is an error that we report
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	ctx, cancel := context.WithCancel(context.Background())
	go watchSignals(signals, cancel)
	if os.Getenv("F2RP_STOP_ON_STDIN") != "" {
		go watchStdin(cancel)
	}
	os.Exit(run(ctx))
}

// watchStdin ends the work in good order when the calling program writes a byte, or dies.
func watchStdin(cancel context.CancelFunc) {
	_, _ = os.Stdin.Read(make([]byte, 1))
	cancel()
}

// watchSignals lets the first signal end the work in good order, and the second at once.
func watchSignals(signals <-chan os.Signal, cancel context.CancelFunc) {
	<-signals
	cancel()
	<-signals
	os.Exit(exitInterrupted)
}

// app is what every command shares.
type app struct {
	console
	inputNotes []string        // on how the files were read; standard error has had them
	extra      []shopio.Column // the user's own columns, for a result's workbook
}

func run(ctx context.Context) (code int) {
	a := new(app)
	a.open()
	defer func() {
		if cause := recover(); cause != nil {
			a.fail(fmt.Errorf("internal error: %v\nThis is a fault of f2rp; please report it with the input", cause))
			code = exitOurFault
		}
	}()
	switch err := a.rootCommand().ExecuteContext(ctx); {
	case errors.Is(err, errNo):
		return exitNo
	case errors.Is(err, errUnknown):
		return exitUnknown
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	case errors.Is(err, f2rp.ErrEngineFailure):
		a.fail(err)
		return exitOurFault
	case err != nil:
		a.fail(err)
		return exitBadInput
	}
	return exitDone
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "f2rp",
		Short: "Schedule two machines that share a pool of resource",
		Long: `f2rp solves the two-machine flow shop with a shared resource pool, F2|rp|Cmax.

A job runs p on M1 and then q on M2. It takes alpha from the pool when it starts
and gives back beta when it ends. f2rp finds the shortest schedule that never
overdraws the pool, and proves how close to the best it is.

Exit codes: 0 done; 1 the answer is no; 2 bad input or usage; 3 a fault of f2rp;
4 the answer is unknown; 130 interrupted, with the best result written.`,
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: func(*cobra.Command, []string) error { return a.configure() },
	}
	a.addLogFlags(root.PersistentFlags())
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		return fmt.Errorf("%w; see `%s --help`", err, command.CommandPath())
	})
	cobra.EnableCommandSorting = false
	root.SetArgs(arguments())
	root.AddCommand(a.uiCommand(), a.initCommand(), a.solveCommand(), a.validateCommand(), a.inspectCommand(), a.explainCommand(), a.tradeoffCommand(),
		a.exportCommand(), a.generateCommand(), a.compareCommand(), a.reportCommand(), a.setupCommand())
	addVersion(root)
	return root
}

// takes returns a check that a command has from least to most arguments.
func takes(least, most int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fmt.Errorf("wrong number of arguments; the usage is `%s`", strings.TrimSuffix(command.UseLine(), " [flags]"))
		}
		return nil
	}
}
