package words

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Values names a community by the values of an attribute that a share of its members have.
func Values(title string, values []string, share float64) (name, short string) {
	short = strings.Join(values, "+")
	if slices.ContainsFunc(values, needsTitle) {
		short = title + " " + short
	}
	if len(values) > 1 {
		return title + " " + joined(values), short
	}
	percent := math.Round(100 * share)
	if share < 1 {
		percent = min(percent, 99) // 100% would claim that there is no exception
	}
	return fmt.Sprintf("%.0f%% %s %s", percent, title, values[0]), short
}

// needsTitle reports whether a value such as 3, F or yes means little without its attribute's name.
func needsTitle(value string) bool {
	_, err := strconv.ParseFloat(value, 64)
	isAnswer := slices.Contains([]string{"yes", "no", "true", "false"}, strings.ToLower(value))
	return err == nil || isAnswer || utf8.RuneCountInString(value) == 1
}

// Range names a community by the range of a quantity in which a share of its members lie.
func Range(title, low, high string, share float64) (name, short string) {
	short = fmt.Sprintf("%s %s to %s", title, low, high)
	if share < 1 {
		return "mostly " + short, short
	}
	return short, short
}
