package main

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

type validateRequest struct {
	mode          shop.Mode
	hasMode       bool
	first, second string
	inputs        inputFlags
	outputs       outputFlags
}

func (a *app) validateCommand() *cobra.Command {
	var request validateRequest
	command := &cobra.Command{
		Use:   "validate INPUT [SCHEDULE]",
		Short: "Check a schedule against every rule",
		Long: `Check a schedule against every rule, and name each fault.

SCHEDULE is a result in JSON, or a table with the columns id, m1_start and m2_start.
In its place, --order gives the order of the jobs, and the earliest schedule of
that order is checked. The exit code is 1 if the schedule is not valid.`,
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
	v := verdict{in: config.Instance, mode: config.Options.Mode}
	override(request.hasMode, &v.mode, request.mode)
	if len(args) == 2 {
		err = a.judgeFile(ctx, &v, args[1], config, request)
	} else {
		err = v.judgeOrders(request)
	}
	if err != nil {
		return err
	}
	if err := a.deliver(&request.outputs, a.verdictWriter(v)); err != nil || len(v.faults) == 0 {
		return err
	}
	return errNo
}

func (a *app) judgeFile(ctx context.Context, v *verdict, path string, config shopio.Config, request *validateRequest) error {
	stored, err := a.readSchedule(ctx, path, v.in, request.inputs.forSchedule(config))
	if err != nil {
		return err
	}
	v.in, v.schedule, v.faults = stored.Instance, stored.Result.Schedule, stored.Faults
	override(stored.HasMode && !request.hasMode, &v.mode, stored.Result.Mode)
	units := v.in.ResourceScale.Format
	if stored.Result.Deadline != nil && request.inputs.InitialResource == "" {
		v.in.InitialResource = stored.Result.InitialResource // which is what such a result answers
		a.log.Info().Msg("checking against the result's own pool of " + units(v.in.InitialResource))
	}
	if stored.Result.InitialResource != v.in.InitialResource {
		a.warn(fmt.Sprintf("the result is for a pool of %s, and is checked against %s; --initial-resource changes that",
			units(stored.Result.InitialResource), units(v.in.InitialResource)))
	}
	if stored.Result.Status != shop.Infeasible {
		v.faults = append(v.faults, native.Check(v.in, v.mode, v.schedule)...)
		return nil
	}
	analysis, err := native.Inspect(v.in)
	enough, possible := analysis.MinimumResource, analysis.Shortage == nil
	if deadline := stored.Result.Deadline; deadline != nil {
		enough, possible = analysis.AmpleResource, analysis.AmpleMakespan <= deadline.Time
	}
	if possible {
		v.faults = append(v.faults, shop.Fault{Rule: shop.RuleClaim, Message: "the status is infeasible, but a pool of " + units(enough) + " is enough"})
	}
	return err
}

func (v *verdict) judgeOrders(request *validateRequest) error {
	first, errFirst := parseOrder(v.in, "--order", request.first)
	second, errSecond := parseOrder(v.in, "--order2", request.second)
	if err := errors.Join(errFirst, errSecond); err != nil {
		return err
	}
	v.orders = [2][]int{first, second}
	schedule, err := native.Simulate(v.in, first, second)
	if fault, short := errors.AsType[shop.Fault](err); short {
		v.faults = []shop.Fault{fault}
		return nil
	}
	if err == nil {
		v.schedule, v.faults = schedule, native.Check(v.in, v.mode, schedule)
	}
	return err
}

// parseOrder reads ids as a row of CSV. A number that is no id is a position from 1, as in the paper.
func parseOrder(in shop.Instance, flag, text string) ([]int, error) {
	if text == "" {
		return nil, nil
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.LazyQuotes, reader.TrimLeadingSpace = true, true
	ids, err := reader.Read()
	if err != nil {
		return nil, fmt.Errorf("%s is not a list of ids; write it as J2,J3,J1", flag)
	}
	index, numbered := make(map[string]int, len(in.Jobs)), false
	for j := range in.Jobs {
		id := strings.TrimSpace(in.JobID(j))
		_, err := strconv.Atoi(id)
		index[id], numbered = j, numbered || err == nil
	}
	order := make([]int, len(ids))
	for i, id := range ids {
		j, known := index[strings.TrimSpace(id)]
		if position, err := strconv.Atoi(strings.TrimSpace(id)); !numbered && err == nil {
			j, known = position-1, position >= 1 && position <= len(in.Jobs)
		}
		if !known {
			return nil, fmt.Errorf("%s names %s, which is not a job of the instance; list the ids with commas between", flag, input.Quote(id))
		}
		order[i] = j
	}
	return order, nil
}
