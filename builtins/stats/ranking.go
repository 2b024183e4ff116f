package stats

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/compare"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
)

// RankParams are the parameters that RankingOf reads.
func RankParams() []lang.Param {
	return []lang.Param{
		{Name: "table", Type: bind.TableType, Doc: "Results with the columns benchmark and method, as compare returns them."},
		{Name: "score", Type: lang.Text, Default: "score", Doc: "The column to rank by."},
		bind.HigherIsBetterParam,
		bind.SettingParam,
		{Name: "alpha", Type: bind.BetweenZeroAndOne, Default: 0.05, KeywordOnly: true, Doc: "The level of significance."},
	}
}

// RankingOf ranks the methods for a call that has RankParams.
func RankingOf(c *lang.Call) (*compare.Ranking, error) { return rankingAgainst(c, "") }

func rankingAgainst(c *lang.Call, control string) (*compare.Ranking, error) {
	ranking, err := compare.Rank(c.Context(), lang.Arg[*table.Table](c, "table"), compare.RankOptions{
		Score: c.Text("score"), Setting: c.Text("setting"), LowerIsBetter: !c.Bool("higher_is_better"),
		Alpha: c.Float("alpha"), Control: control, Note: bind.Noter(c),
	})
	return ranking, bind.WithColumnHint(err)
}
