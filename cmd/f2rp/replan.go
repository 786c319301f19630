package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/timeline"
	"example.com/f2rp/internal/planning/past"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// withNow returns the instance with the time of --now, which wins over the file's.
func (a *app) withNow(path string, in shop.Instance, now literal.Time) (shop.Instance, error) {
	moved, notes, err := timeline.WithNow(in, now)
	if err != nil {
		return in, err
	}
	own, _ := input.Rescale(in, moved.TimeScale, moved.ResourceScale) // as WithNow has just done
	if moved.Constraints.Now < own.Constraints.Now {
		notes = append(notes, "--now is earlier than the file's now, and takes its place")
	}
	a.tell(path, "", notes)
	return moved, nil
}

// withPast returns the instance with the starts fixed that an old plan has before now, for a
// command that solves other instances than this one. Its old plan is then no start for them.
func withPast(path string, in shop.Instance, options shop.Options) (shop.Instance, error) {
	if err := past.CheckForm(in, options.Start); err != nil {
		return in, fmt.Errorf("%s: %w", path, err)
	}
	in, _ = past.Fix(in, options.Start)
	if _, isPaused := past.Pause(in, options.Start); isPaused && options.Mode == shop.Preemptive {
		return in, fmt.Errorf("%s: a job paused before now, which only `f2rp solve` can keep; give an earlier --now", path)
	}
	return in, nil
}

// checkOldPlan refuses a stored schedule that is no old plan of the instance, and
// notes how the two differ. It need not be valid, and its figures play no part.
func (a *app) checkOldPlan(path string, stored shopio.StoredSchedule, mode shop.Mode) error {
	in := stored.Instance
	isJob := make(map[string]bool, len(in.Jobs))
	for j := range in.Jobs {
		isJob[input.Trim(in.JobID(j))] = true
	}
	removed := map[string]bool{}
	var names, notes []string
	for _, fault := range stored.Faults {
		switch {
		case fault.Rule != shop.RuleListed || removed[fault.JobID]:
		case isJob[fault.JobID]:
			return fmt.Errorf("%s: %w; keep one of the entries", path, fault)
		default:
			removed[fault.JobID], names = true, append(names, input.Quote(fault.JobID))
		}
	}
	if len(names) > 0 {
		if !slices.ContainsFunc(stored.Result.Schedule, func(t shop.Timing) bool { return len(t.M1) > 0 }) {
			return fmt.Errorf("%s: none of its jobs, such as %s, is in the instance; give a plan of this instance", path, names[0])
		}
		const mostNamed = 3
		if len(names) > mostNamed {
			names = append(names[:mostNamed], "...")
		}
		notes = append(notes, fmt.Sprintf("left out %s that the instance no longer has, with any work done and any units "+
			"taken or given back: %s", plain.Count(len(removed), "job"), strings.Join(names, ", ")))
	}
	if stored.HasMode && stored.Result.Mode != mode {
		notes = append(notes, fmt.Sprintf("it was made in the %s mode, and is now planned in the %s mode, which --mode changes",
			stored.Result.Mode, mode))
	}
	a.tell(path, "", notes)
	return nil
}

// readStart reads the schedule of --start.
// If that is not an old plan to make again, it must list each job once.
func (a *app) readStart(
	ctx context.Context, config shopio.Config, request *searchRequest, mode shop.Mode,
) (shopio.StoredSchedule, error) {
	path := request.search.start
	config.Options.Mode = mode
	options := request.inputs.forSchedule(config)
	options.OldPlan = request.now != nil
	stored, err := a.readSchedule(ctx, path, config.Instance, options)
	switch {
	case err != nil:
	case len(stored.Faults) > 0 && request.now == nil:
		err = fmt.Errorf("%s: %w; give a result for this instance", path, stored.Faults[0])
	case stored.Result.Schedule == nil:
		err = fmt.Errorf("%s: this result has no schedule to start from; leave --start out", path)
	case request.now != nil:
		err = a.checkOldPlan(path, stored, mode)
	}
	return stored, err
}
