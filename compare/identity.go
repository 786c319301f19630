package compare

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"runtime"
	"strings"

	"example.com/f2rp/compare/internal/campaign"
	"example.com/f2rp/compare/internal/runs"
	"example.com/f2rp/cpmodel"
	"example.com/f2rp/internal/system/build"
	"example.com/f2rp/shop"
)

// optionsOf returns a solver's options as they are recorded.
func optionsOf(solver *campaign.Solver) runs.Options {
	o := solver.Options
	return runs.Options{
		Engine: o.Engine, Method: o.Method, Encoding: o.Encoding, Cold: o.Cold, TimeLimit: o.TimeLimit.Seconds(),
		GapLimit: o.GapLimit, PlainModel: o.PlainModel,
		Workers: cmp.Or(o.Workers, runtime.GOMAXPROCS(0)), MemoryLimit: cmp.Or(o.MemoryLimit, shop.DefaultMemoryLimit),
	}
}

// solverHash changes with a solver's options and with the build, since other code
// is another solver. Workers count as they were written, so that nodes of
// different sizes can share a campaign.
func solverHash(solver *campaign.Solver) string {
	o := optionsOf(solver)
	sum := sha256.Sum256(fmt.Appendln(nil, o.Engine, o.Method, o.Encoding, o.PlainModel, o.Cold,
		o.TimeLimit, o.GapLimit, solver.Options.Workers, o.MemoryLimit, build.Identity()))
	return hex.EncodeToString(sum[:8])
}

func versions() runs.Versions {
	v := runs.Versions{F2RP: build.Identity(), Go: runtime.Version()}
	if _, err := cpmodel.Library(); err == nil {
		v.ORTools = build.ORTools
	}
	return v
}

func machine() runs.Machine {
	m := runs.Machine{Platform: runtime.GOOS + "/" + runtime.GOARCH, Cores: runtime.NumCPU()}
	m.Host, _ = os.Hostname()
	info, _ := os.ReadFile("/proc/cpuinfo") // elsewhere than on Linux, the model is left out
	for line := range strings.Lines(string(info)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			m.CPU = strings.TrimSpace(value)
			break
		}
	}
	return m
}
