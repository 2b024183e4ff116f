package generate

import (
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/generate/bazzi"
	"github.com/theseus-bench/theseus/core/generate/dsbm"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// blockModelSize declares the first three parameters of both block models.
func blockModelSize(nodes, steps, groups int) []lang.Param {
	return []lang.Param{
		{Name: "n", Type: lang.IntFrom(2), Default: nodes, Doc: "The number of nodes."},
		{Name: "steps", Type: lang.IntFrom(1), Default: steps, Doc: "The number of steps."},
		{Name: "k", Type: lang.IntFrom(1), Default: groups, Doc: "The number of groups."},
	}
}

func init() {
	defaults := dsbm.Defaults()
	bind.Registry.Add(lang.Builtin{
		Name: "generate.dsbm", Source: "Ghasemian, Zhang, Clauset, Moore and Peel (2016)",
		Doc: "Draws a dynamic stochastic block model, whose limit of detectability is known. Nodes change groups one by one, and every step has fresh edges. " +
			"With λ = (1 - epsilon) / (1 + (k - 1) epsilon), the groups can be found if degree × λ² exceeds (1 - eta²) / (1 + eta²).",
		Example: "graph, truth = generate.dsbm(n=200, steps=10, k=4, epsilon=0.2, seed=1)\nprint(graph, truth)",
		Params: slices.Concat(blockModelSize(defaults.Nodes, defaults.Steps, defaults.Groups), []lang.Param{
			{Name: "degree", Type: lang.NumberFrom(0), Default: int(defaults.Degree), Doc: "The mean degree at a step."},
			{Name: "eta", Type: lang.Share, Default: defaults.Eta, Doc: "The probability that a node keeps its label. Otherwise it draws one afresh, perhaps the same."},
			{Name: "epsilon", Type: lang.NumberFrom(0), Default: defaults.Epsilon, Doc: "The probability of an edge between groups over that of one inside. At 1 the edges ignore the groups."},
			lang.SeedParam,
		}),
		Run: func(c *lang.Call) (starlark.Value, error) {
			return bind.BenchmarkResult(dsbm.Generate(c.Context(), dsbm.Options{
				Nodes: c.Int("n"), Steps: c.Int("steps"), Groups: c.Int("k"),
				Degree: c.Float("degree"), Eta: c.Float("eta"), Epsilon: c.Float("epsilon"), Seed: c.Seed(),
			}))
		},
	})
}

func init() {
	defaults := bazzi.Defaults()
	bind.Registry.Add(lang.Builtin{
		Name: "generate.bazzi", Source: "Bazzi, Jeub, Arenas, Howison and Porter (2020)",
		Doc:     "Draws Bazzi's temporal benchmark. Labels are copied from step to step, and each step has fresh edges and fresh degrees that follow a power law.",
		Example: "graph, truth = generate.bazzi(steps=20, seed=1)\nprint(graph, truth)",
		Params: slices.Concat(blockModelSize(defaults.Nodes, defaults.Steps, defaults.Groups), []lang.Param{
			{
				Name: "p", Type: lang.OneOrListOf[float64]("a number from 0 to 1, or a list of them", lang.Share), Default: defaults.Keep[0],
				Doc: "The probability that a node keeps its label. A list has one for each step after the first, so that a low one plants a change point.",
			},
			{Name: "mu", Type: lang.Share, Default: defaults.Mu, Doc: "The share of the edges that ignore the groups. Some of those fall inside a group by chance."},
		}, bind.KeywordOnly(
			lang.Param{Name: "theta", Type: lang.NumberIn(0.001, 1e6), Default: int(defaults.Theta), Doc: "The concentration of the Dirichlet law of the labels; lower values make sizes more unequal."},
			lang.Param{Name: "min_degree", Type: lang.Positive, Default: int(defaults.MinDegree), Doc: "The lowest expected degree."},
			lang.Param{Name: "max_degree", Type: lang.Positive, Doc: "The highest expected degree; by default 30, or n - 1 if that is less."},
			lang.Param{Name: "exponent", Type: lang.NumberIn(0, 10), Default: int(defaults.Exponent), Doc: "The density of degrees falls as the degree to the power of -exponent."},
			lang.SeedParam,
		)),
		Run: func(c *lang.Call) (starlark.Value, error) {
			maxDegree := min(defaults.MaxDegree, float64(c.Int("n")-1))
			if c.Has("max_degree") {
				maxDegree = c.Float("max_degree")
			}
			return bind.BenchmarkResult(bazzi.Generate(c.Context(), bazzi.Options{
				Nodes: c.Int("n"), Steps: c.Int("steps"), Groups: c.Int("k"), Keep: lang.Arg[[]float64](c, "p"), Mu: c.Float("mu"),
				Theta: c.Float("theta"), MinDegree: c.Float("min_degree"), MaxDegree: maxDegree, Exponent: c.Float("exponent"), Seed: c.Seed(),
			}))
		},
	})
}
