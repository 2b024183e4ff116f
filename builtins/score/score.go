// Package score declares the score module, and evaluate.
package score

import (
	"context"
	"errors"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/eval/score"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func declareScore(name, doc, arguments string, run func(*lang.Call) (starlark.Value, error), params ...lang.Param) {
	bind.AddScores(lang.Builtin{
		Name: "score." + name, Doc: doc, Source: bind.Cazabet2020 + ", section 4.3.1", Params: params, Run: run,
		Example: bind.ExampleDetection + "print(score." + name + "(" + arguments + "))",
	})
}

func init() {
	bind.Registry.Describe("score", "Measures of communities. Only nodes with a true label at a step are scored, and one that found lacks counts as alone, unless present=True. "+
		"Identical partitions score 1, whatever their shape. A score with nothing to average is nan. A score for partitions refuses overlap. "+
		"Arguments that share no node are an error, and a note tells when less than half is scored.")
	bind.AddScores(lang.Builtin{
		Name: "evaluate", Source: bind.Cazabet2020 + ", section 4.3.1", Example: bind.ExampleDetection + "print(evaluate(graph, truth, found))",
		Doc: "Returns a dict of the eight scores q, ami, ari, sm_p, sm_n, sm_l, lami and lari. " +
			"If truth or found overlaps, the scores are onmi, sm_p_onmi and lonmi instead. " +
			"Higher is better for all; the module score defines each.",
		Params: []lang.Param{bind.GraphParam, {Name: "truth", Doc: "The planted communities. With None, only the scores that need none are given.", Type: lang.Type{
			Name: "Communities or None", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
				if v == starlark.None {
					return nil, nil
				}
				return bind.CommunitiesType.Convert(c, v)
			},
		}}, bind.FoundParam, {
			Name: "overlap", Type: lang.Bool, Default: false, KeywordOnly: true,
			Doc: "Gives the scores for overlap even to partitions, so that they can be compared with results that overlap.",
		}},
		Run: evaluate,
	})
	declareScore("modularity", "Returns the mean modularity over steps, weighted by their nodes. Steps without edges are skipped, except by cpm.", "graph, found",
		func(c *lang.Call) (starlark.Value, error) {
			quality := score.Modularity
			if c.Text("objective") == "cpm" {
				quality = score.CPM
			}
			series, err := quality(c.Context(), bind.GraphArg(c), bind.CommunitiesArg(c, "found"), c.Float("resolution"))
			return bind.SeriesResult(c, series, err)
		}, bind.GraphParam, bind.FoundParam, bind.ResolutionParam, bind.PerStepParam, bind.ObjectiveParam)
	bind.AddScores(lang.Builtin{
		Name: "score.multislice_modularity", Source: "Mucha et al. (2010)", Example: bind.ExampleDetection + "print(score.multislice_modularity(graph, found, omega=0.5))",
		Doc:    "Returns the modularity of all steps together, with a null model for each and every node tied to itself at the next step. detect.transversal maximises it.",
		Params: []lang.Param{bind.GraphParam, bind.FoundParam, bind.OmegaParam, bind.ResolutionParam, bind.ObjectiveParam, bind.AcrossGapsParam},
		Run: func(c *lang.Call) (starlark.Value, error) {
			q, err := score.Multislice(c.Context(), bind.GraphArg(c), bind.CommunitiesArg(c, "found"), score.MultisliceOptions{
				Omega: c.Float("omega"), Resolution: c.Float("resolution"),
				CPM: c.Text("objective") == "cpm", AcrossGaps: c.Bool("across_gaps"),
			})
			return starlark.Float(q), err
		},
	})
	declareComparisons()
	declareSmoothness()
}

