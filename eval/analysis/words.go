package analysis

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/eval/report"
)

// told is how many examples a sentence names.
const told = 3

// An Answer is the findings on one question, in words.
type Answer struct {
	// Topic is "read", "window", "evidence", "groups", "changes", "nodes" or "confidence".
	Topic     string
	Question  string
	Sentences []string

	leading int           // how many of the sentences stand on the report's first screen
	brief   string        // what stands there in their place, if not empty
	details []report.Part // what follows them in the report
}

// String returns the question, and each sentence on a line of its own.
func (a Answer) String() string {
	return strings.Join(append([]string{a.Question}, a.Sentences...), "\n  ")
}

func (a *Answer) say(format string, args ...any) {
	a.Sentences = append(a.Sentences, sentence(format, args...))
}

// extend adds a sentence to the line of the last one.
func (a *Answer) extend(format string, args ...any) {
	a.Sentences[len(a.Sentences)-1] += " " + sentence(format, args...)
}

// sentence lets a last name such as "Roe A." supply the full stop.
func sentence(format string, args ...any) string {
	text := fmt.Sprintf(format, args...)
	if strings.HasSuffix(format, ".") && strings.HasSuffix(text, "..") {
		return text[:len(text)-1]
	}
	return text
}

func (a *Answer) show(parts ...report.Part) { a.details = append(a.details, parts...) }

func (a *Analysis) methodName() string {
	if a.options.Method == nil {
		return "auto"
	}
	return cmp.Or(a.options.MethodName, "the method")
}

// number writes a count with commas between its thousands.
func number(n int) string {
	text := strconv.Itoa(n)
	for at := len(text) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

func counted(n int, noun string) string { return number(n) + " " + plural(n, noun) }

func plural(n int, noun string) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}

func percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }

// listed joins items into a phrase, with semicolons if a name such as "Roe, Ann" has a comma of its own.
func listed(items []string) string {
	if strings.Contains(strings.Join(items, ""), ",") {
		return strings.Join(items, "; ")
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

func each[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
