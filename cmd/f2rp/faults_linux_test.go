package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// running is f2rp in a process group of its own.
type running struct {
	*exec.Cmd
	t      *testing.T
	stdout bytes.Buffer
}

func hardInstance(t *testing.T, jobs int) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "hard.toml")
	if output, err := exec.Command("f2rp", "generate", "storage", "--jobs", strconv.Itoa(jobs), "--slack", "5%", "-o", path).CombinedOutput(); err != nil {
		t.Fatalf("%s: %v", output, err)
	}
	return path
}

// start returns once f2rp has logged a line that holds the given text.
func start(t *testing.T, until string, args ...string) *running {
	t.Helper()
	r := &running{Cmd: exec.Command("f2rp", append(args, "--verbose")...), t: t}
	r.Stdout, r.SysProcAttr = &r.stdout, &syscall.SysProcAttr{Setpgid: true}
	log, logEnd, err := os.Pipe()
	r.Stderr = logEnd
	if err = errors.Join(err, r.Start(), logEnd.Close()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Process.Kill() })
	for lines := bufio.NewScanner(log); !strings.Contains(lines.Text(), until); {
		if !lines.Scan() {
			t.Fatalf("f2rp ended before it logged %q", until)
		}
	}
	go func() { _, _ = io.Copy(io.Discard, log) }()
	return r
}

// search starts a cold CP-SAT on the whole model, and returns its process once that has found something.
func search(t *testing.T, args ...string) (*running, int) {
	t.Helper()
	r := start(t, "source=CP-SAT", append([]string{"solve", hardInstance(t, 40), "--engine", "cp", "--cold", "--json", "--time-limit", "5m"}, args...)...)
	return r, r.child()
}

func (r *running) child() int {
	r.t.Helper()
	var pid int
	eventually(r.t, "a child starts", func() bool {
		lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", r.Process.Pid))
		for _, list := range lists {
			if children, _ := os.ReadFile(list); len(children) > 0 {
				pid, _ = strconv.Atoi(strings.Fields(string(children))[0])
			}
		}
		return pid > 0
	})
	return pid
}

func (r *running) signal(pid int, signal syscall.Signal) {
	r.t.Helper()
	if err := syscall.Kill(pid, signal); err != nil {
		r.t.Fatal(err)
	}
}

// ends waits for an exit code, and for a result with a schedule if stoppedBy is not empty.
func (r *running) ends(code int, stoppedBy string) (result resultJSON) {
	r.t.Helper()
	if _ = r.Wait(); r.ProcessState.ExitCode() != code {
		r.t.Fatalf("it ended with %s, want %d", r.ProcessState, code)
	}
	if stoppedBy == "" {
		return result
	}
	if result = decode(r.t, r.stdout.Bytes()); result.StoppedBy != stoppedBy || len(result.Schedule) == 0 {
		r.t.Fatalf("got %s, want a schedule stopped by %s", &r.stdout, stoppedBy)
	}
	return result
}

func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

func wantGone(t *testing.T, pid int) {
	t.Helper()
	eventually(t, "the child is gone", func() bool {
		status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
		return err != nil || strings.Contains(string(status), "zombie")
	})
}

func TestASignalToTheProcessOrItsGroupWritesTheBestResult(t *testing.T) {
	for sign, signal := range map[int]syscall.Signal{1: syscall.SIGTERM, -1: syscall.SIGINT} {
		r, child := search(t)
		r.signal(child, signal) // as a batch system does to every process of a job
		r.signal(sign*r.Process.Pid, signal)
		r.ends(exitInterrupted, "interrupt")
		wantGone(t, child)

		r = start(t, "progress", "solve", hardInstance(t, 200), "--json", "--time-limit", "5m")
		r.signal(sign*r.Process.Pid, signal)
		r.ends(exitInterrupted, "interrupt")
	}
}

