package repl

import (
	"slices"
	"strings"
)

// An entry gathers the lines of one statement. It follows brackets and strings
// itself, because Starlark's parser ends a block at the first blank line.
type entry struct {
	lines     []string
	block     bool   // a compound statement
	indent    string // of the first line, removed from all
	depth     int    // open brackets
	quote     string // the delimiter of an open string
	continued bool   // the last line ended with a backslash
}

func (e *entry) empty() bool { return len(e.lines) == 0 }
func (e *entry) open() bool  { return e.depth > 0 || e.quote != "" || e.continued }

func firstWord(line string) string {
	return line[:len(line)-len(strings.TrimLeftFunc(line, isNameRune))]
}

// endsBefore reports whether a line starts the statement after a block.
func (e *entry) endsBefore(line string) bool {
	line = strings.TrimPrefix(line, e.indent)
	return e.block && !e.open() && line != "" && !strings.ContainsAny(line[:1], " \t#") &&
		!slices.Contains([]string{"elif", "else", "except", "finally"}, firstWord(line))
}

func (e *entry) add(line string) {
	if e.empty() {
		code := strings.TrimLeft(line, " \t")
		if code == "" || code[0] == '#' {
			return
		}
		e.indent = line[:len(line)-len(code)]
		// Python's other blocks are gathered too, to be refused in one message.
		e.block = slices.Contains([]string{"def", "if", "for", "while", "class", "try", "with"}, firstWord(code))
	}
	line = strings.TrimPrefix(line, e.indent)
	e.lines, e.continued = append(e.lines, line), false
	for rest := line; rest != ""; {
		rest = rest[e.scan(rest):]
	}
	if len(e.quote) == 1 && !e.continued {
		e.quote, e.depth = "", 0 // a mistake, which the parser should report now
	}
}

// scan takes in the first token of a text, and returns its length.
func (e *entry) scan(text string) int {
	switch first := text[0]; {
	case first == '\\':
		e.continued = len(text) == 1
		return min(2, len(text))
	case e.quote != "":
		if quote := e.quote; strings.HasPrefix(text, quote) {
			e.quote = ""
			return len(quote)
		}
	case first == '#':
		return len(text)
	case first == '"' || first == '\'':
		if e.quote = strings.Repeat(text[:1], 3); !strings.HasPrefix(text, e.quote) {
			e.quote = text[:1]
		}
		return len(e.quote)
	case strings.ContainsAny(text[:1], "([{"):
		e.depth++
	case strings.ContainsAny(text[:1], ")]}"):
		e.depth--
	}
	return 1
}
