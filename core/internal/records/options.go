package records

import (
	"errors"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/internal/clock"
	"github.com/theseus-bench/theseus/core/reading"
)

// Options say how rows become a graph. stream.Options documents the fields.
type Options struct {
	Window, Step          string
	KeepEmpty, Cumulative bool
	TimeUnit              string
	Origin, Timezone      string

	Directed *bool
	Negative string
	TwoMode  *bool

	Note    func(string)          `json:"-"`
	Account func(reading.Account) `json:"-"`
}

// CompactDates is the TimeUnit of dates written as numbers, such as 20200304.
const CompactDates = "yyyymmdd"

// IsCompact reports CompactDates, or its longer forms such as "yyyymmddhh". All mean the same.
func IsCompact(unit string) bool {
	return slices.Contains([]string{CompactDates, "yyyymmddhh", "yyyymmddhhmm", "yyyymmddhhmmss"}, unit)
}

// SerialDates is the TimeUnit of dates that a spreadsheet saved as numbers of days, such as 45719.375.
const SerialDates = "excel"

// The values of Options.Negative.
const (
	KeepNegative = "keep"
	DropNegative = "drop"
)

// Check returns an error if the options are unknown or contradict each other.
func (o *Options) Check() error {
	_, unitKnown := clock.Unit(o.TimeUnit)
	switch {
	case o.Step != "" && o.Window == "":
		return errors.New("step slides a window, so it needs window")
	case o.Origin != "" && o.Window == "":
		return errors.New("origin says where a window starts, so it needs window")
	case o.Cumulative && o.Step != "":
		return ErrCumulative
	case o.TimeUnit != "" && !IsCompact(o.TimeUnit) && o.TimeUnit != SerialDates && !unitKnown:
		return fmt.Errorf(`time_unit is %q, want one of "ns", "us", "ms", "s", "m", "h", "d", "w", "y", %q, %q`,
			o.TimeUnit, CompactDates, SerialDates)
	case o.Negative != "" && o.Negative != KeepNegative && o.Negative != DropNegative:
		return fmt.Errorf("negative is %q, want %q or %q", o.Negative, KeepNegative, DropNegative)
	case isTrue(o.Directed) && isTrue(o.TwoMode):
		return errors.New("the edges of a two-mode graph always run from source to target; " +
			"pass two_mode=True without directed=True")
	}
	if _, err := clock.Zone(o.Timezone); err != nil {
		return fmt.Errorf("timezone: %w", err)
	}
	_, _, err := o.lengths()
	return err
}

// ErrCumulative is the error for Cumulative where it has no meaning.
var ErrCumulative = errors.New("cumulative is for graphs, and for windows that do not slide")

func isTrue(option *bool) bool { return option != nil && *option }

// lengths returns the width and the stride of windows: zero if there are none.
func (o *Options) lengths() (width, stride clock.Length, err error) {
	if o.Window == "" {
		return width, stride, nil
	}
	width, err = clock.ParseLength(o.Window)
	if err != nil {
		return width, stride, fmt.Errorf("window: %w", err)
	}
	stride = width
	if o.Step != "" {
		stride, err = clock.ParseLength(o.Step)
		if err != nil {
			return width, stride, fmt.Errorf("step: %w", err)
		}
	}
	return width, stride, nil
}
