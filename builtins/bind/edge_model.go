package bind

import (
	"math"

	"github.com/theseus-bench/theseus/core/scenario"
	"github.com/theseus-bench/theseus/lang"
)

var (
	AlphaType           = lang.NumberWhere("a number above 0 and up to 1", func(x float64) bool { return x > 0 && x <= 1 })
	VariantParam        = lang.Param{Name: "variant", Type: lang.OneOf("paper", "tnetwork"), Default: "paper", Doc: "Whether to follow the paper's text or the authors' library, which made its figures."}
	ExternalDegreeParam = lang.Param{Name: "external_degree", Type: lang.NumberFrom(0), Default: lang.None, Doc: "The mean number of edges from a node to other communities, in place of beta. It keeps large graphs sparse."}
	StepsParam          = lang.Param{Name: "steps", Type: lang.IntFrom(1), Default: lang.None, Doc: "Cuts the run short, or lets its last state run on. By default it ends with the last event."}
)

var degreeExponentType = lang.NumberWhere("a finite number above 1", func(x float64) bool {
	return x > 1 && x <= math.MaxFloat64
})

// EdgeOptionParams are the extensions of the paper that Scenario and random_scenario share.
var EdgeOptionParams = []lang.Param{
	{Name: "redraw", Type: lang.Share, Default: 0, KeywordOnly: true,
		Doc: "The share of edges drawn afresh at each step, by the same densities: 0 is the paper, and 1 gives independent steps."},
	{Name: "degree_exponent", Type: degreeExponentType, Default: lang.None, KeywordOnly: true,
		Doc: "Makes degrees uneven: nodes attract edges by a power law with this exponent, such as 2.5."},
	{Name: "weights", Type: lang.Bool, Default: false, KeywordOnly: true,
		Doc: "Gives edges whole weights, with a mean of 4 inside communities and 1.5 between them."},
	{Name: "directed", Type: lang.Bool, Default: false, KeywordOnly: true,
		Doc: "Draws the two directions of each pair independently, each at the usual density."},
}

// WithEdgeOptions returns o, overridden by the call's EdgeOptionParams.
func WithEdgeOptions(c *lang.Call, o scenario.Options) scenario.Options {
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
