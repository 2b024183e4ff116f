//go:build unix

package sweep

import (
	"errors"
	"os"
	"syscall"
)

// tryLock reports false only if another process holds the file. A file system
// without locks must not stop a sweep.
func tryLock(file *os.File) bool {
	return !errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}
