package work

import (
	"time"

	"golang.org/x/sys/unix"
)

// threadClock returns a clock of the calling thread's processor time.
func threadClock() func() time.Duration {
	// The kernel numbers a thread's clock by the complement of its id, as pthread_getcpuclockid does.
	const perThread, scheduled = 4, 2
	id := ^int32(unix.Gettid())<<3 | perThread | scheduled
	return func() time.Duration {
		var now unix.Timespec
		_ = unix.ClockGettime(id, &now) // it fails only once the thread has ended
		return time.Duration(now.Nano())
	}
}
