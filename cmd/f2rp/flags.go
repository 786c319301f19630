package main

import (
	"encoding"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/settings"
	"example.com/f2rp/shop"
)

const defaultTimeLimit = 10 * time.Second

// parsed is a flag whose text a function reads.
type parsed struct {
	kind, text string
	parse      func(string) error
}

func (p *parsed) String() string { return p.text }
func (p *parsed) Type() string   { return p.kind }

func (p *parsed) Set(text string) error {
	p.text = text
	return p.parse(text)
}

func parseInto[T any](into *T, parse func(string) (T, error)) func(string) error {
	return func(text string) (err error) {
		*into, err = parse(text)
		return err
	}
}

// parseTimeFlag reads a number or a date.
func parseTimeFlag(text string) (literal.Time, error) {
	if strings.HasPrefix(text, "+") {
		return literal.Time{}, literal.ErrSigned
	}
	return literal.ParseTime(text)
}

// addChoice adds a flag that takes one of names, with completion.
func addChoice(command *cobra.Command, name string, into encoding.TextUnmarshaler, usage string, names ...string) {
	value := &parsed{kind: "name", parse: func(text string) error { return into.UnmarshalText([]byte(text)) }}
	command.Flags().Var(value, name, fmt.Sprintf(usage, strings.Join(names[:len(names)-1], ", ")+" or "+names[len(names)-1]))
	_ = command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

func addMode(command *cobra.Command, into *shop.Mode, fallback string) {
	addChoice(command, "mode", into, "%s (default "+fallback+")", "permutation", "non-permutation", "preemptive")
}

func addCrews(command *cobra.Command, set func(shop.Crews), remark string) {
	parse := func(text string) error {
		crews, err := settings.ParseCrews(text)
		set(crews)
		return err
	}
	command.Flags().Var(&parsed{kind: "m1,m2", parse: parse}, "crews", "how many crews each machine has, such as 1,3, "+remark)
}

// addModel adds the flags that choose the model for CP-SAT.
func addModel(command *cobra.Command, into *shop.Options) {
	addChoice(command, "encoding", &into.Encoding, "the pool for CP-SAT: %s (default reservoir)", "reservoir", "reservoir-expanded", "cumulative")
	command.Flags().BoolVar(&into.PlainModel, "plain-model", false, "give CP-SAT the rules alone, without the implied ones")
}

// searchFlags are the options of a search. Each wins over the config's [solve] table.
type searchFlags struct {
	command *cobra.Command
	given   shop.Options
	start   string
}

func (s *searchFlags) add(command *cobra.Command) {
	s.command = command
	flags := command.Flags()
	flags.SortFlags = false
	addMode(command, &s.given.Mode, "non-permutation")
	addChoice(command, "engine", &s.given.Engine, "%s (default auto)", "auto", "cp", "native")
	flags.Var(&parsed{"time", defaultTimeLimit.String(), parseInto(&s.given.TimeLimit, literal.ParseDuration)}, "time-limit", "stop after this long, such as 30 or 5m")
	flags.Var(&parsed{"percent", "", parseInto(&s.given.GapLimit, settings.ParseGap)}, "gap",
		"stop once the gap is proved to be this small, such as 0.5% (default 0)")
	flags.IntVar(&s.given.Workers, "workers", 0, "`number` of cores to use (default all)")
	flags.Int64Var(&s.given.Seed, "seed", 0, "`number` that sets the random choices")
	flags.Var(&parsed{"size", "2GiB", parseInto(&s.given.MemoryLimit, literal.ParseBytes)}, "memory-limit", "memory for the search")
	addModel(command, &s.given)
	flags.BoolVar(&s.given.Cold, "cold", false, "give CP-SAT no first schedule and no bound")
	addChoice(command, "method", &s.given.Method, "the native search: %s (default all)", "all", "branch-and-bound", "local-search")
	flags.StringVar(&s.start, "start", "", "continue from the result in this `file`")
}

// over returns the config's options with the given flags laid over them.
func (s *searchFlags) over(options shop.Options) (shop.Options, error) {
	if options.TimeLimit == 0 {
		options.TimeLimit = defaultTimeLimit
	}
	changed := s.command.Flags().Changed
	if changed("engine") && s.given.Engine != options.Engine {
		options.Cold, options.Method = false, shop.MethodAll // they were meant for the config's engine
	}
	override(changed("mode"), &options.Mode, s.given.Mode)
	override(changed("engine"), &options.Engine, s.given.Engine)
	override(changed("time-limit"), &options.TimeLimit, s.given.TimeLimit)
	override(changed("gap"), &options.GapLimit, s.given.GapLimit)
	override(changed("workers"), &options.Workers, s.given.Workers)
	override(changed("seed"), &options.Seed, s.given.Seed)
	override(changed("memory-limit"), &options.MemoryLimit, s.given.MemoryLimit)
	override(changed("encoding"), &options.Encoding, s.given.Encoding)
	override(changed("plain-model"), &options.PlainModel, s.given.PlainModel)
	override(changed("stable"), &options.Stable, s.given.Stable)
	override(changed("cold"), &options.Cold, s.given.Cold)
	override(changed("method"), &options.Method, s.given.Method)
	return options, options.Validate()
}

func override[T any](given bool, into *T, value T) {
	if given {
		*into = value
	}
}
