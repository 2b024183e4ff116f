package builtins

import (
	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// maxConsensusRuns is far more than agreement needs, and stops a slip of the hand.
const maxConsensusRuns = 1000

func init() {
	registry.Add(lang.Builtin{
		Name: "detect.consensus", Source: "after Lancichinetti and Fortunato (2012); docs/detectors.md",
		Doc: "Runs a method with several seeds, and returns the partition on which the runs agree. " +
			"Its confidence(t) is the share of runs that bear out each node's community: " +
			"the doubt of the method, not that of the data.",
		Example: exampleBenchmark + "found = detect.consensus(graph, detect.no_smoothing, runs=5)\n" +
			"print(found.confidence(0))",
		Params: []lang.Param{graphParam, detectorParam, {
			Name: "runs", Type: lang.IntIn(1, maxConsensusRuns), Default: 20, Doc: "How many times the method runs.",
		}, lang.SeedParam},
		Run: func(c *lang.Call) (starlark.Value, error) {
			ctx, method := detectorArg(c)
			o := dynamic.Options{Seed: c.Seed()}
			return communitiesResult(dynamic.Consensus(ctx, graphArg(c), method, c.Int("runs"), o))
		},
	})
}
