package library

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// python is the version of Python whose wheel pip is asked for. Only the shared
// libraries are kept, which use no Python, so it need not be pip's own.
const python = "3.12"

// wheelPlatforms has pip's name for each platform that ortools has a wheel for.
// The wheel must suit this program, whatever pip's Python was built for.
var wheelPlatforms = map[string]string{
	"linux/amd64":   "manylinux_2_28_x86_64",
	"linux/arm64":   "manylinux_2_28_aarch64",
	"darwin/amd64":  "macosx_10_15_x86_64",
	"darwin/arm64":  "macosx_11_0_arm64",
	"windows/amd64": "win_amd64",
}

// platform is that of this program, as a key of wheelPlatforms.
const platform = runtime.GOOS + "/" + runtime.GOARCH

// download has the user's pip fetch a platform's wheel into an empty folder, and returns the wheel's path.
func download(ctx context.Context, platform, folder string) (string, error) {
	wheelPlatform, known := wheelPlatforms[platform]
	if !known {
		return "", fmt.Errorf("ortools %s has no wheel for %s; use --engine native, which needs none", Version, platform)
	}
	request := []string{
		"download", "--no-deps", "--only-binary=:all:",
		"--implementation", "cp", "--python-version", python, "--abi", "cp" + strings.ReplaceAll(python, ".", ""),
		"--platform", wheelPlatform, "ortools==" + Version,
	}
	remedy := "run `pip " + strings.Join(request, " ") + "` on another machine, " +
		"and then `f2rp setup --from FILE.whl` here"

	pip, found := findPip(ctx)
	if !found {
		return "", cmp.Or(ctx.Err(), errors.New("pip was not found; install it, or "+remedy))
	}
	args := slices.Concat(request, []string{"--quiet", "--disable-pip-version-check", "--dest", folder})
	if output, err := pip.command(ctx, args...).CombinedOutput(); err != nil {
		words := strings.Join(strings.Fields(string(output)), " ")
		err = fmt.Errorf("pip could not get ortools %s (%w): %s; upgrade a pip older than 19.2, or %s",
			Version, err, words, remedy)
		return "", cmp.Or(ctx.Err(), err)
	}
	entries, err := os.ReadDir(folder)
	if err != nil || len(entries) != 1 {
		return "", errors.New("pip did not leave one wheel; " + remedy)
	}
	return filepath.Join(folder, entries[0].Name()), nil
}

// launcher is a program, with the arguments that make it run pip.
type launcher []string

// findPip returns the first way to run pip that works.
func findPip(ctx context.Context) (pip launcher, found bool) {
	for _, pip := range []launcher{
		{"pip3"}, {"pip"}, {"python3", "-m", "pip"}, {"python", "-m", "pip"}, {"py", "-m", "pip"},
	} {
		if pip.command(ctx, "--version").Run() == nil {
			return pip, true
		}
	}
	return nil, false
}

func (l launcher) command(ctx context.Context, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, l[0], slices.Concat(l[1:], args)...)
	// This setting, under either of its names, keeps packages out of the system's
	// Python. A download puts none there. The variables outrank pip's own files.
	command.Env = append(os.Environ(), "PIP_REQUIRE_VIRTUALENV=0", "PIP_REQUIRE_VENV=0")
	return command
}
