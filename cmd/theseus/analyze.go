package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/theseus-bench/theseus/scripts"
)

const analyzeScript = "analyze.star"

const analyzeHelp = `Reads a temporal network, chooses a window, and finds groups. It says whether they
predict hidden links, who is in them, when they change and who moves. It writes a
report, a picture, tables, a GEXF file, and a script that repeats the run.
Random gatherings, such as lists of authors, pass its test with no communities.

  nodes=FILE    a table of the nodes' attributes, from which groups get their names
  window=1h     the length of a step; otherwise it is chosen from the data
  method=NAME   another detector than auto, followed by any of its arguments
  truth=FILE    known communities, to score against

Every argument of read_graph may be given too: see "theseus doc read_graph".`

func newAnalyzeCommand(flags *flags) *cobra.Command {
	var interactive bool
	command := &cobra.Command{
		Use:     "analyze FILE [name=value...]",
		Aliases: []string{"analyse"},
		Short:   "Find and describe the communities of your own network",
		Long:    analyzeHelp,
		Example: "  theseus analyze contacts.csv nodes=people.csv --out results",
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("analyze needs a file, a folder, or - for standard input")
			}
			// The path is no parameter: it may hold brackets or an equals sign.
			params, err := parseParams(joinBrackets(args[1:]))
			if err != nil {
				return err
			}
			if other, given := params["input"]; given {
				return fmt.Errorf("analyze reads one network, but got %q and input=%s", args[0], other)
			}
			params["input"] = args[0]
			script, err := scripts.Files.ReadFile(analyzeScript)
			if err != nil {
				return failure{err}
			}
			return flags.run(job{name: analyzeScript, script: script, params: params, interactive: interactive, hidesSource: true})
		},
	}
	command.Flags().BoolVarP(&interactive, "interactive", "i", false, "then enter the REPL with the graph and the communities")
	return command
}
