package builtins

import (
	"slices"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

var (
	resolutionParam = lang.Param{Name: "resolution", Type: lang.Positive, Default: 1, KeywordOnly: true, Doc: "The resolution of modularity; higher values give smaller communities."}
	thresholdParam  = lang.Param{Name: "threshold", Type: lang.Share, Default: 0.3, KeywordOnly: true, Doc: "The Jaccard similarity that two communities must exceed to be matched."}
)

// A detector declares a dynamic method that takes dynamic.Options.
type detector struct {
	name, alias, doc, source string
	params                   []lang.Param // after graph
	unmatched                bool         // its labels do not come from matching
	run                      func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error)
}

func (d detector) declare() {
	b := lang.Builtin{
		Name: "detect." + d.name, Doc: d.doc, Source: d.source,
		Params:  slices.Concat([]lang.Param{graphParam}, d.params, []lang.Param{resolutionParam, thresholdParam, lang.SeedParam}),
		Example: "graph, truth = generate.random_scenario(mu=0.2, steps=50)\nfound = detect." + d.name + "(graph)\nprint(found, score.lami(truth, found))",
		Run: func(c *lang.Call) (starlark.Value, error) {
			o := dynamic.Options{Resolution: c.Float("resolution"), Seed: c.Seed()}
			if !d.unmatched {
				o.Threshold = c.Float("threshold")
			}
			return communitiesResult(d.run(c, graphArg(c), o))
		},
	}
	if d.unmatched {
		b.Params = slices.DeleteFunc(b.Params, func(p lang.Param) bool { return p.Name == "threshold" })
	}
	if d.alias != "" {
		b.Aliases = []string{"detect." + d.alias}
	}
	registry.Add(b)
}

func init() {
	registry.Describe("detect", "Detectors. The dynamic ones take a Graph and return Communities with persistent labels that cover every present node; overlapping methods may leave some out.")
	positionalThreshold := thresholdParam
	positionalThreshold.KeywordOnly = false
	registry.Add(lang.Builtin{
		Name: "detect.match", Source: cazabet2020 + ", section 4.1.1",
		Doc:     "Gives persistent labels to any step communities. A community inherits the label of one at the step before if each is the other's most similar.",
		Example: "steps = Communities([[[1, 2, 3], [4, 5]], [[4, 5, 6], [1, 2]]])\nprint(list(detect.match(steps)))",
		Params:  []lang.Param{{Name: "communities", Type: communitiesType, Doc: "The communities of each step, under any labels."}, positionalThreshold},
		Run: func(c *lang.Call) (starlark.Value, error) {
			return communitiesResult(dynamic.Match(c.Context(), communitiesArg(c, "communities"), c.Float("threshold")))
		},
	})
	for _, d := range detectors {
		d.declare()
	}
}

var detectors = []detector{{
	name: "no_smoothing", alias: "gma", source: cazabet2020 + ", section 4.1; independent GMA in " + paoletti2023,
	doc:    "Runs a static method on each step alone, then matches the results.",
	params: []lang.Param{staticParam("louvain")},
	run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		ctx, static := staticArg(c, o.Resolution)
		return dynamic.NoSmoothing(ctx, g, static, o)
	},
}}