func TestASecondSignalEndsAtOnce(t *testing.T) {
	// Nobody reads this pipe, so after the first signal f2rp would wait for ever.
	pipe := filepath.Join(t.TempDir(), "result.json")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	r, child := search(t, "-o", pipe)
	r.signal(r.Process.Pid, syscall.SIGINT)
	wantGone(t, child)
	r.signal(r.Process.Pid, syscall.SIGINT)
	r.ends(exitInterrupted, "")
}

func TestNoChildOutlivesAKilledParent(t *testing.T) {
	for _, hung := range []bool{false, true} {
		r, child := search(t)
		if hung {
			r.signal(child, syscall.SIGSTOP)
		}
		r.signal(r.Process.Pid, syscall.SIGKILL)
		wantGone(t, child)
	}
}

func TestACrashOfCPSATCostsNoSchedule(t *testing.T) {
	r, child := search(t)
	r.signal(child, syscall.SIGKILL)
	if result := r.ends(exitDone, "engine_failure"); !strings.Contains(strings.Join(result.Notes, ""), "CP-SAT crashed") {
		t.Errorf("the notes are %q", result.Notes)
	}
}

func TestAHungCPSATIsKilledAtTheLimit(t *testing.T) {
	r, child := search(t)
	r.signal(child, syscall.SIGSTOP)
	r.signal(r.Process.Pid, syscall.SIGTERM)
	if result := r.ends(exitInterrupted, "interrupt"); !strings.Contains(strings.Join(result.Notes, ""), "was killed") {
		t.Errorf("the notes are %q", result.Notes)
	}
	wantGone(t, child)
}

func TestCPSATIsStoppedAtTheMemoryLimit(t *testing.T) {
	r := start(t, "solving", "solve", hardInstance(t, 150), "--engine", "cp", "--cold", "--encoding", "reservoir-expanded", "--memory-limit", "80MB", "--json", "--time-limit", "5m")
	r.ends(exitDone, "memory_limit")
}

func TestAFullDiskOrAClosedPipeIsAnErrorAndCostsNoOtherOutput(t *testing.T) {
	dir := t.TempDir()
	full, kept := filepath.Join(dir, "full.json"), filepath.Join(dir, "kept.json")
	reader, closed, err := os.Pipe()
	if err = errors.Join(err, reader.Close(), os.Symlink("/dev/full", full)); err != nil {
		t.Fatal(err)
	}
	var stderr bytes.Buffer
	command := exec.Command("f2rp", "solve", hardInstance(t, 3), "-o", full, "-o", kept)
	command.Stdout, command.Stderr = closed, &stderr
	_ = command.Run()
	content, _ := os.ReadFile(kept)
	if command.ProcessState.ExitCode() != exitBadInput || decode(t, content).Status != "optimal" ||
		!strings.Contains(stderr.String(), "no space left") || !strings.Contains(stderr.String(), "broken pipe") {
		t.Errorf("%s: %s", command.ProcessState, &stderr)
	}
}

func TestACrashedRunCostsACampaignOneRun(t *testing.T) {
	dir := filepath.Dir(hardInstance(t, 200))
	campaign := "instances = ['hard.toml']\n[[solver]]\nname = 'doomed'\ntime_limit = '5m'\n[[solver]]\nname = 'brief'\ntime_limit = '10ms'\n"
	if err := os.WriteFile(filepath.Join(dir, "campaign.toml"), []byte(campaign), 0o600); err != nil {
		t.Fatal(err)
	}
	r := start(t, "done=0", "compare", filepath.Join(dir, "campaign.toml"), "--out", dir)
	eventually(t, "the run is under way", func() bool {
		environment, _ := os.ReadFile(fmt.Sprintf("/proc/%d/environ", r.child()))
		return bytes.Contains(environment, []byte("F2RP_RUN_CHILD"))
	})
	r.signal(r.child(), syscall.SIGKILL)
	r.ends(exitDone, "")
	if table := strings.Join(strings.Fields(r.stdout.String()), " "); !strings.Contains(table, "doomed 0/1 0 1 100.00%") || !strings.Contains(table, "brief 0/1 1 0") {
		t.Errorf("got %s", &r.stdout)
	}
}
