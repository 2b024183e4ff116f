package clock_test

import (
	"testing"
	"time"

	"github.com/theseus-bench/theseus/core/internal/clock"
)

// The standard library writes every hour of a leap day, so 12 am and 12 pm are among them.
func TestParseReadsWhatTheStandardLibraryWrites(t *testing.T) {
	check := func(moment time.Time, layouts ...string) {
		for _, layout := range layouts {
			text, want := moment.Format(layout), float64(moment.Unix())
			got, ok := clock.Parse(text)
			if !ok || got.DayFirst != want {
				t.Errorf("%q: got %.0f, %v; want %.0f", text, got.DayFirst, ok, want)
			}
		}
	}
	for hour := range 24 {
		check(time.Date(2020, time.February, 29, hour, 30, 0, 0, time.UTC),
			time.DateTime, "2006-01-02 3:04 PM", "02/01/2006 03:04:05pm", "Jan 2, 2006 3:04 pm")
		for _, offset := range []int{-8 * 3600, -3*3600 - 1800, 0, 5*3600 + 2700} {
			check(time.Date(2020, time.February, 29, hour, 30, 15, 0, time.FixedZone("", offset)),
				time.RFC3339, time.RFC1123Z, "20060102T150405Z0700")
		}
	}
}

func TestParseRefusesMomentsThatDoNotExist(t *testing.T) {
	for _, text := range []string{"2021-02-29", "2020-04-31", "2020-13-01", "0:30 am", "13:00 pm", "10:60", "24:01"} {
		got, ok := clock.Parse(text)
		if ok {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func TestParseLengthAgreesWithTheStandardLibrary(t *testing.T) {
	for _, text := range []string{"20s", "500ms", "1.5h", "1h30m", "2h45m10s"} {
		want, _ := time.ParseDuration(text)
		got, err := clock.ParseLength(text)
		if err != nil || !got.HasUnit || got.Value != want.Seconds() {
			t.Errorf("%q: got %v, %v; want %v seconds", text, got, err, want.Seconds())
		}
	}
}
