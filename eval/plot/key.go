package plot

import (
	"fmt"
	"slices"
	"strings"
)

// explain says at the foot of a figure what its marks, such as "Points", and its
// intervals, such as "bands", are.
func (s *summary) explain(f *Figure, marks, intervals string) {
	var sizes sampleSizes
	hasIntervals, cut := false, false
	for _, data := range s.facets {
		for _, p := range slices.Concat(data.series...) {
			sizes.include(p.repeats)
			hasIntervals = hasIntervals || p.hasInterval()
			cut = cut || p.cut
		}
	}
	if sizes.most == 0 {
		return
	}
	text := fmt.Sprintf("%s are %s (%v)", marks, s.statisticName(sizes), sizes)
	level := cellName(100*s.Level) + "%"
	switch {
	case !hasIntervals:
	case len(s.Low) > 0:
		text += fmt.Sprintf("; %s run from %s to %s", intervals, strings.Join(s.Low, ", "), strings.Join(s.High, ", "))
	case s.Median:
		text += fmt.Sprintf("; %s are %s bootstrap confidence intervals", intervals, level)
	default:
		text += fmt.Sprintf("; %s are %s confidence intervals (Student's t)", intervals, level)
	}
	if cut {
		text += ", cut to the possible range"
	}
	f.explain("%s.", text)
}

func (s *summary) statisticName(sizes sampleSizes) string {
	switch {
	case sizes.most == 1:
		return "single values"
	case s.Median:
		return "medians"
	}
	return "means"
}

func (f *Figure) explainSetting(setting string) {
	if setting != "" {
		f.explain("Each method has its %s setting, where it has one.", setting)
	}
}
