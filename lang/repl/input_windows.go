package repl

import (
	"os"

	"golang.org/x/sys/windows"
)

// inputArrives looks for console events beyond the release of the last key.
func inputArrives() bool {
	var events uint32
	return windows.GetNumberOfConsoleInputEvents(windows.Handle(os.Stdin.Fd()), &events) == nil && events > 1
}
