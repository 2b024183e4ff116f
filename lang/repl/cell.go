package repl

import (
	"strings"
	"unicode/utf8"

	"github.com/theseus-bench/theseus/lang"
)

// This file gives the cells of a notebook what the prompt does for its lines.
// Cursors count code points.

// CompleteCell returns the texts that may replace the cell's code from start to end.
func CompleteCell(interpreter *lang.Interpreter, code string, cursor int) (choices []string, start, end int) {
	// Only the statement at the cursor matters, which began earlier if a bracket is open.
	lines := strings.Split(string([]rune(code)[:cursor]), "\n")
	var scanned entry
	first := 0
	for i, line := range lines[:len(lines)-1] {
		scanned.add(line)
		if !scanned.open() {
			first = i + 1
		}
	}
	statement := strings.Join(lines[first:], "\n")
	length := utf8.RuneCountInString(statement)
	head, choices, _ := complete(interpreter, statement, length)
	return choices, cursor - length + utf8.RuneCountInString(head), cursor
}

// NamesAt returns the dotted name under the cursor, and that of the call around it. Either may be "".
func NamesAt(code string, cursor int) (under, called string) {
	runes := []rune(code)
	for cursor < len(runes) && isNameRune(runes[cursor]) {
		cursor++
	}
	before, under := dottedSuffix(string(runes[:cursor]))
	_, called = dottedSuffix(beforeCall(before))
	return strings.TrimSuffix(under, "."), called
}

// Unfinished reports whether the prompt would ask for another line after code, and how to indent it.
func Unfinished(code string) (unfinished bool, indent string) {
	var current entry
	var last string
	for line := range strings.SplitSeq(code, "\n") {
		if current.endsBefore(line) || !current.block && !current.open() {
			current = entry{}
		}
		current.add(line)
		last = line
	}
	indent = last[:len(last)-len(strings.TrimLeft(last, " \t"))]
	if strings.HasSuffix(strings.TrimSpace(last), ":") {
		indent += "    "
	}
	return current.open() || current.block && strings.TrimSpace(last) != "", indent
}

// ExpandHelp turns a cell such as name? into a call of help, and leaves any other as it is.
func ExpandHelp(code string) string { return askingForHelp(code) }
