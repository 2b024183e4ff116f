package detect

import (
	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
)

// SwitchParam is shared with score.l_modularity.
var SwitchParam = lang.Param{
	Name: "omega", Type: lang.NumberFrom(0), Default: 2,
	Doc: "The price of a node's change of community; at 2 it costs as much as one link.",
}

func init() {
	detector{
		name: "lago", source: "Brabant, Bonifati and Cazabet (2025); docs/detectors.md",
		doc: "Maximises score.l_modularity, with its default expectation. It takes a link stream as it is, " +
			"one step for each moment, so there is no window to choose.",
		params: []lang.Param{SwitchParam}, without: []string{"threshold", "reseed", "objective"},
		overlap: false, online: false, kinds: graph.Plain,
		grid: []gridAxis{{"omega", []any{1.0, 2.0, 4.0}}, {"resolution", []any{0.5, 1.0}}},
		run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
			return dynamic.LAGO(c.Context(), g, c.Float("omega"), o)
		},
	}.declare()
}
