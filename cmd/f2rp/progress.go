package main

import (
	"fmt"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"

	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

// logInterval is the least time between two lines of progress, short of --verbose.
const logInterval = time.Second

// follow has a search with these options show its progress, until stop is called.
func (c *console) follow(in shop.Instance, options *shop.Options) (stop func()) {
	began, limit, format := time.Now(), options.TimeLimit, in.TimeScale.Format
	mayBeLate, cost := in.HasLateCosts(), in.LateCostScale().Format
	var latest atomic.Pointer[shop.Progress]
	stop = c.animate(func() string {
		clock := fmt.Sprintf("%.1fs of %s", time.Since(began).Seconds(), limit)
		if p := latest.Load(); p != nil {
			if mayBeLate {
				clock += fmt.Sprintf("  late cost %s  bound %s", cost(p.LateCost), cost(p.LateCostLowerBound))
			}
			return fmt.Sprintf("%s  makespan %s  bound %s  gap %s  %s", clock, format(p.Makespan), format(p.LowerBound), plain.Percent(p.Gap()), p.Source)
		}
		if in.Constrained() { // there may be none, so this can last to the end
			return clock + "  no schedule yet: looking for one, or for the reason why there is none"
		}
		return clock + "  building a first schedule"
	})
	live, logged := c.live(), -logInterval
	options.OnProgress = func(p shop.Progress) {
		latest.Store(&p)
		level := zerolog.DebugLevel
		if !live && p.Elapsed-logged >= logInterval {
			level, logged = zerolog.InfoLevel, p.Elapsed
		}
		event := c.log.WithLevel(level).Float64("seconds", float64(p.Elapsed.Milliseconds())/1000)
		if mayBeLate {
			event.RawJSON("late_cost", []byte(cost(p.LateCost))).RawJSON("late_cost_lower_bound", []byte(cost(p.LateCostLowerBound)))
		}
		event.RawJSON("makespan", []byte(format(p.Makespan))).RawJSON("lower_bound", []byte(format(p.LowerBound))).
			Str("gap", plain.Percent(p.Gap())).Str("source", p.Source).Msg("progress")
	}
	return stop
}

// logSubsolvers gives the counters under --verbose: as a table, or as a line of JSON each.
func (c *console) logSubsolvers(subsolvers []shop.Subsolver) {
	switch {
	case c.format == "json":
		for _, s := range subsolvers {
			c.log.Debug().Str("name", s.Name).Int64("work", s.Work).Int64("states", s.States).
				Int64("improvements", s.Improvements).Msg("subsolver")
		}
	case c.verbose && len(subsolvers) > 0:
		rows := [][]string{{"subsolver", "work", "states", "improvements"}}
		for _, s := range subsolvers {
			rows = append(rows, []string{s.Name, plain.Thousands(s.Work), plain.Thousands(s.States), plain.Thousands(s.Improvements)})
		}
		fmt.Fprint(c, plain.Table(rows, "lrrr"))
	}
}
