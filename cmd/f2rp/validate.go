package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"example.com/f2rp/cmd/f2rp/internal/claim"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

type validateRequest struct {
	mode          shop.Mode
	hasMode       bool
	first, second string
	timeLimit     time.Duration
	inputs        inputFlags
	outputs       outputFlags
}

func (a *app) validateCommand() *cobra.Command {
	request := validateRequest{timeLimit: defaultTimeLimit}
	command := &cobra.Command{
		Use:   "validate INPUT [SCHEDULE]",
		Short: "Check a schedule against every rule",
		Long: `Check a schedule against every rule, and name each fault.

SCHEDULE is a result in JSON, or a table with the columns id, m1_start and m2_start.
In its place, --order gives the order of the jobs, and the earliest schedule of
that order is checked. The exit code is 1 if the schedule is not valid.

A result with no schedule is checked too. Under constraints that takes a search,
and the exit code is 4 if it settles nothing, or if the result is itself unknown.`,
		Example: `  f2rp validate configs/figure-1.toml result.json
  f2rp validate configs/figure-1.toml --order J2,J3,J1`,
		Args: takes(1, 2),
		RunE: func(command *cobra.Command, args []string) error {
			request.hasMode = command.Flags().Changed("mode")
			return a.validate(command.Context(), args, &request)
		},
	}
	addMode(command, &request.mode, "the result's, else the config's")
	command.Flags().StringVar(&request.first, "order", "", "the `ids` of the jobs in their order on M1, with commas between")
	command.Flags().StringVar(&request.second, "order2", "", "the `ids` in their order on M2 (default as on M1)")
	limit := &parsed{"time", defaultTimeLimit.String(), parseInto(&request.timeLimit, literal.ParseDuration)}
	command.Flags().Var(limit, "time-limit", "how long to search, to check a result that has no schedule")
	request.inputs.add(command)
	request.inputs.addForSchedule(command)
	request.outputs.addJSON(command)
	request.outputs.addFiles(command, "json", "svg", "html")
	return command
}

func (a *app) validate(ctx context.Context, args []string, request *validateRequest) error {
	switch {
	case (len(args) == 2) == (request.first != ""), request.first == "" && request.second != "":
		return errors.New("give either a SCHEDULE file or --order; see `f2rp validate --help`")
	case len(args) == 2 && args[0] == stdinPath && args[1] == stdinPath:
		return errors.New("standard input can be only one of INPUT and SCHEDULE; put the other in a file")
	}
	if len(args) == 2 {
		request.inputs.schedulePath = args[1]
	}
	config, err := a.readConfig(ctx, args[0], &request.inputs)
	if err != nil {
		return err
	}
	if err := request.outputs.check(append(args[:len(args):len(args)], config.JobsFile)...); err != nil {
		return err
	}
	override(request.hasMode, &config.Options.Mode, request.mode)
	v := verdict{in: config.Instance, mode: config.Options.Mode}
	if err := constraint.CheckMode(v.in, v.mode); err != nil {
		return err
	}
	if len(args) == 2 {
		err = a.judgeFile(ctx, &v, args[1], config, request)
	} else {
		err = v.judgeOrders(request)
	}
	if err != nil {
		return err
	}
	switch err := a.deliver(&request.outputs, a.verdictWriter(v)); {
	case err != nil:
		return err
	case len(v.faults) > 0:
		return errNo
	case v.isOpen():
		return cmp.Or(ctx.Err(), errUnknown)
	}
	return nil
}

func (a *app) judgeFile(ctx context.Context, v *verdict, path string, config shopio.Config, request *validateRequest) error {
	stored, err := a.readSchedule(ctx, path, v.in, request.inputs.forSchedule(config))
	if err != nil {
		return err
	}
	v.in, v.schedule, v.faults = stored.Instance, stored.Result.Schedule, stored.Faults
	override(stored.HasMode && !request.hasMode, &v.mode, stored.Result.Mode)
	if err := constraint.CheckMode(v.in, v.mode); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if stored.Result.LateCost > 0 && !v.in.HasLateCosts() {
		a.warn("the result has a late cost, and is checked with deadlines that must be met; --allow-late changes that")
	}
	units := v.in.ResourceScale.Format
	if stored.Result.Deadline != nil && request.inputs.InitialResource == "" {
		v.in.InitialResource = stored.Result.InitialResource // which is what such a result answers
		a.log.Info().Msg("checking against the result's own pool of " + units(v.in.InitialResource))
	}
	if stored.Result.InitialResource != v.in.InitialResource {
		a.warn(fmt.Sprintf("the result is for a pool of %s, and is checked against %s; --initial-resource changes that",
			units(stored.Result.InitialResource), units(v.in.InitialResource)))
	}
	if status := stored.Result.Status; status == shop.Infeasible || status == shop.Unknown {
		options := shop.Options{
			Mode:        v.mode,
			TimeLimit:   request.timeLimit,
			Workers:     config.Options.Workers,
			MemoryLimit: config.Options.MemoryLimit,
		}
		return a.judgeClaim(ctx, v, stored, options)
	}
	v.faults = append(v.faults, native.Check(v.in, v.mode, v.schedule)...)
	return nil
}

// judgeClaim checks a result that has no schedule.
func (a *app) judgeClaim(ctx context.Context, v *verdict, stored shopio.StoredSchedule, options shop.Options) error {
	v.claimed = stored.Result.Status
	if stored.Now != v.in.Constraints.Now {
		clock := calendar.Of(v.in)
		doubt := fmt.Sprintf("its now is %s and the instance's is %s, so it answers another question; "+
			"to check it, give the instance the same now",
			clock.StartText(stored.Now), clock.StartText(v.in.Constraints.Now))
		v.faults, v.doubts = nil, []string{doubt}
		return nil
	}
	if len(v.faults) > 0 {
		return nil
	}
	began := time.Now()
	stop := a.animate(func() string {
		return fmt.Sprintf("%.1fs of %s  searching, to check the result", time.Since(began).Seconds(), options.TimeLimit)
	})
	finding, err := claim.Check(ctx, v.in, stored.Result, options)
	stop()
	v.faults, v.doubts = finding.Faults, finding.Doubts
	return err
}
