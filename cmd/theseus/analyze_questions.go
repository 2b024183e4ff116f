package main

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/reading"
	"golang.org/x/term"
)

// An analysisCommand is a command line of theseus analyze, to which answers can be added.
type analysisCommand struct {
	words  []string // all but the name=value pairs
	params map[string]string
}

// with returns the command with the arguments of an answer, which replace any of the same name.
func (c analysisCommand) with(answer reading.Answer) analysisCommand {
	c.params = maps.Clone(c.params)
	for _, argument := range answer.Arguments {
		c.params[argument.Name] = argument.Value
	}
	return c
}

var safeInShell = regexp.MustCompile(`^[\w./-][\w./:,=+@-]*$`)

// String spells the command for a POSIX shell.
func (c analysisCommand) String() string {
	words := slices.Clone(c.words)
	for _, name := range slices.Sorted(maps.Keys(c.params)) {
		words = append(words, name+"="+c.params[name])
	}
	for i, word := range words {
		if !safeInShell.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

// canAsk reports whether someone is there to answer, and the input can be read a second time.
func canAsk(input string) bool {
	info, err := os.Stat(input)
	isStream := input == "-" || err == nil && !info.IsDir() && !info.Mode().IsRegular()
	return !isStream && term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stderr.Fd()))
}

func showQuestion(question *reading.Question) string {
	if question.Rows == nil {
		return question.Text
	}
	return question.Text + "\nThe file begins:\n    " + strings.Join(question.Rows, "\n    ")
}

// unanswered is the error for a question that nobody answers: it gives the whole command for each answer.
func unanswered(question *reading.Question, command analysisCommand) string {
	message := showQuestion(question) + "\nRun one of these:"
	for _, answer := range question.Answers {
		if answer.Meaning != "" {
			message += "\n  " + answer.Meaning + ":"
		}
		message += "\n    " + command.with(answer).String()
	}
	return message
}

// askAtTerminal lets the user choose an answer by its number. It reports false if the user gives up.
func askAtTerminal(question *reading.Question, in *bufio.Scanner, out io.Writer) (reading.Answer, bool) {
	prompt := "\n" + showQuestion(question) + "\n"
	for i, answer := range question.Answers {
		var arguments []string
		for _, argument := range answer.Arguments {
			arguments = append(arguments, argument.String())
		}
		prompt += strings.TrimRight(fmt.Sprintf("\n  %d) %s  %s", i+1, strings.Join(arguments, " "), answer.Meaning), " ")
	}
	for prompt += "\n\n"; ; prompt = "" {
		_, _ = fmt.Fprintf(out, "%sType a number from 1 to %d, or q to stop: ", prompt, len(question.Answers))
		if !in.Scan() || strings.EqualFold(strings.TrimSpace(in.Text()), "q") {
			_, _ = fmt.Fprintln(out)
			return reading.Answer{}, false
		}
		number, err := strconv.Atoi(strings.TrimSpace(in.Text()))
		if err == nil && number >= 1 && number <= len(question.Answers) {
			return question.Answers[number-1], true
		}
	}
}
