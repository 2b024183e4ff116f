//go:build unix

package repl

import (
	"errors"

	"golang.org/x/sys/unix"
)

// inputArrives waits a moment that is short for a typist and long for a paste.
func inputArrives() bool {
	for {
		var waiting unix.FdSet
		waiting.Set(0)
		ready, err := unix.Select(1, &waiting, nil, nil, &unix.Timeval{Usec: 30_000})
		if !errors.Is(err, unix.EINTR) {
			return err == nil && ready > 0
		}
	}
}
