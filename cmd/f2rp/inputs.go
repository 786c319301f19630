package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"example.com/f2rp/internal/input"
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
}

func (f *inputFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.InitialResource, "initial-resource", "", "the `units` in the pool at the start, in place of the file's")
	flags.StringVar(&f.Sheet, "sheet", "", "`name` of the workbook's sheet")
	flags.StringToStringVar(&f.Columns, "columns", nil, "`headers` of a table's columns, such as p=Demolish,q=Build")
	flags.Lookup("columns").DefValue = ""
	flags.Var(&parsed{kind: "mark", parse: parseInto(&f.DecimalMark, input.ParseDecimalMark)}, "decimal", "a table's decimal mark, if it is unclear: point or comma")
}

// forSchedule reports whether a name in --columns belongs to a schedule's table.
func forSchedule(column string) bool {
	return strings.HasPrefix(column, "m1_") || strings.HasPrefix(column, "m2_")
}

// only returns the options with the mapped columns of one kind of table. A
// schedule's id is mapped along with its other columns, and not otherwise.
func (f *inputFlags) only(schedule bool) shopio.ReadOptions {
	options := f.ReadOptions
	options.Columns = map[string]string{}
	for column, header := range f.Columns {
		if column = strings.ToLower(strings.TrimSpace(column)); forSchedule(column) == schedule {
			options.Columns[column] = header
		}
	}
	if header, mapped := f.Columns["id"]; mapped && schedule && len(options.Columns) > 0 {
		options.Columns["id"] = header
	}
	return options
}

func (a *app) readConfig(ctx context.Context, path string, f *inputFlags) (shopio.Config, error) {
	return interruptibly(ctx, func() (shopio.Config, error) {
		if path == stdinPath {
			return shopio.DecodeConfig(a.stdin, stdinName, f.only(false))
		}
		return shopio.ReadConfig(path, f.only(false))
	})
}

func (a *app) readSchedule(ctx context.Context, path string, in shop.Instance, options shopio.ReadOptions) (shopio.StoredSchedule, error) {
	return interruptibly(ctx, func() (shopio.StoredSchedule, error) {
		if path == stdinPath {
			return shopio.DecodeSchedule(a.stdin, stdinName, in, options)
		}
		return shopio.ReadSchedule(path, in, options)
	})
}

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
