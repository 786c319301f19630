package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/f2rp/internal/system/safefile"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shopio"
)

// The formats of pictures.
const (
	formatSVG  shopio.Format = "svg"
	formatHTML shopio.Format = "html"
)

// writer writes a command's answer in a format.
type writer func(io.Writer, shopio.Format) error

// outputFlags say where an answer goes.
type outputFlags struct {
	json    bool
	files   []string
	formats []string // that files may have
}

func (o *outputFlags) addJSON(command *cobra.Command) {
	command.Flags().BoolVar(&o.json, "json", false, "print JSON, and nothing else")
}

func (o *outputFlags) addFiles(command *cobra.Command, formats ...string) {
	o.formats = formats
	command.Flags().StringArrayVarP(&o.files, "output", "o", nil, "write to this `file`, by its extension: "+strings.Join(formats, ", "))
}

func formatOf(path string) shopio.Format {
	return shopio.Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
}

// check finds out, before any work is done, that the files can be written and are not inputs.
func (o *outputFlags) check(inputs ...string) error {
	if slices.Contains(inputs, stdinPath) {
		inputs = append(inputs, "/dev/stdin") // which may be a file
	}
	var errs []error
	for _, path := range o.files {
		if slices.Contains(o.formats, string(formatOf(path))) {
			errs = append(errs, safefile.Check(path, inputs...))
		} else {
			errs = append(errs, fmt.Errorf("%s: the extension gives no format; end the name in .%s", path, strings.Join(o.formats, ", .")))
		}
	}
	return errors.Join(errs...)
}

// deliver writes an answer to every file and then to standard output. One place
// that fails does not cost the others.
func (a *app) deliver(o *outputFlags, write writer) error {
	format := shopio.Text
	if o.json {
		format = shopio.JSON
	}
	return errors.Join(a.writeFiles(o, write), a.print(func(w io.Writer) error { return write(w, format) }))
}

// deliverFile writes an answer that is a file in itself: to the files, or else to standard output.
func (a *app) deliverFile(o *outputFlags, format shopio.Format, write writer) error {
	if len(o.files) > 0 {
		return a.writeFiles(o, write)
	}
	return a.print(func(w io.Writer) error { return write(w, format) })
}

func (a *app) writeFiles(o *outputFlags, write writer) error {
	var errs []error
	for _, path := range o.files {
		err := safefile.Write(path, func(w io.Writer) error { return write(w, formatOf(path)) })
		if errs = append(errs, err); err == nil {
			a.log.Debug().Msg("wrote " + plain.Text(path))
		}
	}
	return errors.Join(errs...)
}

func (a *app) print(content func(io.Writer) error) error {
	err := safefile.Buffered(os.Stdout, content)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("the standard output is incomplete: %w; check where it goes", cause.Err)
	}
	return err
}

func writeJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
