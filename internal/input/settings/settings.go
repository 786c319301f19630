// Package settings reads the keys that instances and campaigns have in common.
package settings

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/shop"
)

// Format is the version of the files that this release writes, and the latest that it reads.
const Format = 1

// Keys are the options that a file can set. Each has a flag of the same name.
var Keys = []string{
	"mode", "engine", "time_limit", "gap", "workers", "seed", "memory_limit", "encoding", "plain_model", "cold", "method", "stable",
}

// Read sets the options that an object has keys for, and leaves the others.
func Read(r document.Reader, object document.Node, options *shop.Options) {
	for _, n := range object.Items {
		switch n.Key {
		case "mode":
			Choose(r, n, &options.Mode)
		case "engine":
			Choose(r, n, &options.Engine)
		case "encoding":
			Choose(r, n, &options.Encoding)
		case "method":
			Choose(r, n, &options.Method)
		case "time_limit":
			options.TimeLimit = document.Parse(r, n, literal.ParseDuration)
		case "gap":
			options.GapLimit = document.Parse(r, n, ParseGap)
		case "stable":
			options.Stable = document.Parse(r, n, ParseGap)
		case "memory_limit":
			options.MemoryLimit = document.Parse(r, n, literal.ParseBytes)
		case "workers":
			options.Workers = int(r.Integer(n, 0, 1024))
		case "seed":
			options.Seed = r.Integer(n, math.MinInt64, math.MaxInt64)
		case "plain_model":
			options.PlainModel = r.Bool(n)
		case "cold":
			options.Cold = r.Bool(n)
		}
	}
}

// ParseGap reads a gap limit: a percentage such as 0.5%, or 0. A bare number is
// refused, since some solvers take 0.5 for half a percent, and others for half.
func ParseGap(text string) (float64, error) {
	number, isPercent := strings.CutSuffix(strings.TrimSpace(text), "%")
	percent, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(number), ",", ".", 1), 64)
	switch {
	case err != nil || !(percent >= 0 && percent < 100):
		return 0, errors.New(`expected a percentage below 100, such as "0.5%"`)
	case !isPercent && percent >= 1:
		return 0, fmt.Errorf(`expected a percent sign: write "%g%%"`, percent)
	case !isPercent && percent > 0:
		return 0, fmt.Errorf(`expected a percent sign: write "%g%%", or "%.10g%%" if it is a share of the makespan`, percent, 100*percent)
	}
	return percent / 100, nil
}

// ReadCrews reads a table such as { m1 = 1, m2 = 3 }.
func ReadCrews(r document.Reader, table document.Node) (crews shop.Crews) {
	keys := []string{"m1", "m2"}
	if !r.Object(table, keys) {
		return crews
	}
	for i, count := range []*int{&crews.M1, &crews.M2} {
		if n, ok := table.Get(keys[i]); ok {
			n.Key = "crews." + n.Key
			*count = int(r.Integer(n, 1, shop.MaxJobs))
		}
	}
	return crews
}

// ParseCrews reads the crews of both machines, as in 1,3.
func ParseCrews(text string) (shop.Crews, error) {
	first, second, _ := strings.Cut(text, ",")
	m1, _ := strconv.Atoi(strings.TrimSpace(first))
	m2, _ := strconv.Atoi(strings.TrimSpace(second))
	if min(m1, m2) < 1 || max(m1, m2) > shop.MaxJobs {
		return shop.Crews{}, fmt.Errorf("expected a number from 1 to %d for each machine, such as 1,3", shop.MaxJobs)
	}
	return shop.Crews{M1: m1, M2: m2}, nil
}

// Choose reads the name of a mode, an engine or the like.
func Choose(r document.Reader, n document.Node, choice encoding.TextUnmarshaler) {
	if err := choice.UnmarshalText([]byte(n.Text)); err != nil {
		r.Reject(n, err.Error())
	}
}

// CheckFormat refuses a file that a later release wrote. One with no version is format 1.
func CheckFormat(r document.Reader, root document.Node) error {
	if n, ok := root.Get("format"); ok {
		if version := r.Integer(n, 1, math.MaxInt32); version > Format {
			return r.Fail(n.Line, fmt.Sprintf("the file has format %d, and this release reads up to %d; use a newer f2rp", version, Format))
		}
	}
	return nil
}
