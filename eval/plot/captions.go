package plot

import (
	"cmp"
	"strconv"
	"strings"
)

var paperNames = map[string]string{
	"q": "Q", "ami": "AMI", "ari": "ARI", "nmi": "NMI", "onmi": "ONMI", "nvi": "NVI", "lami": "LAMI", "lari": "LARI",
	"sm_p": "SM-P", "sm_n": "SM-N", "sm_l": "SM-L", "f1": "F1", "mu": "μ",
}

// printed returns a column's name as the papers print it.
func printed(column string) string { return cmp.Or(paperNames[column], column) }

// yLabel names the vertical axis of column Y[i].
func (c Chart) yLabel(i int) string {
	if len(c.YLabels) == 0 {
		return printed(c.Y[i])
	}
	return cmp.Or(c.YLabels[i%len(c.YLabels)], printed(c.Y[i]))
}

// title names a panel by what its vertical axis does not say.
func (s *summary) title(f facet) string {
	var parts []string
	if len(s.YLabels) == 1 && len(s.Y) > 1 {
		parts = append(parts, printed(f.column))
	}
	if s.Panels != "" {
		parts = append(parts, captioned(s.Panels, f.value))
	}
	return strings.Join(parts, ", ")
}

// captioned puts the column's name before a value that says nothing by itself.
func captioned(column, value string) string {
	if _, err := strconv.ParseFloat(value, 64); err == nil || value == "true" || value == "false" {
		return printed(column) + " = " + value
	}
	return value
}

// sampleSizes is the range of the numbers of repeats behind the points of a figure.
type sampleSizes struct{ least, most int }

// include ignores a point that has no repeats, since it is not drawn.
func (s *sampleSizes) include(n int) {
	if n > 0 {
		s.least, s.most = min(cmp.Or(s.least, n), n), max(s.most, n)
	}
}

func (s sampleSizes) String() string {
	if s.least == s.most {
		return "n = " + strconv.Itoa(s.most)
	}
	return "n = " + strconv.Itoa(s.least) + " to " + strconv.Itoa(s.most)
}
