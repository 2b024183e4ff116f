package lang

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// An Error is the failure of a script, with its place, its source line, a hint
// and a short backtrace.
type Error struct {
	message, hint string
	line          string
	frames        []starlark.CallFrame // innermost first
	parameters    []string             // of a function that was called wrongly
	cause         error
}

func (e *Error) Unwrap() error { return e.cause }

// At places an error at a position other than the call that returns it.
func At(pos syntax.Position, err error) error { return &placed{pos, err} }

type placed struct {
	pos syntax.Position
	error
}

func (p *placed) Unwrap() error { return p.error }

// Explain gives an error of this task or a fork the form in which users read it.
func (t *Task) Explain(err error) *Error { return t.interpreter.explain(err) }

func (in *Interpreter) explain(err error) *Error {
	e := &Error{message: err.Error(), cause: err}
	for inner := err; inner != nil; inner = errors.Unwrap(inner) {
		switch inner := inner.(type) { //nolint:errorlint // each link of the chain in turn
		case *starlark.EvalError:
			e.enter(inner.CallStack)
		case *placed:
			e.frames = slices.Insert(e.frames, 0, starlark.CallFrame{Pos: inner.pos})
		case syntax.Error:
			e.message, e.frames = "syntax error: "+inner.Msg, slices.Insert(e.frames, 0, starlark.CallFrame{Pos: inner.Pos})
		case resolve.ErrorList:
			e.message, e.frames = inner[0].Msg, slices.Insert(e.frames, 0, starlark.CallFrame{Pos: inner[0].Pos})
		}
	}
	e.frames = slices.DeleteFunc(e.frames, func(f starlark.CallFrame) bool { return f.Pos.Line < 1 })
	// Starlark blames a definition for wrong arguments, but the mistake is in the call.
	if len(e.frames) > 1 && regexp.MustCompile(`\bfunction \w+ (got|missing|accepts) `).MatchString(e.message) {
		if definition := in.definitionAt(e.frames[0].Pos); definition != nil {
			e.frames, e.parameters = e.frames[1:], parametersOf(definition)
		}
	}
	if len(e.frames) > 0 {
		e.findLine(in.source(e.frames[0].Pos.Filename()))
	}
	in.addHint(e)
	return e
}

func parametersOf(definition *resolve.Function) []string {
	var names []string
	for _, param := range definition.Params {
		if withDefault, ok := param.(*syntax.BinaryExpr); ok {
			param = withDefault.X
		}
		if id, ok := param.(*syntax.Ident); ok {
			names = append(names, id.Name)
		}
	}
	return names
}

// enter adds the stack of an inner error. That of a loaded file repeats the
// frames already known; that of a fork starts afresh.
func (e *Error) enter(stack starlark.CallStack) {
	frames := slices.Clone(stack)
	slices.Reverse(frames)
	if extra := len(frames) - len(e.frames); extra >= 0 && slices.Equal(frames[extra:], e.frames) {
		e.frames = nil
	}
	e.frames = append(frames, e.frames...)
}

// findLine blames the end of the last line for an error at the end of the text,
// or at the line break that the parser did not expect.
func (e *Error) findLine(src *source) {
	if src == nil {
		return
	}
	lines, pos := strings.Split(strings.TrimRight(src.text, "\n \t"), "\n"), &e.frames[0].Pos
	if int(pos.Line) > len(lines) || pos.Line > 1 && pos.Col == 1 && strings.HasPrefix(e.message, "syntax error: got newline") {
		pos.Line = min(pos.Line-1, int32(len(lines)))
		pos.Col = int32(len([]rune(lines[pos.Line-1]))) + 1
	}
	e.line = lines[pos.Line-1]
}

const (
	framesShown = 6
	lineShown   = 160 // characters
)

func (e *Error) Error() string {
	var b strings.Builder
	if len(e.frames) > 0 {
		fmt.Fprintf(&b, "%v: ", e.frames[0].Pos)
	}
	b.WriteString(e.message)
	if e.line != "" {
		e.writeLine(&b)
	}
	if e.hint != "" {
		b.WriteString("\n  hint: " + e.hint)
	}
	for i := 1; i < len(e.frames); i++ {
		if skipped := len(e.frames) - framesShown - 1; i == framesShown/2+1 && skipped > 1 {
			fmt.Fprintf(&b, "\n  ... %d more calls", skipped)
			i += skipped
		}
		if e.frames[i].Pos == e.frames[0].Pos && e.frames[0].Name == "" {
			continue
		}
		b.WriteString("\n  ")
		if callee := e.frames[i-1].Name; callee != "" && callee != "<toplevel>" {
			b.WriteString("in " + callee + ", called ")
		}
		fmt.Fprintf(&b, "from %v", e.frames[i].Pos)
	}
	return b.String()
}

// Brief returns the message and its hint, for a reader who did not write the script.
func (e *Error) Brief() string {
	if e.hint == "" {
		return e.message
	}
	return e.message + "\n  hint: " + e.hint
}

func (e *Error) writeLine(b *strings.Builder) {
	pos, line := e.frames[0].Pos, []rune(e.line)
	for i, r := range line {
		if unicode.IsControl(r) {
			line[i] = ' '
		}
	}
	column := min(max(int(pos.Col)-1, 0), len(line))
	from := max(0, min(column-lineShown/2, len(line)-lineShown))
	shown := string(line[from:min(len(line), from+lineShown)])
	fmt.Fprintf(b, "\n%5d | %s\n      | %*s", pos.Line, shown, column-from+1, "^")
}