func declareComparisons() {
	type both = *community.Communities
	perStep := func(name, measure string, compare func(context.Context, both, both) (score.Series, error)) {
		declareScore(name, "Returns the mean over steps of the "+measure+", weighted by the nodes scored.", "truth, found", func(c *lang.Call) (starlark.Value, error) {
			series, err := compare(c.Context(), bind.CommunitiesArg(c, "truth"), bind.CommunitiesArg(c, "found"))
			return bind.SeriesResult(c, series, err)
		}, bind.TruthParam, bind.FoundParam, bind.PerStepParam)
	}
	perStep("ami", "adjusted mutual information (arithmetic mean)", score.AMI)
	perStep("ari", "adjusted Rand index", score.ARI)
	perStep("nmi", "normalised mutual information (arithmetic mean)", score.NMI)
	longitudinal := func(name, measure string, compare func(context.Context, both, both) (float64, error)) {
		declareScore(name, "Returns the "+measure+" over all (node, step) pairs, so labels must persist as the true ones do.", "truth, found", func(c *lang.Call) (starlark.Value, error) {
			value, err := compare(c.Context(), bind.CommunitiesArg(c, "truth"), bind.CommunitiesArg(c, "found"))
			return starlark.Float(value), err
		}, bind.TruthParam, bind.FoundParam)
	}
	longitudinal("lami", "adjusted mutual information", score.LAMI)
	longitudinal("lari", "adjusted Rand index", score.LARI)
}

func declareSmoothness() {
	declareScore("sm_p", "Returns the smoothness of partitions. It is the mean NMI of successive steps on their common nodes, weighted by the mean of their node counts.", "found",
		func(c *lang.Call) (starlark.Value, error) {
			smoothness := score.PartitionSmoothness
			if c.Text("measure") == "onmi" {
				smoothness = score.OverlapSmoothness
			}
			series, err := smoothness(c.Context(), bind.CommunitiesArg(c, "found"))
			return bind.SeriesResult(c, series, err)
		}, bind.FoundParam, lang.Param{Name: "measure", Type: lang.OneOf("nmi", "onmi"), Default: "nmi", Doc: "onmi is tnetwork's choice, the overlapping NMI of Lancichinetti, Fortunato and Kertész."}, bind.PerStepParam)
	declareScore("node_changes", "Returns how many times a node's label differs from the last one it had.", "found", func(c *lang.Call) (starlark.Value, error) {
		changes, err := score.NodeChanges(c.Context(), bind.CommunitiesArg(c, "found"))
		return starlark.MakeInt(changes), err
	}, bind.FoundParam)
	declareScore("sm_n", "Returns the smoothness of nodes, 1 / node_changes. It is infinite if nothing changes.", "found", func(c *lang.Call) (starlark.Value, error) {
		changes, err := score.NodeChanges(c.Context(), bind.CommunitiesArg(c, "found"))
		return 1 / starlark.Float(changes), err
	}, bind.FoundParam)
	declareScore("label_entropy", "Returns the mean over nodes of the entropy, in nats, of a node's labels over the steps where it has one.", "found", func(c *lang.Call) (starlark.Value, error) {
		entropy, err := score.LabelEntropy(c.Context(), bind.CommunitiesArg(c, "found"))
		return starlark.Float(entropy), err
	}, bind.FoundParam)
	declareScore("sm_l", "Returns the smoothness of labels, 1 / label_entropy. It is infinite if every node keeps one label.", "found", func(c *lang.Call) (starlark.Value, error) {
		entropy, err := score.LabelEntropy(c.Context(), bind.CommunitiesArg(c, "found"))
		return 1 / starlark.Float(entropy), err
	}, bind.FoundParam)
}

func evaluate(c *lang.Call) (starlark.Value, error) {
	if c.Bool("overlap") {
		return evaluateOverlap(c)
	}
	s, err := score.Evaluate(c.Context(), bind.GraphArg(c), bind.CommunitiesArg(c, "truth"), bind.CommunitiesArg(c, "found"))
	if errors.Is(err, score.ErrOverlap) {
		return evaluateOverlap(c)
	}
	if err != nil {
		return nil, err
	}
	return scoreDict(c, []namedScore{
		{"q", s.Q, false}, {"ami", s.AMI, true}, {"ari", s.ARI, true},
		{"sm_p", s.SMP, false}, {"sm_n", s.SMN, false}, {"sm_l", s.SML, false},
		{"lami", s.LAMI, true}, {"lari", s.LARI, true},
	}), nil
}

type namedScore struct {
	name       starlark.String
	value      float64
	needsTruth bool
}

// scoreDict leaves out the scores that need a truth if the call has none.
func scoreDict(c *lang.Call, scores []namedScore) *starlark.Dict {
	dict := starlark.NewDict(len(scores))
	for _, entry := range scores {
		if c.Has("truth") || !entry.needsTruth {
			_ = dict.SetKey(entry.name, starlark.Float(entry.value)) // a string is hashable
		}
	}
	return dict
}
