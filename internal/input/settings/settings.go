// Package settings reads the keys that instances and campaigns have in common.
package settings

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/shop"
)

// Format is the version of the files that this release writes, and the latest that it reads.
const Format = 1

// Keys are the options that a file can set. Each has a flag of the same name.
var Keys = []string{
	"mode", "engine", "time_limit", "gap", "workers", "seed", "memory_limit", "encoding", "plain_model", "cold", "method",
}

// Read sets the options that an object has keys for, and leaves the others.
func Read(p *input.Problems, object input.Node, options *shop.Options) {
	for _, n := range object.Items {
		switch n.Key {
		case "mode":
			Choose(p, n, &options.Mode)
		case "engine":
			Choose(p, n, &options.Engine)
		case "encoding":
			Choose(p, n, &options.Encoding)
		case "method":
			Choose(p, n, &options.Method)
		case "time_limit":
			options.TimeLimit = input.Parse(p, n, input.ParseDuration)
		case "gap":
			options.GapLimit = input.Parse(p, n, ParseGap)
		case "memory_limit":
			options.MemoryLimit = input.Parse(p, n, input.ParseBytes)
		case "workers":
			options.Workers = int(p.Integer(n, 0, 1024))
		case "seed":
			options.Seed = p.Integer(n, math.MinInt64, math.MaxInt64)
		case "plain_model":
			options.PlainModel = p.Bool(n)
		case "cold":
			options.Cold = p.Bool(n)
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

// Choose reads the name of a mode, an engine or the like.
func Choose(p *input.Problems, n input.Node, choice encoding.TextUnmarshaler) {
	if err := choice.UnmarshalText([]byte(n.Text)); err != nil {
		p.Reject(n, err.Error())
	}
}

// CheckFormat refuses a file that a later release wrote. One with no version is format 1.
func CheckFormat(file *input.File, root input.Node) error {
	if n, ok := root.Get("format"); ok {
		if version := file.Integer(n, 1, math.MaxInt32); version > Format {
			return file.Fail(n.Line, fmt.Sprintf("the file has format %d, and this release reads up to %d; use a newer f2rp", version, Format))
		}
	}
	return nil
}
