// Package detect declares the detect module.
package detect

import (
	"slices"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func summedStaticParam() lang.Param {
	param := staticParam("leiden")
	param.Doc = "The method for the summed graph."
	return param
}

// wantsCPM reads ObjectiveParam.
func wantsCPM(c *lang.Call) bool {
	cpm := c.Text("objective") == "cpm"
	if cpm && c.Float("resolution") == 1 {
		c.Note(`with objective="cpm" the resolution is a density: at 1, no community gains unless weights exceed 1`)
	}
	return cpm
}

// A detector declares a dynamic method that takes dynamic.Options.
type detector struct {
	name, alias, doc, source string
	params                   []lang.Param // after graph
	lastParams               []lang.Param // after the common parameters
	without                  []string     // the common parameters that it does not take
	// The catalogue tells what it gives and takes, and on which grid it is fairly tuned.
	overlap bool       // whether a node may be in several communities
	online  bool       // whether each step's answer uses only the steps up to it
	kinds   graph.Kind // what it takes besides plain graphs
	grid    []gridAxis
	run     func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error)
}

func (d detector) takes(param string) bool { return !slices.Contains(d.without, param) }

// example scores the detector on a benchmark that suits it, since score.lami refuses overlap.
func (d detector) example() string {
	benchmark, score := bind.ExampleBenchmark, "lami"
	if d.overlap {
		benchmark, score = bind.ExampleOverlap, "onmi"
	}
	return benchmark + "found = detect." + d.name + "(graph)\nprint(found, score." + score + "(truth, found))"
}

func (d detector) declare() {
	common := []lang.Param{bind.ResolutionParam, bind.ThresholdParam, bind.ReseedParam, lang.SeedParam, bind.ObjectiveParam}
	catalogue = append(catalogue, d)
	b := lang.Builtin{
		Name: "detect." + d.name, Doc: d.doc, Source: d.source,
		Params:  slices.Concat([]lang.Param{bind.GraphParam}, d.params, common, d.lastParams),
		Example: d.example(),
		Run: func(c *lang.Call) (starlark.Value, error) {
			o := dynamic.Defaults()
			o.Seed = c.Seed()
			if d.takes("resolution") {
				o.Resolution = c.Float("resolution")
			}
			if d.takes("threshold") {
				o.Threshold = c.Float("threshold")
			}
			o.CPM = d.takes("objective") && wantsCPM(c)
			o.Reseed = d.takes("reseed") && c.Bool("reseed")
			return bind.CommunitiesResult(d.run(c, bind.GraphArg(c), o))
		},
	}
	b.Params = slices.DeleteFunc(b.Params, func(p lang.Param) bool { return !d.takes(p.Name) })
	if d.alias != "" {
		b.Aliases = []string{"detect." + d.alias}
	}
	bind.Registry.Add(b)
}

func init() {
	bind.Registry.Describe("detect", "Detectors. The dynamic ones take a Graph and return Communities with persistent labels that cover every present node; overlapping methods may leave some out.")
	positionalThreshold := bind.ThresholdParam
	positionalThreshold.KeywordOnly = false
	bind.Registry.Add(lang.Builtin{
		Name: "detect.match", Source: bind.Cazabet2020 + ", section 4.1.1",
		Doc:     "Gives persistent labels to any step communities. A community inherits the label of one at the step before if each is the other's most similar.",
		Example: "steps = Communities([[[1, 2, 3], [4, 5]], [[4, 5, 6], [1, 2]]])\nprint(list(detect.match(steps)))",
		Params:  []lang.Param{{Name: "communities", Type: bind.StepCommunitiesType, Doc: "The communities of each step, under any labels."}, positionalThreshold},
		Run: func(c *lang.Call) (starlark.Value, error) {
			return bind.CommunitiesResult(dynamic.Match(c.Context(), bind.CommunitiesArg(c, "communities"), c.Float("threshold")))
		},
	})
	for _, d := range detectors {
		d.declare()
	}
}

// untuned is the common parameters that a detector with nothing to tune does not take.
var untuned = []string{"resolution", "threshold", "reseed", "objective"}

