package repl

import (
	"strings"
	"unicode/utf8"

	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// A costlySequence builds each item on demand. All have the attributes of EmptyItem.
type costlySequence interface{ EmptyItem() starlark.Value }

// valueBefore returns the value of the operand that ends a text, such as
// runs["a"][0].graph, or nil. It calls no function.
func valueBefore(interpreter *lang.Interpreter, text string) starlark.Value {
	expression, err := new(syntax.FileOptions).ParseExpr("", lastOperand(text), 0)
	if err != nil {
		return nil
	}
	return peek(interpreter, expression)
}

// lastOperand returns the unbroken run of names, dots, strings and closed
// brackets at the end of a text's last line.
func lastOperand(text string) string {
	line := text[strings.LastIndexByte(text, '\n')+1:]
	var scanner entry
	starts := []int{0} // of the operand under way, at each depth of brackets
	for at := 0; at < len(line); {
		first, inString := line[at], scanner.quote != ""
		at += scanner.scan(line[at:])
		innermost := len(starts) - 1
		switch {
		case inString || scanner.quote != "":
		case first == '.' || first >= utf8.RuneSelf || isNameRune(rune(first)):
		case strings.IndexByte("([{", first) >= 0:
			starts = append(starts, at)
		case strings.IndexByte(")]}", first) >= 0 && innermost > 0:
			starts = starts[:innermost]
		default:
			starts[innermost] = at
		}
	}
	return line[starts[len(starts)-1]:]
}

// peek evaluates names, literals, attributes and indexing. For anything else,
// and for a mistake, it returns nil.
func peek(interpreter *lang.Interpreter, expression syntax.Expr) starlark.Value {
	var value starlark.Value
	switch e := expression.(type) {
	case *syntax.Ident:
		value = interpreter.Lookup(e.Name)
	case *syntax.ParenExpr:
		value = peek(interpreter, e.X)
	case *syntax.Literal:
		value, _ = starlark.EvalExprOptions(new(syntax.FileOptions), new(starlark.Thread), e, nil)
	case *syntax.UnaryExpr:
		if number, isInt := peek(interpreter, e.X).(starlark.Int); isInt {
			value, _ = number.Unary(e.Op)
		}
	case *syntax.DotExpr:
		if owner, ok := peek(interpreter, e.X).(starlark.HasAttrs); ok {
			value, _ = owner.Attr(e.Name.Name)
		}
	case *syntax.IndexExpr:
		value = peekItem(peek(interpreter, e.X), peek(interpreter, e.Y))
	}
	return value
}

func peekItem(container, key starlark.Value) starlark.Value {
	if key == nil {
		return nil
	}
	if mapping, ok := container.(starlark.Mapping); ok {
		item, _, _ := mapping.Get(key)
		return item
	}
	sequence, isSequence := container.(starlark.Indexable)
	index, err := starlark.AsInt32(key)
	if !isSequence || err != nil {
		return nil
	}
	if index < 0 {
		index += sequence.Len()
	}
	if index < 0 || index >= sequence.Len() {
		return nil
	}
	if costly, ok := sequence.(costlySequence); ok {
		return costly.EmptyItem()
	}
	return sequence.Index(index)
}
