//go:build unix

package worktest

import (
	"syscall"
	"testing"
	"time"
)

// CPUSeconds returns the processor time that the process has used. Unlike the time on
// the clock, it hardly depends on the number of cores or on other programs.
func CPUSeconds(tb testing.TB) float64 {
	tb.Helper()
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		tb.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}
