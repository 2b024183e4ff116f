package detect

import (
	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
)

func init() {
	detector{
		name: "pamfil", source: "Pamfil, Howison, Lambiotte and Porter (2019); docs/detectors.md",
		without: []string{"threshold", "reseed", "objective"},
		doc: "Maximises multislice modularity, estimates its resolution and omega from the result, and repeats until they settle. " +
			"The arguments only say where to start, and found.about has the estimates.",
		params: []lang.Param{{
			Name: "omega", Type: lang.NumberFrom(0), Default: 1,
			Doc: "The tie between steps in the first round, in mean edge weights.",
		}, {
			Name: "coupling", Type: lang.OneOf("posterior", "authors"), Default: "posterior", KeywordOnly: true,
			Doc: "Which estimate of omega: the one that matches the model's posterior, " +
				"or half of it, as in the authors' program.",
		}, {
			Name: "restart", Type: lang.Bool, Default: false, KeywordOnly: true,
			Doc: "Searches afresh in every round, as the paper does. It is several times slower than going on from the last round.",
		}},
		lastParams: []lang.Param{bind.AcrossGapsParam},
		grid: []gridAxis{
			{"coupling", []any{"posterior", "authors"}}, {"omega", []any{1.0, 4.0}}, {"across_gaps", []any{false, true}},
		},
		run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
			o.AcrossGaps = c.Bool("across_gaps")
			p := dynamic.PamfilOptions{Omega: c.Float("omega"), HalfCoupling: c.Text("coupling") == "authors"}
			p.Restart = c.Bool("restart")
			return dynamic.Pamfil(c.Context(), g, p, o)
		},
	}.declare()
}
