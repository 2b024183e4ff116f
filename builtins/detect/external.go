package detect

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/algorithms/external"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	seed := lang.SeedParam
	seed.Doc = "Replaces {seed} in the command, as a number below 2^31. Without it, one is drawn from the run's stream."
	bind.Registry.Add(lang.Builtin{
		Name: "detect.external", Source: bind.Ours,
		Doc: "Runs another program as a detector; a script needs --allow-exec for it. " +
			"The program reads {graph}, a CSV file of step,source,target,weight, and writes {out}, a CSV file of step,node,community. A failure shows what it printed.",
		Example: "g = Graph([[(1, 2), (3, 4)]])\nanswer = write(Communities([[[1, 2], [3, 4]]]), \"answer.csv\", format=\"steps\")\n" +
			"print(detect.external(g, [\"cp\", answer, \"{out}\"]))",
		Params: []lang.Param{
			bind.GraphParam,
			{Name: "command", Type: lang.ListOf[string]("a list of words, as no shell is used", lang.Text), Doc: "The program and its arguments."},
			{Name: "match", Type: lang.Bool, Default: true, Doc: "Whether to give persistent labels by detect.match, or keep the program's."},
			{Name: "timeout", Type: bind.DurationType, Default: lang.None, Doc: "When to stop the program."},
			bind.ThresholdParam, seed,
		},
		Run: func(c *lang.Call) (starlark.Value, error) {
			if !bind.HostOf(c.Task).AllowExec {
				return nil, errors.New("a script may start other programs only with --allow-exec")
			}
			command, seed := lang.Arg[[]string](c, "command"), strconv.FormatUint(c.Seed()%(1<<31), 10)
			for i, word := range command {
				command[i] = strings.ReplaceAll(word, "{seed}", seed)
			}
			if !strings.Contains(strings.Join(command, " "), "{out}") {
				c.Note("detect.external: no word of the command holds {out}, so the program cannot answer")
			}
			ended := sweep.DependOnCommand(c.Context(), command)
			found, err := external.Detect(c.Context(), bind.GraphArg(c), command, lang.Arg[time.Duration](c, "timeout"))
			ended()
			if err == nil && c.Bool("match") {
				found, err = dynamic.Match(c.Context(), found, c.Float("threshold"))
			}
			return bind.CommunitiesResult(found, err)
		},
	})
}
