package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestThePlanningWalkIsTrue follows docs/terminal.md. In its script, `change FILE OLD NEW`
// makes the next edit that the page asks for, `shown N ARGS` runs its next command,
// which must exit with N and print what the page shows, and `finished` wants no step left.
func TestThePlanningWalkIsTrue(t *testing.T) {
	root, _ := filepath.Abs(filepath.Join("..", ".."))
	page, err := os.ReadFile(filepath.Join(root, "docs", "terminal.md"))
	if err != nil {
		t.Fatal(err)
	}
	steps := regexp.MustCompile("[Cc]hange `.*?` to `.*?`|\\$ f2rp .*\n(    .*\n)*").FindAllString(string(page), -1)
	// next returns the page's next step, less the way in which it must begin.
	next := func(script *testscript.TestScript, begins string) string {
		if len(steps) == 0 || !strings.HasPrefix(strings.ToLower(steps[0]), strings.ToLower(begins)) {
			script.Fatalf("the page's next steps are %q", steps)
		}
		rest := steps[0][len(begins):]
		steps = steps[1:]
		return rest
	}
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "planning"),
		Setup: func(env *testscript.Env) error {
			env.Setenv("CONFIGS", filepath.Join(root, "configs"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"change": func(script *testscript.TestScript, _ bool, args []string) {
				next(script, "change `"+args[1]+"` to `"+args[2]+"`")
				changed := strings.Replace(script.ReadFile(args[0]), args[1], args[2], 1)
				script.Check(os.WriteFile(script.MkAbs(args[0]), []byte(changed), 0o600))
			},
			"shown": func(script *testscript.TestScript, _ bool, args []string) {
				shown := next(script, "$ f2rp "+strings.Join(args[1:], " ")+"\n")
				exits(script, false, args)
				if !matchesExcerpt(script.ReadFile("stdout"), shown) {
					script.Fatalf("the page shows\n%s", shown)
				}
			},
			"finished": func(script *testscript.TestScript, _ bool, _ []string) {
				if len(steps) > 0 {
					script.Fatalf("the page goes on with %q", steps)
				}
			},
		},
	})
}

// matchesExcerpt compares word by word, with ... for any text.
func matchesExcerpt(output, excerpt string) bool {
	words := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	pattern := strings.NewReplacer(` \.\.\. `, " (.* )?").Replace(regexp.QuoteMeta(" " + words(excerpt) + " "))
	return regexp.MustCompile("^" + pattern + "$").MatchString(" " + words(output) + " ")
}
