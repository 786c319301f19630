//go:build unix

package process

import (
	"os"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// PeakMemory returns the most bytes that this process has held in memory, or 0 if unknown.
func PeakMemory() int64 {
	// On Linux, getrusage also counts what the parent held when it started us.
	if status, err := os.ReadFile("/proc/self/status"); err == nil {
		if _, rest, found := strings.Cut(string(status), "VmHWM:"); found {
			kibibytes, _ := strconv.ParseInt(strings.Fields(rest)[0], 10, 64)
			return kibibytes << 10
		}
	}
	return maxResident(syscall.RUSAGE_SELF)
}

// PeakChildMemory returns the PeakMemory of the largest child that has ended.
func PeakChildMemory() int64 { return maxResident(syscall.RUSAGE_CHILDREN) }

func maxResident(who int) int64 {
	var usage syscall.Rusage
	if syscall.Getrusage(who, &usage) != nil {
		return 0
	}
	if runtime.GOOS == "darwin" {
		return usage.Maxrss
	}
	return usage.Maxrss << 10
}
