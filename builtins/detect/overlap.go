package detect

import (
	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
)

func init() {
	detector{
		name: "cliques", source: "Palla, Barabási and Vicsek (2007); docs/detectors.md", without: untuned,
		doc: "Rolling clique percolation. A community is a chain of cliques of k nodes, each sharing all but one with the next. " +
			"It ignores weights. A node may be in several communities, or in none.",
		params: []lang.Param{{
			Name: "k", Type: lang.IntFrom(2), Default: 3,
			Doc: "The size of the cliques; a denser graph needs a higher one. " +
				"Unless it is 3, a step or two successive steps with over a million maximal cliques are refused.",
		}},
		overlap: true, online: true, kinds: graph.Plain,
		grid: []gridAxis{{"k", []any{3, 4, 5, 6}}},
		run: func(c *lang.Call, g *graph.Graph, _ dynamic.Options) (*community.Communities, error) {
			return dynamic.Cliques(c.Context(), g, c.Int("k"))
		},
	}.declare()
	detector{
		name: "tiles", source: "Rossetti, Pappalardo, Pedreschi and Giannotti (2017); docs/detectors.md", without: untuned,
		doc: "Follows the graph edge by edge: new triangles spread communities or found them, and a member left in no triangle leaves. " +
			"It ignores weights. A node may be in many nested communities, or in none.",
		overlap: true, online: true, kinds: graph.Plain,
		run: func(c *lang.Call, g *graph.Graph, _ dynamic.Options) (*community.Communities, error) {
			return dynamic.Tiles(c.Context(), g)
		},
	}.declare()
}
