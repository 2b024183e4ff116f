package generate

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/generate/mosaic"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	defaults := mosaic.Defaults()
	bind.Registry.Add(lang.Builtin{
		Name: "generate.mosaic", Source: "Asgari, Cazabet and Borgnat (2023)",
		Doc: "Draws a link stream whose communities, or mosaics, each have fixed nodes and an interval of time, and cuts it into steps. " +
			"A weight counts a pair's links in the step. Nodes in no mosaic are unknown. The defaults are ours.",
		Example: "graph, truth = generate.mosaic(seed=1)\nprint(graph, truth)",
		Params: []lang.Param{
			{Name: "n", Type: lang.IntFrom(2), Default: defaults.Nodes, Doc: "The number of nodes."},
			{Name: "duration", Type: lang.NumberFrom(0), Default: defaults.Duration, Doc: "The length of the stream."},
			{Name: "window", Type: lang.NumberFrom(0), Default: defaults.Window, Doc: "The time that one step covers."},
			{Name: "scenario", Type: lang.OneOf("random", "snapshots"), Default: "random",
				Doc: "Random cuts the rectangle of nodes and time again and again. Snapshots draws all communities afresh at equal intervals."},
			{Name: "cuts", Type: lang.IntFrom(1), Default: defaults.Cuts, Doc: "How often a mosaic is cut in four, or the number of intervals."},
			{Name: "alpha", Type: lang.NumberIn(0.5, 1), Default: defaults.Alpha, Doc: "In a mosaic of n nodes the mean degree is (n - 1) to this power."},
			{Name: "beta", Type: lang.Share, Default: defaults.Beta, Doc: "The density between two mosaics, as a share of what their union would have."},
			{Name: "rate_in", Type: lang.NumberFrom(0), Default: defaults.RateIn, Doc: "The links in a unit of time of an edge inside a mosaic."},
			{Name: "rate_out", Type: lang.NumberFrom(0), Default: defaults.RateOut, Doc: "The same between mosaics. Every edge has at least one link."},
			{Name: "empty", Type: lang.Share, Default: defaults.Empty, Doc: "The probability that a mosaic is deleted."},
			{Name: "noise", Type: lang.Share, Default: defaults.Noise, Doc: "The probability that a link moves to a random pair and time."},
			lang.SeedParam,
		},
		Run: func(c *lang.Call) (starlark.Value, error) {
			return bind.BenchmarkResult(mosaic.Generate(c.Context(), mosaic.Options{
				Nodes: c.Int("n"), Duration: c.Float("duration"), Window: c.Float("window"),
				Snapshots: c.Text("scenario") == "snapshots", Cuts: c.Int("cuts"), Alpha: c.Float("alpha"), Beta: c.Float("beta"),
				RateIn: c.Float("rate_in"), RateOut: c.Float("rate_out"), Empty: c.Float("empty"), Noise: c.Float("noise"), Seed: c.Seed(),
			}))
		},
	})
}
