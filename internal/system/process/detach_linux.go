package process

import (
	"os/exec"
	"syscall"
)

// Detach keeps signals that are sent to this process's group, such as Ctrl-C,
// from reaching the command. The kernel kills the command, even a hung one, when
// the thread that started it ends, so the caller locks its thread until Wait returns.
func Detach(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
