package lang

import (
	"fmt"
	"testing"

	"go.starlark.net/syntax"
)

func TestLoadMayFollowADot(t *testing.T) {
	file, err := parseText("", "load('a', 'b')\nwhile é.load('x.load').LOAD:  # y.load\n\tpass\nc.load")
	if err != nil {
		t.Fatal(err)
	}
	var words []any
	syntax.Walk(file, func(node syntax.Node) bool {
		switch node := node.(type) {
		case *syntax.DotExpr:
			words = append(words, node.Name.Name)
		case *syntax.Literal:
			words = append(words, node.Value)
		}
		return true
	})
	if got, want := fmt.Sprint(words), "[a LOAD load x.load load]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for _, text := range []string{"def load(): pass", "a.def", "a.load(", "a."} {
		if _, err := parseText("", text); err == nil {
			t.Errorf("%q was parsed", text)
		}
	}
}
