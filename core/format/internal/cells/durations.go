package cells

import (
	"math"
	"regexp"
	"strconv"

	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/clock"
)

var (
	// elapsed matches 0:30, 26:30:00, and the "1 days 02:30:00" of pandas and SQL.
	elapsed = regexp.MustCompile(`^(?:(\d+) days?,? )?(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?$`)
	// isoDuration matches P1DT2H30M.
	isoDuration = regexp.MustCompile(`^P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?$`)
)

// parseDuration reads a length of time that shows its unit, as seconds.
func parseDuration(cell string) (seconds float64, ok bool) {
	parts := elapsed.FindStringSubmatch(cell)
	if parts == nil && len(cell) > len("PT") {
		parts = isoDuration.FindStringSubmatch(cell)
	}
	if parts == nil {
		length, err := clock.ParseLength(cell)
		return length.Value, err == nil && length.HasUnit && !length.Calendar
	}
	for i, unit := range []float64{clock.Day, clock.Hour, 60, 1} {
		count, _ := strconv.ParseFloat(parts[i+1], 64) // a part that is left out is 0
		seconds += count * unit
	}
	return seconds, true
}

// Durations reads a column as lengths of time, with NaN for blank cells. If its cells show their
// unit, as 0:30:00 and "5 min" do, the lengths are in seconds. Otherwise they are plain numbers.
func (c *Column) Durations(style Style) (lengths []float64, inSeconds bool, fault *Error) {
	if c.Texts() > 0 {
		_, inSeconds = parseDuration(string(c.Bytes(^0)))
	}
	if !inSeconds {
		lengths, fault = c.Numbers("duration", style)
		return lengths, false, fault
	}
	lengths = make([]float64, len(c.Codes))
	for row := range lengths {
		cell := c.Text(row)
		seconds, ok := parseDuration(cell)
		switch {
		case cell == "":
			lengths[row] = math.NaN()
		case ok || cell == "0":
			lengths[row] = seconds
		default:
			return nil, false, Errorf(row, "the duration %s is not a length of time such as 0:30:00", text.Excerpt(cell))
		}
	}
	return lengths, true, nil
}
