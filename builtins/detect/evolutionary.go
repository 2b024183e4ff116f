package detect

import (
	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
)

// These detectors trade the fit to each step against closeness to the step before,
// which their papers call evolutionary clustering.
func init() {
	detector{
		name: "facetnet", source: "Lin, Chi, Zhu, Sundaram and Tseng (2008); docs/detectors.md",
		doc: "Factorises each step into soft communities that stay close to those of the step before, " +
			"and gives each node its strongest one.",
		params: []lang.Param{{
			Name: "alpha", Default: 0.8, Doc: "The weight of the present step; 1 is no smoothing.",
			Type: lang.NumberWhere("a number above 0 and at most 1", func(x float64) bool { return x > 0 && x <= 1 }),
		}, {
			Name: "communities", Type: lang.IntFrom(0), Default: 0, KeywordOnly: true,
			Doc: "The number of communities; 0 chooses it at each step by soft modularity.",
		}},
		without: []string{"resolution", "threshold", "objective"},
		online:  true, kinds: graph.Plain,
		grid: []gridAxis{{"alpha", []any{0.1, 0.3, 0.5, 0.8, 0.9, 1.0}}},
		run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
			return dynamic.FacetNet(c.Context(), g, c.Float("alpha"), c.Int("communities"), o)
		},
	}.declare()
	detector{
		name: "estrangement", source: "Kawadia and Sreenivasan (2012); docs/detectors.md",
		doc: "Maximises each step's modularity, with a limit on the lasting edges that may pass " +
			"from inside a community to between two.",
		params: []lang.Param{{
			Name: "delta", Type: lang.Share, Default: 0.05,
			Doc: "The limit, as a share of the step's weight; lower is smoother.",
		}, {
			Name: "runs", Type: lang.IntFrom(1), Default: 10, KeywordOnly: true,
			Doc: "The Louvain runs for each value of the Lagrange multiplier.",
		}},
		without: []string{"threshold", "objective"},
		online:  true, kinds: graph.Plain,
		grid: []gridAxis{{"delta", []any{0.001, 0.005, 0.01, 0.025, 0.05, 0.1}}},
		run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
			return dynamic.Estrangement(c.Context(), g, c.Float("delta"), c.Int("runs"), o)
		},
	}.declare()
	detector{
		name: "dynmoga", source: "Folino and Pizzuti (2014); docs/detectors.md",
		doc: "A genetic algorithm with two objectives: modularity, and similarity to the previous step's partition.",
		params: []lang.Param{
			{Name: "population", Type: lang.IntFrom(2), Default: 50, Doc: "The individuals in a generation."},
			{Name: "generations", Type: lang.IntFrom(0), Default: 40, Doc: "The generations at each step."},
			{
				Name: "inherit", Type: lang.Bool, Default: true, KeywordOnly: true,
				Doc: "Puts the previous answer into the first generation. The paper starts each step at random.",
			},
			{
				Name: "guided", Type: lang.Bool, Default: true, KeywordOnly: true,
				Doc: "Starts from links whose ends share many neighbours, and not from any links.",
			},
		},
		without: []string{"objective"},
		online:  true, kinds: graph.Plain,
		grid: []gridAxis{{"generations", []any{40, 100}}, {"inherit", []any{true, false}}},
		run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
			search := dynamic.DYNMOGAOptions{
				Population: c.Int("population"), Generations: c.Int("generations"), Inherit: c.Bool("inherit"), Guided: c.Bool("guided"),
			}
			return dynamic.DYNMOGA(c.Context(), g, search, o)
		},
	}.declare()
}
