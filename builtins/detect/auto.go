package detect

import (
	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

const autoSource = "Theseus; docs/auto.md"

func startParam(doc string) lang.Param {
	return lang.Param{Name: "start", Type: bind.CommunitiesType, Default: lang.None, Doc: doc}
}

func startArg(c *lang.Call) *community.Communities {
	if !c.Has("start") {
		return nil
	}
	return bind.CommunitiesArg(c, "start")
}

// noteNoGroups says why a result is one community.
func noteNoGroups(c *lang.Call, found *community.Communities) {
	switch found.Fact("shape") {
	case "none":
		bind.Noter(c)("no groups predict this graph's hidden edges better than activity alone does, so all nodes are one community")
	case "roles":
		bind.Noter(c)("the nodes meet across two or more roles, and not inside groups, so all are one community; detect.roles finds the roles")
	}
}

func init() {
	detector{
		name: "auto", source: autoSource, without: untuned,
		doc: "The detector to try first. It has nothing to tune. It tests whether groups predict pairs and times that are hidden from them, " +
			"and then finds their history. found.about gives the evidence (strong, faint or none), the contrast (how many times as often " +
			"a pair meets inside) and the shape (groups, passing, gradient, roles or none). With no evidence, all nodes are one community.",
		lastParams: bind.KeywordOnly(lang.Param{
			Name: "quiet", Type: lang.Bool, Default: false,
			Doc: "Leaves out the note that there is no evidence, as for a null model, where none is expected.",
		}),
		kinds: everyKind,
		run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
			found, err := dynamic.Auto(c.Context(), g, o)
			if err == nil && !c.Bool("quiet") {
				noteNoGroups(c, found)
			}
			return found, err
		},
	}.declare()

	detector{
		name: "story", source: autoSource, without: untuned,
		doc: "Finds the history with the shortest description, in which a merge, a split or a return is one event however many nodes it moves. " +
			"Unlike detect.auto, it does not first test whether there are groups.",
		params: []lang.Param{startParam("A partition to start from. The result is then never longer by score.description_length.")},
		kinds:  graph.Directed,
		run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
			return dynamic.Story(c.Context(), g, startArg(c), o)
		},
	}.declare()

	bind.Registry.Add(lang.Builtin{
		Name: "detect.levels", Source: autoSource,
		Doc: "Returns a list of nested Communities, the coarsest first. A level is added only on strong evidence " +
			"of groups inside the groups, or of groups of groups, so flat data gives one.",
		Example: bind.ExampleBenchmark + "print(detect.levels(graph))",
		Params:  []lang.Param{bind.GraphParam, startParam("One of the levels; by default the answer of detect.auto."), lang.SeedParam},
		Run: func(c *lang.Call) (starlark.Value, error) {
			levels, err := dynamic.Levels(c.Context(), bind.GraphArg(c), startArg(c), dynamic.Options{Seed: c.Seed()})
			if err != nil {
				return nil, err
			}
			return bind.ListOf(levels, func(level *community.Communities) starlark.Value { return bind.NewCommunities(level) }), nil
		},
	}, lang.Builtin{
		Name: "detect.roles", Source: autoSource,
		Doc: "Finds sets of nodes that meet mostly across, such as buyers and sellers, or a core and its periphery. " +
			"A node has one role at all steps. With no evidence of roles, all nodes are one community. The result does not depend on the seed.",
		Example: "graph = Graph([[(u, v) for u in range(12) for v in range(12, 24)]] * 4)\nprint(detect.roles(graph)[0])",
		Params:  []lang.Param{bind.GraphParam, lang.SeedParam},
		Run: func(c *lang.Call) (starlark.Value, error) {
			return bind.CommunitiesResult(dynamic.Roles(c.Context(), bind.GraphArg(c)))
		},
	})
}
