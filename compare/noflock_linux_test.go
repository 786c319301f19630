package compare

import (
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

// refuseFlock has the kernel answer the calling goroutine's flock calls with errno,
// as a file system without locks does. It lasts until the goroutine ends.
func refuseFlock(errno unix.Errno) error {
	runtime.LockOSThread() // never unlocked, so the thread and its filter end with the goroutine
	filter := []unix.SockFilter{
		{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS}, // load the number of the system call
		{Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, K: unix.SYS_FLOCK, Jf: 1},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ERRNO | uint32(errno)},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ALLOW},
	}
	program := unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
	if err := unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0); err != nil {
		return err
	}
	_, _, failure := unix.Syscall(unix.SYS_PRCTL,
		unix.PR_SET_SECCOMP, unix.SECCOMP_MODE_FILTER, uintptr(unsafe.Pointer(&program)))
	if failure != 0 {
		return failure
	}
	return nil
}

// runWithoutFlock runs the campaign, and wants one warning of the missing lock.
func (f folder) runWithoutFlock(errno unix.Errno, onProgress func(Progress)) {
	f.t.Helper()
	var warnings []string
	options := Options{OnProgress: onProgress, OnWarning: func(w string) { warnings = append(warnings, w) }}
	ended := make(chan error)
	go func() {
		err := refuseFlock(errno)
		if err == nil {
			err = Run(f.t.Context(), filepath.Join(f.dir, "campaign.toml"), f.dir, options)
		}
		ended <- err
	}()
	want := "cannot be locked (" + errno.Error() + "); going on without a lock"
	if err := <-ended; err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], want) {
		f.t.Errorf("got %v and the warnings %q, want %q", err, warnings, want)
	}
}

func TestWithoutFlockACampaignWarnsRunsAndResumes(t *testing.T) {
	f := newFolder(t)
	f.runWithoutFlock(unix.ENOSYS, nil)
	whole := f.read("runs.jsonl")
	if strings.Count(whole, "\n") != 4 {
		t.Fatalf("runs.jsonl holds %q", whole)
	}

	// With no lock, a torn line may be one that another process is writing.
	torn := whole[:len(whole)-40]
	f.write("runs.jsonl", torn)
	f.runWithoutFlock(unix.ENOLCK, nil)
	if f.read("runs.jsonl") != torn || strings.Count(f.read("runs.2.jsonl"), "\n") != 1 {
		t.Errorf("runs.jsonl was changed, or runs.2.jsonl is not the one missing run: %q", f.read("runs.2.jsonl"))
	}

	f.runWithoutFlock(unix.EOPNOTSUPP, nil)
	if files, _ := filepath.Glob(filepath.Join(f.dir, "*.jsonl")); len(files) != 2 {
		t.Errorf("with nothing left to run, the files became %v", files)
	}
	if findings := f.report(); findings.Warnings != nil || !strings.Contains(findings.Text, ": 4 runs.") {
		t.Errorf("got %+v", findings)
	}
}

func TestWithoutFlockTwoCallsOnOneShardLoseNoRun(t *testing.T) {
	f := newFolder(t)
	var both, planned sync.WaitGroup
	planned.Add(2)
	for range 2 {
		both.Go(func() {
			arrive := sync.OnceFunc(planned.Done)
			defer arrive() // in case it fails before it has planned
			f.runWithoutFlock(unix.ENOSYS, func(Progress) {
				arrive()
				planned.Wait()
			})
		})
	}
	both.Wait()
	findings := f.report()
	if len(findings.Warnings) != 1 || !strings.Contains(findings.Warnings[0], "4 runs that repeat another") ||
		!strings.Contains(findings.Text, ": 4 runs.") {
		t.Errorf("got %+v", findings)
	}
}
