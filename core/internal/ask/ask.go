// Package ask makes the questions of package reading.
package ask

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/reading"
)

// Which returns a question with its possible answers.
func Which(text string, answers ...reading.Answer) *reading.Question {
	return &reading.Question{Text: text, Answers: answers}
}

// Pass returns the answer of some arguments.
func Pass(meaning string, arguments ...reading.Argument) reading.Answer {
	return reading.Answer{Arguments: arguments, Meaning: meaning}
}

// OneOf returns an answer for each value of one argument.
func OneOf[T any](name string, values ...T) (answers []reading.Answer) {
	for _, value := range values {
		answers = append(answers, Pass("", Set(name, value)))
	}
	return answers
}

// Set returns an argument. Its value is a text, a number, a truth value or a list of texts.
func Set(name string, value any) reading.Argument {
	return reading.Argument{Name: name, Value: Spell(value)}
}

// Spell writes a value as a script does. The empty text is None.
func Spell(value any) string {
	switch v := value.(type) {
	case string:
		if v == "" {
			return "None"
		}
		return strconv.Quote(v)
	case bool:
		if v {
			return "True"
		}
		return "False"
	case []string:
		items := make([]string, len(v))
		for i, item := range v {
			items[i] = Spell(item)
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	return fmt.Sprint(value)
}

// Within returns a copy of the question in an error, or nil. The place that the error
// puts before the question becomes part of its text.
func Within(err error) *reading.Question {
	found, ok := errors.AsType[*reading.Question](err)
	if !ok {
		return nil
	}
	question := *found
	place, _, _ := strings.Cut(err.Error(), found.Error())
	question.Text = place + found.Text
	return &question
}

// After returns the error, which if it is a question now knows the answers given before.
func After(given []reading.Argument, err error) error {
	question := Within(err)
	if question == nil {
		return err
	}
	question.Given = given
	return question
}

// Also adds answers to a question. Any other error becomes a question with only those.
func Also(err error, answers ...reading.Answer) error {
	question := Within(err)
	if question == nil {
		text, rows, shown := strings.Cut(err.Error(), "\nThe file begins:\n    ")
		question = Which(text)
		if shown {
			question.Rows = strings.Split(rows, "\n    ")
		}
	}
	question.Answers = append(question.Answers[:len(question.Answers):len(question.Answers)], answers...)
	return question
}
