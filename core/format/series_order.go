package format

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/graph"
)

var (
	dateInName  = regexp.MustCompile(`(?:^|\D)(\d{4}[-_.]\d\d[-_.]\d\d|\d\d?[-_.]\d\d?[-_.](?:19|20)\d\d)(?:\D|$)`)
	monthInName = regexp.MustCompile(`(?:^|[^a-z])(jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|` +
		`aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|(?:nov|dec)(?:ember)?)(?:[^a-z]|$)`)
)

// timeNamed reads a name that is a number, such as "2.5" or "-3.edges".
func timeNamed(path string) (float64, bool) {
	name := plainName(path)
	number := strings.TrimSuffix(name[:len(name)-len(strings.TrimLeft(name, "-0123456789."))], ".")
	time, err := strconv.ParseFloat(number, 64)
	return time, err == nil && !digits.MatchString(name[len(number):])
}

// inOrder sorts files by the dates or numbers in their paths. A date, or the only
// number that varies, is their time.
func inOrder(paths []string, style cells.Style) (series, error) {
	slices.SortFunc(paths, graph.CompareNames)
	times, err := namedDates(paths, style)
	if err != nil {
		return series{}, err
	}
	dated := times != nil
	if !dated {
		times = namedTimes(paths)
	}
	if times == nil {
		times = varyingNumbers(paths)
	}
	for i := 1; i < len(times); i++ {
		if times[i] == times[i-1] {
			return series{}, fmt.Errorf("%s and %s are the same step; pass a glob that matches one file a step",
				paths[i-1], paths[i])
		}
	}
	if times == nil {
		for position := range paths {
			times = append(times, float64(position))
		}
	}
	return series{paths, times, dated}, checkMonths(paths)
}

// namedDates returns the times of files whose paths differ only in a date, and sorts them by those.
func namedDates(paths []string, style cells.Style) ([]float64, error) {
	var dates cells.Column
	var rest string
	for i, path := range paths {
		name := filepath.Base(path)
		at := dateInName.FindStringSubmatchIndex(name)
		if at == nil {
			return nil, nil
		}
		date := strings.NewReplacer("_", "-", ".", "-").Replace(name[at[2]:at[3]])
		others := filepath.Dir(path) + name[:at[2]] + name[at[3]:]
		if !cells.IsDate(date) || i > 0 && others != rest {
			return nil, nil
		}
		rest = others
		dates.Append([]byte(date))
	}
	times, fault := cells.ReadTimes(style, &dates)
	if fault != nil && len(paths) == 1 {
		return nil, nil
	} else if fault != nil {
		return nil, fmt.Errorf("%s: %w", paths[fault.Row], fault)
	}
	timeOf := map[string]float64{}
	for i, path := range paths {
		timeOf[path] = times.Values[0][i]
	}
	return sortByTime(paths, timeOf), nil
}

// checkMonths refuses sorted names whose order rests on a month's name, which
// would put April before January.
func checkMonths(paths []string) error {
	var before, month string
	for i, path := range paths {
		name := plainName(path)
		at := monthInName.FindStringSubmatchIndex(name)
		if at == nil {
			return nil
		}
		start := filepath.Dir(path) + name[:at[2]]
		if start == before && name[at[2]:at[3]] != month {
			return fmt.Errorf("%s and %s are named by month, which gives no order; use numbers, as in 2020-01",
				paths[i-1], path)
		}
		before, month = start, name[at[2]:at[3]]
	}
	return nil
}

// namedTimes returns the times of files named <t>, and sorts them by those.
func namedTimes(paths []string) []float64 {
	timeOf := map[string]float64{}
	for _, path := range paths {
		time, ok := timeNamed(path)
		if !ok || filepath.Dir(path) != filepath.Dir(paths[0]) {
			return nil
		}
		timeOf[path] = time
	}
	return sortByTime(paths, timeOf)
}

func sortByTime(paths []string, timeOf map[string]float64) []float64 {
	slices.SortStableFunc(paths, func(a, b string) int { return cmp.Compare(timeOf[a], timeOf[b]) })
	times := make([]float64, len(paths))
	for i, path := range paths {
		times[i] = timeOf[path]
	}
	return times
}

func varyingNumbers(paths []string) []float64 {
	first, varying := digits.FindAllString(paths[0], -1), -1
	numbers := make([][]string, len(paths))
	for i, path := range paths {
		numbers[i] = digits.FindAllString(path, -1)
		if len(numbers[i]) != len(first) {
			return nil
		}
		for k, number := range numbers[i] {
			if number != first[k] && varying != k && varying >= 0 {
				return nil
			} else if number != first[k] {
				varying = k
			}
		}
	}
	if varying < 0 {
		return nil
	}
	times := make([]float64, len(paths))
	for i := range paths {
		times[i], _ = strconv.ParseFloat(numbers[i][varying], 64)
		const maxExact = 1 << 53 // A float64 cannot tell larger whole numbers apart.
		if times[i] > maxExact || i > 0 && times[i] < times[i-1] {
			return nil
		}
	}
	return times
}
