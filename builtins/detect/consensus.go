package detect

import (
	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// maxConsensusRuns is far more than agreement needs, and stops a slip of the hand.
const maxConsensusRuns = 1000

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "detect.consensus", Source: "after Lancichinetti and Fortunato (2012); docs/detectors.md",
		Doc: "Runs a method with several seeds, and returns the partition on which the runs agree. " +
			"Its confidence(t) is the share of runs that bear out each node's community: " +
			"the doubt of the method, not that of the data.",
		Example: bind.ExampleBenchmark + "found = detect.consensus(graph, detect.no_smoothing, runs=5)\n" +
			"print(found.confidence(0))",
		Params: []lang.Param{bind.GraphParam, bind.DetectorParam, {
			Name: "runs", Type: lang.IntIn(1, maxConsensusRuns), Default: 20, Doc: "How many times the method runs.",
		}, lang.SeedParam},
		Run: func(c *lang.Call) (starlark.Value, error) {
			ctx, method := bind.DetectorArg(c)
			o := dynamic.Options{Seed: c.Seed()}
			return bind.CommunitiesResult(dynamic.Consensus(ctx, bind.GraphArg(c), method, c.Int("runs"), o))
		},
	})
}
