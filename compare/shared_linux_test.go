package compare

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

const (
	// userVariable makes the test program act as a user who runs a campaign in the current folder.
	userVariable = "F2RP_TEST_USER"

	// Two users and their group. They need no accounts.
	firstUser, secondUser, team = 61001, 61002, 61000

	nativeRuns = `instances = ["figure.toml"]
modes = ["permutation", "non-permutation"]
solver = [{engine = "native"}]`
)

func TestMain(m *testing.M) {
	if os.Getenv(userVariable) == "" {
		os.Exit(m.Run())
	}
	syscall.Umask(0o022)
	options := Options{OnWarning: func(warning string) { fmt.Println("warning:", warning) }}
	var findings Findings
	err := Run(context.Background(), "campaign.toml", ".", options)
	if err == nil {
		findings, err = Report(".")
	}
	fmt.Printf("%s\nreport's warnings: %d\nerror: %v\n", findings.Text, len(findings.Warnings), err)
}

// sharedFolder is a team's folder, in which the first user was killed during the last of two runs.
type sharedFolder struct {
	folder
	program string // a copy of the test program that anyone may run
}

func newSharedFolder(t *testing.T, mode fs.FileMode) sharedFolder {
	t.Helper()
	if os.Geteuid() != 0 {
		t.Skip("only root can act as other users")
	}
	f := sharedFolder{newFolder(t), filepath.Join(t.TempDir(), "program")}
	f.write("campaign.toml", nativeRuns)
	program, err := os.ReadFile("/proc/self/exe")
	err = errors.Join(err,
		os.WriteFile(f.program, program, 0o755),
		os.Chmod(filepath.Dir(f.program), 0o755),
		os.Chmod(filepath.Dir(f.dir), 0o755),
		os.Chown(f.dir, 0, team))
	if err != nil {
		t.Fatal(err)
	}
	f.chmod(mode, ".")
	f.chmod(0o644, "campaign.toml", "figure.toml")
	f.runAs(firstUser, "error: <nil>")
	if err := os.Truncate(filepath.Join(f.dir, "runs.jsonl"), int64(len(f.read("runs.jsonl"))-40)); err != nil {
		t.Fatal(err)
	}
	return f
}

func (f sharedFolder) chmod(mode fs.FileMode, names ...string) {
	f.t.Helper()
	for _, name := range names {
		if err := os.Chmod(filepath.Join(f.dir, name), mode); err != nil {
			f.t.Fatal(err)
		}
	}
}

// runAs runs the campaign and its report as a user. It returns the output, in which it wants each text.
func (f sharedFolder) runAs(user uint32, wanted ...string) string {
	f.t.Helper()
	command := exec.Command(f.program)
	command.Dir = f.dir
	command.Env = []string{userVariable + "=1"}
	command.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: user, Gid: team}}
	output, err := command.CombinedOutput()
	for _, want := range wanted {
		if err != nil || !strings.Contains(string(output), want) {
			f.t.Fatalf("user %d got %v and no %q in\n%s", user, err, want, output)
		}
	}
	return string(output)
}

// finished is what a user sees of a whole campaign with no run made twice.
var finished = []string{": 2 runs.", "report's warnings: 0", "error: <nil>"}

func TestASecondUserFinishesACampaignInASharedFolder(t *testing.T) {
	f := newSharedFolder(t, 0o775|fs.ModeSetgid)
	for _, user := range []uint32{secondUser, firstUser} {
		if output := f.runAs(user, finished...); strings.Contains(output, "warning:") {
			t.Errorf("user %d was warned:\n%s", user, output)
		}
	}
	if lock, err := os.Stat(filepath.Join(f.dir, ".runs.jsonl.lock")); err != nil || lock.Mode() != 0o664 {
		t.Errorf("the group must be able to write the lock, and nobody else: %v, %v", lock, err)
	}
}

func TestASecondUserGoesOnPastAPrivateLock(t *testing.T) {
	f := newSharedFolder(t, 0o775)
	f.chmod(0o600, ".runs.jsonl.lock")
	f.runAs(secondUser, append(finished, "cannot be locked (permission denied)")...)
}

func TestASecondUserIsToldWhoMustSharePrivateRuns(t *testing.T) {
	f := newSharedFolder(t, 0o775)
	f.chmod(0o600, "runs.jsonl")
	f.runAs(secondUser, "runs.jsonl: you may not read it", "chmod -R g+rX")
	f.chmod(0o640, "runs.jsonl")
	f.runAs(secondUser, finished...)
}

func TestInAStickyFolderASecondUserKeepsTheRunsAndIsToldWhyNotTheReport(t *testing.T) {
	f := newSharedFolder(t, 0o777|fs.ModeSticky)
	f.runAs(secondUser, ": 2 runs.", "report.html: cannot replace it", "chmod -t")
	f.chmod(0o777, ".")
	f.runAs(secondUser, finished...)
}
