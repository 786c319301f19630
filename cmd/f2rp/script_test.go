package main

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/xuri/excelize/v2"

	"example.com/f2rp/cpmodel"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"f2rp": main}) }

// TestScripts runs the command as a user would, with the real CP-SAT. In the
// scripts, `exits N ARGS` runs f2rp and wants that exit code, and
// `cell FILE SHEET TEXT` wants a cell with that text in a workbook.
func TestScripts(t *testing.T) {
	library, err := cpmodel.Library()
	if err != nil {
		t.Fatal(err)
	}
	root, _ := filepath.Abs(filepath.Join("..", ".."))
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("F2RP_ORTOOLS", library)
			env.Setenv("CONFIGS", filepath.Join(root, "configs"))
			env.Setenv("STORED", filepath.Join(root, "testdata"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "cell": hasCell},
	})
}

func exits(script *testscript.TestScript, _ bool, args []string) {
	code, err := 0, script.Exec("f2rp", args[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		script.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		script.Fatalf("the exit code is %d, want %s", code, args[0])
	}
}

func hasCell(script *testscript.TestScript, _ bool, args []string) {
	book, err := excelize.OpenFile(script.MkAbs(args[0]))
	script.Check(err)
	defer book.Close()
	found, err := book.SearchSheet(args[1], args[2])
	if err != nil || found == nil {
		script.Fatalf("no cell has that text: %v", err)
	}
}

func TestEveryExampleInstanceIsSolvedToAProof(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join("..", "..", "configs", "*.toml"))
	solved := 0
	for _, path := range paths {
		if isCampaign, _ := filepath.Match("campaign-*", filepath.Base(path)); isCampaign {
			continue // package compare runs them
		}
		command := exec.Command("f2rp", "solve", path, "--json", "--quiet", "--time-limit", "2m")
		command.Stderr = os.Stderr
		if output, err := command.Output(); err != nil || decode(t, output).Status != "optimal" {
			t.Errorf("%s: %s, %v", path, output, err)
		}
		solved++
	}
	if solved < 5 {
		t.Errorf("only %d examples were found", solved)
	}
}

type resultJSON struct {
	Status    string
	StoppedBy string `json:"stopped_by"`
	Notes     []string
	Schedule  []json.RawMessage
}

func decode(t *testing.T, output []byte) (result resultJSON) {
	t.Helper()
	if err := json.Unmarshal(output, &result); err != nil {
		t.Fatalf("%q: %v", output, err)
	}
	return result
}
