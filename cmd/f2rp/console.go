package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/text/plain"
)

// console is standard error: logs, and on a terminal one live line below them.
type console struct {
	quiet, verbose bool
	format         string
	log            zerolog.Logger

	mu   sync.Mutex
	line string // the live line, if one is showing
}

func (c *console) addLogFlags(flags *pflag.FlagSet) {
	flags.BoolVarP(&c.quiet, "quiet", "q", false, "log errors only")
	flags.BoolVarP(&c.verbose, "verbose", "v", false, "log every improvement, and what each subsolver did")
	flags.StringVar(&c.format, "log-format", "text", "`format` of the logs: text or json")
}

func (c *console) configure() error {
	switch {
	case c.format != "text" && c.format != "json":
		return fmt.Errorf("--log-format is %q; expected text or json", c.format)
	case c.quiet && c.verbose:
		return errors.New("--quiet and --verbose contradict each other; give one")
	}
	c.open()
	return nil
}

func (c *console) open() {
	if c.log = zerolog.New(c); c.format != "json" {
		c.log = zerolog.New(zerolog.ConsoleWriter{
			Out: c, NoColor: !colourful(os.Stderr), TimeFormat: time.TimeOnly,
			FieldsOrder: []string{"seconds", "makespan", "lower_bound", "gap", "source"},
		})
	}
	level := zerolog.InfoLevel
	if c.quiet {
		level = zerolog.ErrorLevel
	} else if c.verbose {
		level = zerolog.DebugLevel
	}
	c.log = c.log.Level(level).With().Timestamp().Logger()
}

// fail reports an error, a line for each problem in it.
func (c *console) fail(err error) {
	// A flag may have been at fault, before the logs were configured, or even before their own flag was read.
	if i := slices.Index(os.Args, "--log-format"); slices.Contains(os.Args, "--log-format=json") || i > 0 && i+1 < len(os.Args) && os.Args[i+1] == "json" {
		c.format = "json"
	}
	c.open()
	for _, part := range input.Split(err) {
		c.failFor(part)
	}
}

// faultyFlag matches a message about a flag's value: one of ours, or the parser's with its remedy.
var faultyFlag = regexp.MustCompile(`^--([a-z-]+) is |^invalid argument .* for "(?:-., )?--([a-z-]+)" flag: (.*); see `)

func (c *console) failFor(err error) {
	problem, _ := errors.AsType[input.Problem](err)
	for line := range strings.SplitSeq(strings.TrimSpace(err.Error()), "\n") {
		if c.format != "json" {
			fmt.Fprintln(c, plain.Text(strings.TrimLeft(line, "\t")))
			continue
		}
		event, remedy := c.log.Error(), input.Remedy(cmp.Or(problem.Message, line))
		if flag := faultyFlag.FindStringSubmatch(line); flag != nil {
			problem.Field, remedy = strings.ReplaceAll(flag[1]+flag[2], "-", "_"), cmp.Or(flag[3], remedy)
		}
		for _, member := range [][2]string{
			{"place", problem.Place}, {"file", problem.File}, {"sheet", problem.Sheet},
			{"job", problem.Job}, {"field", problem.Field}, {"remedy", remedy},
		} {
			if key, value := member[0], member[1]; value != "" {
				event.Str(key, value)
			}
		}
		if problem.Line > 0 {
			event.Int("line", problem.Line)
		}
		event.Msg(line)
	}
}

func (c *console) warn(message string) { c.log.Warn().Msg(plain.Text(message)) }

// Write puts a log line above the live line.
func (c *console) Write(data []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.line != "" {
		fmt.Fprint(os.Stderr, eraseLine)
		defer fmt.Fprint(os.Stderr, c.line)
	}
	_, _ = os.Stderr.Write(data) // there is nowhere to report a failure to log
	return len(data), nil
}

const eraseLine = "\r\x1b[K"

// live reports whether progress goes on a live line, and not in the log.
func (c *console) live() bool {
	return !c.quiet && c.format != "json" && terminalWidth(os.Stderr) > 0 && os.Getenv("TERM") != "dumb"
}

// animate redraws the live line ten times a second, until stop is called.
func (c *console) animate(text func() string) (stop func()) {
	if !c.live() {
		return func() {}
	}
	show := func(line string) {
		c.mu.Lock()
		defer c.mu.Unlock()
		if line != c.line {
			c.line = line
			fmt.Fprint(os.Stderr, eraseLine, line)
		}
	}
	done := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for ticks := time.Tick(100 * time.Millisecond); ; {
			select {
			case <-ticks:
				show(plain.Fit(text(), terminalWidth(os.Stderr)-1))
			case <-done:
				show("")
				return
			}
		}
	})
	return func() {
		close(done)
		drawing.Wait()
	}
}

// terminalWidth returns the columns of a terminal, or 0 for anything else.
func terminalWidth(file *os.File) int {
	width, _, err := term.GetSize(int(file.Fd()))
	switch {
	case err != nil:
		return 0
	case width == 0:
		return 80
	default:
		return width
	}
}

func colourful(file *os.File) bool {
	return terminalWidth(file) > 0 && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
}
