package score

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/eval/score"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.AddScores(lang.Builtin{
		Name: "score.diagnose", Source: bind.Cazabet2020 + ", section 4.2, names the failures; the definitions are ours",
		Doc: "Returns a Table with a row for each failure, in the columns kind, start, end (exclusive), nodes and labels; plot.tam takes it as marks. " +
			"A glitch is a node that briefly leaves the rest of its planted community, an identity_loss a planted community that goes on under another label, " +
			"and an oversimplification several planted communities under one label. docs/scores.md defines them.",
		Example: bind.ExampleDetection + "failures = score.diagnose(truth, found)\n" + `print(len(failures.where(kind="glitch")), "glitches")`,
		Params: []lang.Param{
			bind.TruthParam, bind.FoundParam,
			{Name: "longest", Type: lang.IntFrom(1), Default: 5, KeywordOnly: true, Doc: "The most steps that a glitch lasts."},
		},
		Run: diagnose,
	})
}

func diagnose(c *lang.Call) (starlark.Value, error) {
	truth, found := lang.Arg[*community.Communities](c, "truth"), lang.Arg[*community.Communities](c, "found")
	failures, err := score.Diagnose(c.Context(), truth, found, c.Int("longest"))
	if err != nil {
		return nil, err
	}
	nodes, trueLabels, foundLabels := bind.NameCells(truth.Names()), bind.NameCells(truth.Labels()), bind.NameCells(found.Labels())
	return bind.TableByColumns([]string{"kind", "start", "end", "nodes", "labels"}, failures, func(f score.Failure) []any {
		labels := foundLabels
		if f.Kind == score.Oversimplification {
			labels = trueLabels
		}
		return []any{string(f.Kind), f.Start, f.End, nodes(f.Nodes), labels(f.Labels)}
	})
}
