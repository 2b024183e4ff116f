package stats

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/compare"
	"github.com/theseus-bench/theseus/eval/stats"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// scoresType gives a []float64. Unlike a sample it refuses None, since leaving an
// item out would pair the wrong scores.
var scoresType = lang.ListOf[float64]("a list of numbers", lang.Type{
	Name: "a number",
	Convert: func(_ *lang.Call, v starlark.Value) (any, error) {
		x, ok := starlark.AsFloat(v)
		if !ok {
			return nil, lang.ErrType
		}
		return x, nil
	},
})

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "stats.wilcoxon", Source: "Wilcoxon (1945), as in SciPy 1.15",
		Doc: "Tests whether one of two methods tends to score higher on the same benchmarks. " +
			"Returns a dict with the signed-rank statistic and the two-sided p. Equal pairs are left out.",
		Example: "print(stats.wilcoxon([0.9, 0.8, 0.7, 0.9, 0.6, 0.8], [0.7, 0.7, 0.4, 0.5, 0.1, 0.2]))",
		Params: []lang.Param{
			{Name: "xs", Type: scoresType, Doc: "One method's score on each benchmark."},
			{Name: "ys", Type: scoresType, Doc: "The other's, in the same order."},
		},
		Run: func(c *lang.Call) (starlark.Value, error) {
			test, err := stats.Wilcoxon(lang.Arg[[]float64](c, "xs"), lang.Arg[[]float64](c, "ys"))
			return dictOfTest(test), err
		},
	}, lang.Builtin{
		Name: "stats.friedman", Source: "Friedman (1937), as in SciPy",
		Doc: "Tests whether any of several methods tends to rank above the others. " +
			"Returns a dict with the chi-squared statistic, corrected for ties, and p.",
		Example: "print(stats.friedman([[0.9, 0.8, 0.5], [0.7, 0.6, 0.4], [0.8, 0.9, 0.3], [0.9, 0.5, 0.4]]))",
		Params: []lang.Param{{
			Name: "rows", Type: lang.ListOf[[]float64]("a list of lists of numbers", scoresType),
			Doc: "For each benchmark, a list with every method's score.",
		}},
		Run: func(c *lang.Call) (starlark.Value, error) {
			test, err := stats.Friedman(lang.Arg[[][]float64](c, "rows"))
			return dictOfTest(test), err
		},
	}, lang.Builtin{
		Name: "stats.ranks", Source: "Demšar (2006); Benavoli, Corani and Mangili (2016)",
		Doc: "Ranks the methods on each benchmark, after averaging the repeats. A method ranks last where a run " +
			"failed or it has no score. Returns a dict: ranks, a Table of mean ranks, best first; pairs, a Table of " +
			"Wilcoxon's tests with Holm's correction; groups, the lists of neighbours in rank that cannot be told " +
			"apart; Friedman's statistic and p; and n, the number of benchmarks.",
		Example: bind.ExampleResultsTable + `ranking = stats.ranks(t, "ami")` + "\n" +
			`print(ranking["ranks"], ranking["pairs"], sep="\n")`,
		Params: append(RankParams(), lang.Param{
			Name: "control", Type: lang.Text, Default: lang.None, KeywordOnly: true,
			Doc: "Tests only this method against each of the others, so that Holm's correction counts the rivals and not all pairs. " +
				"Then groups has the methods that cannot be told from it.",
		}),
		Run: statsRanks,
	})
}

func dictOfTest(test stats.Test) *starlark.Dict {
	return bind.DictOfRow(table.Row{{Name: "statistic", Value: test.Statistic}, {Name: "p", Value: test.P}})
}

func statsRanks(c *lang.Call) (starlark.Value, error) {
	ranking, err := rankingAgainst(c, c.Text("control"))
	if err != nil {
		return nil, err
	}
	ranks, err := bind.TableResult(rankTable(ranking))
	if err != nil {
		return nil, err
	}
	pairs, err := bind.TableResult(pairTable(ranking))
	if err != nil {
		return nil, err
	}
	groups := bind.ListOf(ranking.Runs, func(run []int) starlark.Value {
		return bind.ListOf(run, func(method int) starlark.Value { return starlark.String(ranking.Methods[method]) })
	})
	// SetKey cannot fail on a new dict with strings for keys.
	result := dictOfTest(ranking.Friedman)
	_ = result.SetKey(starlark.String("n"), starlark.MakeInt(len(ranking.Benchmarks)))
	_ = result.SetKey(starlark.String("groups"), groups)
	_ = result.SetKey(starlark.String("ranks"), ranks)
	_ = result.SetKey(starlark.String("pairs"), pairs)
	return result, nil
}

func rankTable(ranking *compare.Ranking) (*table.Table, error) {
	var rows []table.Row
	for _, method := range ranking.Order {
		rows = append(rows, table.Row{
			{Name: "method", Value: ranking.Methods[method]},
			{Name: "rank", Value: ranking.MeanRanks[method]},
			{Name: "failed", Value: ranking.Failures[method]},
		})
	}
	return table.New(rows)
}

func pairTable(ranking *compare.Ranking) (*table.Table, error) {
	var rows []table.Row
	for _, pair := range ranking.Pairs {
		rows = append(rows, table.Row{
			{Name: "a", Value: ranking.Methods[pair.A]},
			{Name: "b", Value: ranking.Methods[pair.B]},
			{Name: "statistic", Value: pair.Statistic},
			{Name: "p", Value: pair.P},
			{Name: "holm", Value: pair.Holm},
			{Name: "differs", Value: pair.Differs},
		})
	}
	return table.New(rows)
}
