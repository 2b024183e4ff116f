package external

import (
	"os/exec"
	"strconv"
)

// ownGroup makes a stop end the process's children too. Windows has no way to
// find them once the process itself has ended.
func ownGroup(process *exec.Cmd) (kill func()) {
	process.Cancel = func() error {
		return exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(process.Process.Pid)).Run()
	}
	return func() {}
}
