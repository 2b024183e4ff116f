package scenario

import (
	"fmt"
	"io"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/scenario"
	"github.com/theseus-bench/theseus/lang"
)

var overlapParam = lang.Param{Name: "overlap", Type: lang.Bool, Default: false, KeywordOnly: true,
	Doc: "Lets ASSIGN put a node in several communities."}

var unknownParam = lang.Param{Name: "unknown", Type: lang.OneOf("all", "movers"), Default: "all", KeywordOnly: true,
	Doc: "Whose community the truth leaves unknown during an event: all its nodes, or only those whose label changes. The edges are the same."}

// optionsOf returns o, overridden by the call's arguments.
func optionsOf(c *lang.Call, o scenario.Options) scenario.Options {
	if c.Has("unknown") {
		o.UnknownMovers = c.Text("unknown") == "movers"
	}
	return bind.WithEdgeOptions(c, o)
}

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
	if s.options.UnknownMovers {
		text += `, unknown="movers"`
	}
	return text
}

// Detail writes the extensions, which the fingerprint leaves out.
func (s *scenarioValue) Detail(w io.Writer) { _, _ = io.WriteString(w, s.describeOptions()) }
