package lang

import (
	"errors"
	"strings"

	"go.starlark.net/syntax"
)

// parseText parses the dialect, in which load may follow a dot, as in datasets.load. Starlark
// reserves that word. So wherever its parser stumbles on it, a name of the same length stands
// in until the text has been parsed.
func parseText(name, text string) (*syntax.File, error) {
	const word, standIn = "load", "LOAD"
	replaced := map[[2]int32]bool{} // by line and column
	file, err := dialect.Parse(name, text, 0)
	for err != nil {
		fault, isSyntax := errors.AsType[syntax.Error](err)
		lines := strings.Split(text, "\n")
		if !isSyntax || fault.Msg != "not an identifier" || int(fault.Pos.Line) > len(lines) {
			return nil, err
		}
		line := []rune(lines[fault.Pos.Line-1])
		end := min(int(fault.Pos.Col)-1, len(line))
		before, isWord := strings.CutSuffix(string(line[:end]), "."+word)
		if !isWord {
			return nil, err
		}
		lines[fault.Pos.Line-1] = before + "." + standIn + string(line[end:])
		replaced[[2]int32{fault.Pos.Line, fault.Pos.Col - int32(len(word))}] = true
		text = strings.Join(lines, "\n")
		file, err = dialect.Parse(name, text, 0)
	}
	if len(replaced) > 0 {
		syntax.Walk(file, func(node syntax.Node) bool {
			if id, ok := node.(*syntax.Ident); ok && replaced[[2]int32{id.NamePos.Line, id.NamePos.Col}] {
				id.Name = word
			}
			return true
		})
	}
	return file, nil
}
