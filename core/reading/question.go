package reading

import (
	"slices"
	"strings"
)

// A Question is the error for a file that could mean several things. Find it with
// errors.As, and read again with the arguments of one of its answers.
type Question struct {
	// Text names the file, and says what is open.
	Text string
	// Rows are the file's first lines, if they help to decide.
	Rows    []string
	Answers []Answer
	// Given are the arguments that have answered earlier questions.
	Given []Argument
}

// An Answer is one way to read the file.
type Answer struct {
	Arguments []Argument
	// Meaning completes "pass these arguments…", as in "if it is a time". It may be empty.
	Meaning string
}

// An Argument is one of read_graph's, with its value as a script spells it.
type Argument struct{ Name, Value string }

func (a Argument) String() string { return a.Name + "=" + a.Value }

// Arguments returns all that to pass for an answer: those given before, unless it
// replaces them, and then its own.
func (q *Question) Arguments(answer Answer) []Argument {
	replaced := func(given Argument) bool {
		return slices.ContainsFunc(answer.Arguments, func(own Argument) bool { return own.Name == given.Name })
	}
	return append(slices.DeleteFunc(slices.Clone(q.Given), replaced), answer.Arguments...)
}

func (q *Question) Error() string {
	var choices []string
	or := " or "
	for _, answer := range q.Answers {
		var arguments []string
		for _, argument := range q.Arguments(answer) {
			arguments = append(arguments, argument.String())
		}
		choices = append(choices, strings.TrimSpace(strings.Join(arguments, ", ")+" "+answer.Meaning))
		if answer.Meaning != "" {
			or = ", or "
		}
	}
	pass := "; pass "
	if strings.HasSuffix(q.Text, "?") {
		pass = " Pass "
	}
	message := q.Text + pass + strings.Join(choices, or)
	if q.Rows != nil {
		message += "\nThe file begins:\n    " + strings.Join(q.Rows, "\n    ")
	}
	return message
}
