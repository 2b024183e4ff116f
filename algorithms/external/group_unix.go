//go:build unix

package external

import (
	"os/exec"
	"syscall"
)

// ownGroup makes the process lead a group, and returns the function that kills
// whatever is left of that.
func ownGroup(process *exec.Cmd) (kill func()) {
	process.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return func() {
		if process.Process != nil {
			_ = syscall.Kill(-process.Process.Pid, syscall.SIGKILL) // usually there is none
		}
	}
}
