package repl

import (
	"slices"
	"strings"
	"unicode"

	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func isNameRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// dottedSuffix splits off the dotted name at the end of a text.
func dottedSuffix(text string) (before, name string) {
	before = strings.TrimRightFunc(text, func(r rune) bool { return r == '.' || isNameRune(r) })
	return before, text[len(before):]
}

// complete offers names, attributes and keyword arguments at the cursor, paths
// inside a string, or an indent if only spaces precede it.
func complete(interpreter *lang.Interpreter, line string, cursor int) (head string, choices []string, tail string) {
	typed, tail := string([]rune(line)[:cursor]), string([]rune(line)[cursor:])
	if strings.TrimSpace(typed) == "" {
		return typed, []string{"    "}, tail
	}
	quote, contents := openString(typed)
	if quote != "" {
		begun, names := completePath(contents, quote)
		return strings.TrimSuffix(typed, begun), names, tail
	}
	head, word := dottedSuffix(typed)
	matching := func(names []string, suffix string) (found []string) {
		for _, name := range names {
			if strings.HasPrefix(name, word) {
				found = append(found, name+suffix)
			}
		}
		return found
	}
	if dot := strings.LastIndexByte(word, '.'); dot >= 0 {
		owner, ok := valueBefore(interpreter, head+word[:dot]).(starlark.HasAttrs)
		if head, word = head+word[:dot+1], word[dot+1:]; ok {
			choices = matching(slices.Sorted(slices.Values(owner.AttrNames())), "")
		}
		return head, choices, tail
	}
	if trimmed := strings.TrimSpace(head); strings.HasSuffix(trimmed, "(") || strings.HasSuffix(trimmed, ",") {
		choices = matching(lang.Keywords(valueBefore(interpreter, beforeCall(head))), "=")
	}
	if word != "" {
		choices = append(choices, matching(interpreter.Names(), "")...)
	}
	return head, choices, tail
}

// beforeCall returns the text before the innermost open bracket, if that is a call.
func beforeCall(text string) string {
	depth := 0
	for i := len(text) - 1; i >= 0; i-- {
		if strings.ContainsAny(text[i:i+1], ")]}") {
			depth++
		} else if strings.ContainsAny(text[i:i+1], "([{") {
			if depth--; depth < 0 && text[i] == '(' {
				return text[:i]
			} else if depth < 0 {
				break
			}
		}
	}
	return ""
}
