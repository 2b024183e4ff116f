package time

import (
	"testing"
	"time"
)

// The expected texts are those of Python's strftime.
func TestStrftime(t *testing.T) {
	date := time.Date(2021, 1, 3, 15, 4, 5, 6000, time.FixedZone("IST", 19800))
	for pattern, want := range map[string]string{
		"%F %T.%f %z %Z":       "2021-01-03 15:04:05.000006 +0530 IST",
		"%a %A %b %B %I%p":     "Sun Sunday Jan January 03PM",
		"%G-W%V-%u %w %j":      "2020-W53-7 0 003",
		"Monday 2006 is 100%%": "Monday 2006 is 100%",
	} {
		if got, err := strftime(date, pattern); err != nil || got != want {
			t.Errorf("%s: got %q and error %v, want %q", pattern, got, err, want)
		}
	}
	for _, pattern := range []string{"%q", "50%"} {
		if _, err := strftime(date, pattern); err == nil {
			t.Errorf("%s: no error", pattern)
		}
	}
}
