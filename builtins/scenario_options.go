package builtins

import (
	"fmt"
	"io"
	"math"

	"github.com/theseus-bench/theseus/core/scenario"
	"github.com/theseus-bench/theseus/lang"
)

var degreeExponentType = lang.NumberWhere("a finite number above 1", func(x float64) bool {
	return x > 1 && x <= math.MaxFloat64
})

// edgeOptionParams are the extensions of the paper that Scenario and random_scenario share.
var edgeOptionParams = []lang.Param{
	{Name: "redraw", Type: lang.Share, Default: 0, KeywordOnly: true,
		Doc: "The share of edges drawn afresh at each step, by the same densities: 0 is the paper, and 1 gives independent steps."},
	{Name: "degree_exponent", Type: degreeExponentType, Default: lang.None, KeywordOnly: true,
		Doc: "Makes degrees uneven: nodes attract edges by a power law with this exponent, such as 2.5."},
	{Name: "weights", Type: lang.Bool, Default: false, KeywordOnly: true,
		Doc: "Gives edges whole weights, with a mean of 4 inside communities and 1.5 between them."},
	{Name: "directed", Type: lang.Bool, Default: false, KeywordOnly: true,
		Doc: "Draws the two directions of each pair independently, each at the usual density."},
}

var overlapParam = lang.Param{Name: "overlap", Type: lang.Bool, Default: false, KeywordOnly: true,
	Doc: "Lets ASSIGN put a node in several communities."}

// withEdgeOptions returns o, overridden by the call's edgeOptionParams.
func withEdgeOptions(c *lang.Call, o scenario.Options) scenario.Options {
	if c.Has("redraw") {
		o.Redraw = c.Float("redraw")
	}
	if c.Has("degree_exponent") {
		o.DegreeExponent = c.Float("degree_exponent")
	}
	if c.Has("weights") {
		o.Weights = c.Bool("weights")
	}
	if c.Has("directed") {
		o.Directed = c.Bool("directed")
	}
	return o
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
	return text
}

// Detail writes the extensions, which the fingerprint leaves out.
func (s *scenarioValue) Detail(w io.Writer) { _, _ = io.WriteString(w, s.describeOptions()) }
