package main

import (
	"bufio"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/theseus-bench/theseus/core/reading"
	"github.com/theseus-bench/theseus/scripts"
)

const analyzeScript = "analyze.star"

const analyzeHelp = `Reads a temporal network, chooses a window, and finds groups. It says whether they
predict hidden links, who is in them, when they change and who moves. It writes a
report, figures, tables, a paragraph of Methods with its references, a GEXF file,
and a script that repeats the run.

  nodes=FILE    a table of the nodes' attributes, from which groups get their names
  window=1h     the length of a step; otherwise it is chosen from the data
  method=NAME   another detector than auto, followed by any of its arguments
  truth=FILE    known communities, to score against
  refits=20     how often to fit again on part of the data, to see what recurs

Every argument of read_graph may be given too: see "theseus doc read_graph".
If the file could mean several things, analyze asks at a terminal, and otherwise
prints the command for each answer.`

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
			command := analysisCommand{words: withoutPairs(args[1:]), params: map[string]string{}}
			// An answer that is pasted after an earlier one replaces it.
			for _, pair := range joinBrackets(args[1:]) {
				param, err := parseParams([]string{pair})
				if err != nil {
					return err
				}
				maps.Copy(command.params, param)
			}
			if other, given := command.params["input"]; given {
				return fmt.Errorf("analyze reads one network, but got %q and input=%s", args[0], other)
			}
			return flags.analyze(args[0], command, interactive)
		},
	}
	command.Flags().BoolVarP(&interactive, "interactive", "i", false, "then enter the REPL with the graph and the communities")
	return command
}

// withoutPairs returns the words of this process's command line, but for the given name=value pairs.
func withoutPairs(pairs []string) []string {
	words := append([]string{"theseus"}, os.Args[1:]...)
	for _, pair := range slices.Backward(pairs) {
		for at, word := range slices.Backward(words) {
			if word == pair {
				words = slices.Delete(words, at, at+1)
				break
			}
		}
	}
	return words
}

// analyze runs the script, and again with each answer that the user gives to a question of the reader.
func (f *flags) analyze(input string, command analysisCommand, interactive bool) error {
	script, err := scripts.Files.ReadFile(analyzeScript)
	if err != nil {
		return failure{err}
	}
	keyboard := bufio.NewScanner(os.Stdin)
	for answered := false; ; answered = true {
		params := maps.Clone(command.params)
		params["input"] = input
		err := f.run(job{name: analyzeScript, script: script, params: params, interactive: interactive, hidesSource: true})
		question, asks := errors.AsType[*reading.Question](err)
		if !asks {
			if answered {
				fmt.Fprintf(os.Stderr, "\nTo run this again without questions:\n    %s\n", command)
			}
			return err
		}
		answer, chosen := reading.Answer{}, false
		if canAsk(input) {
			answer, chosen = askAtTerminal(question, keyboard, os.Stderr)
		}
		if !chosen {
			return failure{errors.New(unanswered(question, command))}
		}
		command = command.with(answer)
	}
}