var detectors = []detector{{
	name: "bayes", source: "after Ghasemian et al. (2016); docs/auto.md", without: untuned,
	doc: "Fits a dynamic block model by belief propagation. It learns the number of groups, their density and how long labels last, " +
		"and gives each label a confidence. It finds groups too faint to see in any one step.",
	run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		return dynamic.Bayes(c.Context(), g, o)
	},
}, {
	name: "no_smoothing", alias: "gma", source: bind.Cazabet2020 + ", section 4.1; independent GMA in " + bind.Paoletti2023,
	doc:    "Runs a static method on each step alone, then matches the results.",
	params: []lang.Param{staticParam("louvain")},
	online: true, kinds: everyKind, grid: resolutionGrid,
	run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		ctx, static := staticArg(c, o.Resolution)
		return dynamic.NoSmoothing(ctx, g, static, o)
	},
}, {
	name: "implicit_global", alias: "sgma", source: bind.Cazabet2020 + ", section 4.1; sGMA in " + bind.Paoletti2023 + ", section 3.2",
	doc:    "Starts Louvain at each step from the previous partition. It is fast and smooth, but misses splits.",
	online: true, kinds: everyKind, grid: resolutionGrid,
	run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		return dynamic.ImplicitGlobal(c.Context(), g, o)
	},
}, {
	name: "dynamo", source: "Zhuang, Chang and Li (2021); " + bind.Cazabet2020 + ", section 4.1",
	without: []string{"objective"},
	doc:     "Dissolves the communities that the step's edge changes touch, then runs Louvain from what is left.",
	params: []lang.Param{{
		Name: "rule", Type: lang.OneOf("exact", "authors"), Default: "exact", KeywordOnly: true,
		Doc: "When a new edge dissolves the two communities that it links: if uniting them would raise modularity, or more readily, as in the authors' program.",
	}},
	online: true, grid: resolutionGrid,
	run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		return dynamic.DynaMo(c.Context(), g, c.Text("rule") == "authors", o)
	},
}, {
	name: "smoothed_graph", source: bind.Cazabet2020 + ", section 4.1",
	doc:    "Runs Louvain on alpha A + (1 - alpha) C, where C links the pairs that were together at the previous step.",
	params: []lang.Param{{Name: "alpha", Type: lang.Share, Default: 0.9, Doc: "The weight of the present step; 1 is no smoothing."}},
	online: true, grid: []gridAxis{{"alpha", []any{0.5, 0.7, 0.8, 0.9}}, shortResolutionAxis},
	run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		return dynamic.SmoothedGraph(c.Context(), g, c.Float("alpha"), o)
	},
}, {
	name: "transversal", alias: "multislice", source: "Mucha et al. (2010); " + bind.Cazabet2020 + ", section 4.1", without: []string{"threshold", "reseed"},
	doc:    "Maximises multislice modularity over all steps at once. Its labels come from that, not from matching.",
	params: []lang.Param{bind.OmegaParam}, lastParams: []lang.Param{bind.AcrossGapsParam},
	kinds: everyKind, grid: []gridAxis{{"omega", []any{0.5, 2.0, 4.0, 8.0}}, {"across_gaps", []any{false, true}}},
	run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		o.AcrossGaps = c.Bool("across_gaps")
		return dynamic.Transversal(c.Context(), g, c.Float("omega"), o)
	},
}, {
	name: "static", source: "Theseus; docs/detectors.md", without: []string{"threshold", "reseed"},
	doc: "Ignores time: partitions the sum of all steps once, and gives each node that label whenever it is present. " +
		"It is the baseline that a dynamic method has to beat.",
	params: []lang.Param{summedStaticParam()},
	kinds:  everyKind, grid: resolutionGrid,
	run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		ctx, static := staticArg(c, o.Resolution)
		return dynamic.Summed(ctx, g, static, o)
	},
}, {
	name: "label_smoothing", source: bind.Cazabet2020 + ", section 4.1",
	doc:    "Runs a static method on each step, then labels the results by Louvain on the graph of their similarities across all steps. It recognises a community that returns.",
	params: []lang.Param{staticParam("louvain")},
	kinds:  everyKind, grid: resolutionGrid,
	run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		ctx, static := staticArg(c, o.Resolution)
		return dynamic.LabelSmoothing(ctx, g, static, o)
	},
}, {
	name: "alpha_gma", source: bind.Paoletti2023 + ", section 3.1",
	doc:    "Runs Louvain on a graph whose weights remember the past. A vanished edge fades, and is dropped at a millionth of its weight.",
	params: []lang.Param{{Name: "alpha", Type: lang.Share, Default: 0.8, Doc: "The weight of the past; 0 is no memory."}},
	online: true, kinds: everyKind, grid: []gridAxis{{"alpha", []any{0.5, 0.8, 0.9, 0.95}}, shortResolutionAxis},
	run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		return dynamic.AlphaGMA(c.Context(), g, c.Float("alpha"), o)
	},
}, {
	name: "negma", source: bind.Paoletti2023 + ", section 3.3", without: []string{"objective"},
	doc:    "Starts Louvain from the previous partition, after new nodes have joined their neighbours and weakened communities have been broken up.",
	params: []lang.Param{{Name: "theta", Type: lang.Number, Default: 0, Doc: "A community is broken up if its term of modularity has changed by less than this."}},
	online: true, grid: []gridAxis{{"theta", []any{-0.05, -0.01, 0.0, 0.01}}, shortResolutionAxis},
	run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		return dynamic.NeGMA(c.Context(), g, c.Float("theta"), o)
	},
}, {
	name: "persistent", source: "Theseus; docs/persistent.md", without: untuned,
	doc: "Fits a planted partition, with one density a community, to all steps together. Communities change only on lasting evidence, and one that returns gets its label back. It has nothing to tune.",
	run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		return dynamic.Persistent(c.Context(), g, o)
	},
}}
