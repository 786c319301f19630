package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

const (
	stdinPath = "-"
	stdinName = "stdin"
)

// inputFlags settle what an input file leaves open.
type inputFlags struct {
	shopio.ReadOptions
	crews           *shop.Crews
	allowLate       bool
	scheduleSheet   string
	scheduleColumns map[string]string
	schedulePath    string // if a schedule is to be read too
}

func (f *inputFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.InitialResource, "initial-resource", "", "the `units` in the pool at the start, in place of the file's")
	addCrews(command, func(crews shop.Crews) { f.crews = &crews }, "in place of the file's")
	flags.BoolVar(&f.allowLate, "allow-late", false, "let every deadline be missed, at a cost of 1 if it has no late_cost")
	flags.StringVar(&f.Sheet, "sheet", "", "`name` of the workbook's sheet")
	addMapping(command, &f.Columns, "columns", "`headers` or positions of a table's columns, such as p=Demolish,q=#3")
	flags.BoolVar(&f.Constraints, "constraints", false,
		"read a table's columns release, deadline, late_cost, after, m1_start and m2_start as constraints")
	flags.StringVar(&f.Alpha, "alpha", "", "the `units` that every job takes, if the table has no such column")
	flags.StringVar(&f.Beta, "beta", "", "the `units` that every job gives back, if the table has no such column")
	mark := &parsed{kind: "mark", parse: parseInto(&f.DecimalMark, literal.ParseDecimalMark)}
	flags.Var(mark, "decimal", "a table's decimal mark, if it is unclear: point or comma")
}

// addForSchedule adds the flags of a command that may also read a schedule.
func (f *inputFlags) addForSchedule(command *cobra.Command) {
	command.Flags().StringVar(&f.scheduleSheet, "schedule-sheet", "", "`name` of the sheet that holds the schedule")
	addMapping(command, &f.scheduleColumns, "schedule-columns",
		"`headers` of the schedule's columns, such as m1_start=Begin")
}

func addMapping(command *cobra.Command, into *map[string]string, name, usage string) {
	command.Flags().StringToStringVar(into, name, nil, usage)
	command.Flags().Lookup(name).DefValue = ""
}

// byName returns a mapping of columns with its names as the tables know them.
func byName(mapping map[string]string) map[string]string {
	named := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(mapping)) {
		named[strings.ToLower(strings.TrimSpace(name))] = mapping[name]
	}
	return named
}

// splitColumns shares out --columns between the instance's table and the schedule's.
// Both may have an m1_start and an m2_start, and only a schedule has the ends.
func (f *inputFlags) splitColumns() (instance, schedule map[string]string) {
	instance, schedule = byName(f.Columns), map[string]string{}
	for column, header := range instance {
		isStart := column == "m1_start" || column == "m2_start"
		isOfMachine := strings.HasPrefix(column, "m1_") || strings.HasPrefix(column, "m2_")
		if isStart && f.startsAreOfSchedule() || isOfMachine && !isStart {
			schedule[column] = header
			delete(instance, column)
		}
	}
	if header, mapped := instance["id"]; mapped && len(schedule) > 0 {
		schedule["id"] = header
	}
	return instance, schedule
}

// startsAreOfSchedule reports whether there is a schedule's table for them, and
// nothing on the command line asks for constraints.
func (f *inputFlags) startsAreOfSchedule() bool {
	columns := byName(f.Columns)
	asksForConstraints := f.Constraints || cmp.Or(columns["release"], columns["deadline"], columns["after"], columns["late_cost"]) != ""
	return f.schedulePath != "" && !asksForConstraints && !isResult(f.schedulePath)
}

// isResult reports whether a path is a file on disk that holds no table. A pipe is not looked into, as that would empty it.
func isResult(path string) bool {
	if info, err := os.Stat(path); path == stdinPath || err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := input.Open(path)
	return err == nil && !file.IsTable()
}

func (f *inputFlags) forInstance() shopio.ReadOptions {
	options := f.ReadOptions
	options.Columns, _ = f.splitColumns()
	return options
}

// forSchedule returns the options for a schedule of the instance in config. Its
// own flags win. Failing those, --columns serves it if it names a start or an end,
// and --sheet does if the instance came from no workbook.
func (f *inputFlags) forSchedule(config shopio.Config) shopio.ReadOptions {
	options := shopio.ReadOptions{Sheet: f.scheduleSheet, DecimalMark: f.DecimalMark, ScheduleMode: config.Options.Mode}
	options.ExactIDs = config.Reading == "" // only a table's names can have been passed over
	if config.Sheet == "" {
		options.Sheet = cmp.Or(f.scheduleSheet, f.Sheet)
	}
	_, options.Columns = f.splitColumns()
	maps.Copy(options.Columns, byName(f.scheduleColumns))
	return options
}

func (a *app) readConfig(ctx context.Context, path string, f *inputFlags) (shopio.Config, error) {
	config, err := interruptibly(ctx, func() (shopio.Config, error) {
		if path == stdinPath {
			return shopio.DecodeConfig(os.Stdin, stdinName, f.forInstance())
		}
		return shopio.ReadConfig(path, f.forInstance())
	})
	if err != nil {
		return config, err
	}
	a.tell(cmp.Or(config.JobsFile, path), config.Reading, config.Notes)
	if f.crews != nil {
		config.Instance.Constraints.Crews = *f.crews
	}
	if f.allowLate {
		config.Instance = config.Instance.AllowLate()
		err = config.Instance.Validate()
	}
	return config, err
}

func (a *app) readSchedule(ctx context.Context, path string, in shop.Instance, options shopio.ReadOptions) (shopio.StoredSchedule, error) {
	stored, err := interruptibly(ctx, func() (shopio.StoredSchedule, error) {
		if path == stdinPath {
			return shopio.DecodeSchedule(os.Stdin, stdinName, in, options)
		}
		return shopio.ReadSchedule(path, in, options)
	})
	if err == nil {
		a.tell(path, stored.Reading, stored.Notes)
	}
	return stored, err
}

// tell says how a file was read in at most two lines, and keeps its notes for the answer.
func (a *app) tell(path, reading string, notes []string) {
	if reading != "" {
		a.log.Info().Msg(plain.Text(reading))
	}
	if path == stdinPath {
		path = stdinName
	}
	if len(notes) > 0 {
		a.warn(path + ": " + strings.Join(notes, "; "))
	}
	for _, note := range notes {
		a.inputNotes = append(a.inputNotes, filepath.Base(path)+": "+note)
	}
}

// withInputNotes puts the notes on the files that were read ahead of an answer's own.
func (a *app) withInputNotes(notes []string) []string { return slices.Concat(a.inputNotes, notes) }

// interruptibly gives up on a slow read, or on a silent pipe, when ctx ends.
func interruptibly[T any](ctx context.Context, read func() (T, error)) (T, error) {
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		var nothing T
		return nothing, fmt.Errorf("reading: %w", ctx.Err())
	}
}
