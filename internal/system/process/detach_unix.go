//go:build unix && !linux

package process

import (
	"os/exec"
	"syscall"
)

// Detach keeps signals that are sent to this process's group, such as Ctrl-C,
// from reaching the command.
func Detach(command *exec.Cmd) { command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }
