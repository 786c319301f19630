package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"example.com/f2rp/cmd/f2rp/internal/lp"
	"example.com/f2rp/cpmodel"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

type exportRequest struct {
	as      string
	given   shop.Options
	inputs  inputFlags
	outputs outputFlags
}

// exportFormats are the extensions for each kind of export. The first is what standard output gets.
var exportFormats = map[string][]string{
	"project": projectFormats,
	"result":  {"json", "csv", "xlsx", "svg", "html"},
	"mirror":  instanceFormats,
	"lp":      {"lp"},
	"cpsat":   {"pbtxt", "txt", "pb"},
}

func (a *app) exportCommand() *cobra.Command {
	var request exportRequest
	command := &cobra.Command{
		Use:   "export INPUT [RESULT] --as project|result|mirror|lp|cpsat",
		Short: "Write the whole project in one file, a result in another format, the mirror, or a model for another solver",
		Long: `Write the whole project in one file, a result in another format, the mirror, or a model for another solver.

  project  the instance, its options and your own columns, as .xlsx, .toml or .json
  result   RESULT, a stored result of INPUT, as .json, .csv, .xlsx, .svg or .html
  mirror   the instance with time reversed (Lemma 2), as .toml, .json, .csv or .xlsx
  lp       the paper's integer program for the mode, corrected, as .lp
  cpsat    the CP-SAT model, as text (.pbtxt, .txt) or binary (.pb)

The mirror and the integer program cannot hold side constraints, crews or late costs, and refuse them.`,
		Example: "  f2rp export configs/estate.toml --as project -o estate.xlsx\n" +
			"  f2rp export configs/figure-2.toml --as lp --mode permutation -o figure-2.lp",
		Args: takes(1, 2),
		RunE: func(command *cobra.Command, args []string) error {
			return a.export(command.Context(), args, &request, command.Flags().Changed)
		},
	}
	command.Flags().StringVar(&request.as, "as", "", "`kind` of export: project, result, mirror, lp or cpsat")
	_ = command.RegisterFlagCompletionFunc("as", cobra.FixedCompletions([]string{"project", "result", "mirror", "lp", "cpsat"}, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
	addMode(command, &request.given.Mode, "the config's, else non-permutation")
	addModel(command, &request.given)
	request.inputs.add(command)
	request.outputs.addFiles(command, "toml", "json", "csv", "xlsx", "svg", "html", "lp", "pbtxt", "txt", "pb")
	return command
}

func (a *app) export(ctx context.Context, args []string, request *exportRequest, changed func(string) bool) error {
	if request.outputs.formats = exportFormats[request.as]; request.outputs.formats == nil {
		return errors.New("say what to export with --as project, --as result, --as mirror, --as lp or --as cpsat")
	}
	if (request.as == "result") != (len(args) == 2) {
		return errors.New("--as result takes INPUT and RESULT, and the other kinds INPUT alone")
	}
	path := args[0]
	request.inputs.Keep = request.as == "project" || request.as == "result"
	config, err := a.readConfig(ctx, path, &request.inputs)
	if err != nil {
		return err
	}
	if err := request.outputs.check(path, config.JobsFile); err != nil {
		return err
	}
	in, options := config.Instance, config.Options
	override(changed("mode"), &options.Mode, request.given.Mode)
	override(changed("encoding"), &options.Encoding, request.given.Encoding)
	override(changed("plain-model"), &options.PlainModel, request.given.PlainModel)
	var write writer
	var warning string
	switch request.as {
	case "project":
		config.Options = options
		write = config.WriteProject
	case "result":
		if write, err = a.storedResultWriter(ctx, args[1], config, request); err != nil {
			return err
		}
	case "lp":
		plain, ok := paper.Of(in)
		if !ok {
			return errors.New("the paper's integer programs cannot hold this instance's constraints; use --as cpsat, which can hold them all, crews too")
		}
		warning = lp.Warning(plain)
		write = func(w io.Writer, _ shopio.Format) error { return lp.Write(w, plain, options.Mode) }
	case "cpsat":
		model := cpmodel.ExportOptions{Mode: options.Mode, Encoding: options.Encoding, PlainModel: options.PlainModel}
		warning = cpmodel.ExportNote(in, model)
		write = func(w io.Writer, format shopio.Format) error {
			model.Binary = format == "pb"
			return cpmodel.Export(w, in, model)
		}
	default:
		if in.Constrained() {
			return errors.New("the mirror is of the paper's problem, and cannot hold this instance's constraints; " +
				"take them out of a copy, or use --as cpsat, which can")
		}
		if in.FinalResource() < 0 {
			analysis, _ := native.Inspect(in) // the reader has validated it
			a.fail(errors.New("The mirror's pool would be negative. " + summary.Shortage(in, analysis.MinimumResource, *analysis.Shortage)))
			return errNo
		}
		mirror := in.Mirror()
		mirror.Name += "-mirror"
		mirror.Calendar = nil // its time runs backwards
		write = a.instanceWriter(mirror, "# The mirror instance (Lemma 2): its schedules are the original's, read backwards.\n")
	}
	err = a.deliverFile(&request.outputs, shopio.Format(request.outputs.formats[0]), write)
	if err == nil && warning != "" {
		a.warn(warning)
	}
	return err
}

// storedResultWriter reads a result, and checks that its schedule is one of the instance with the result's own pool.
func (a *app) storedResultWriter(ctx context.Context, path string, config shopio.Config, request *exportRequest) (writer, error) {
	stored, err := a.readSchedule(ctx, path, config.Instance, request.inputs.forSchedule(config))
	if err != nil {
		return nil, err
	}
	in, result, faults := stored.Instance, stored.Result, stored.Faults
	if result.Status == "" {
		return nil, fmt.Errorf("%s is a bare schedule; give a result in JSON, or draw this with f2rp validate", path)
	}
	if in.InitialResource = result.InitialResource; result.Schedule != nil {
		faults = append(faults, native.Check(in, result.Mode, result.Schedule)...)
	}
	if len(faults) > 0 {
		return nil, fmt.Errorf("%s is no result of this instance: %s; f2rp validate lists its faults", path, faults[0].Message)
	}
	in.Constraints.Now, a.extra = stored.Now, config.Extra
	return a.resultWriter(in, result), nil
}
