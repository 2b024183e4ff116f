package scenario

import (
	"fmt"
	"io"

	"github.com/theseus-bench/theseus/lang"
)

var overlapParam = lang.Param{Name: "overlap", Type: lang.Bool, Default: false, KeywordOnly: true,
	Doc: "Lets ASSIGN put a node in several communities."}

// describeOptions lists the extensions in use as arguments, each after a comma.
func (s *scenarioValue) describeOptions() string {
	text := ""
	if s.options.Redraw != 0 {
		text += fmt.Sprintf(", redraw=%v", s.options.Redraw)
	}
	if s.options.DegreeExponent != 0 {
		text += fmt.Sprintf(", degree_exponent=%v", s.options.DegreeExponent)
	}
	if s.options.Weights {
		text += ", weights=True"
	}
	if s.options.Directed {
		text += ", directed=True"
	}
	if s.scenario.Overlapping() {
		text += ", overlap=True"
	}
	return text
}

// Detail writes the extensions, which the fingerprint leaves out.
func (s *scenarioValue) Detail(w io.Writer) { _, _ = io.WriteString(w, s.describeOptions()) }
