package sweep

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// tryLock reports false only if another process holds the file. It locks a byte
// far past the end, since Windows would keep readers out of a locked range.
func tryLock(file *os.File) bool {
	err := windows.LockFileEx(windows.Handle(file.Fd()), windows.LOCKFILE_EXCLUSIVE_LOCK|windows.LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &windows.Overlapped{OffsetHigh: 1 << 30})
	return !errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}
