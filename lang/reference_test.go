package lang

import (
	"strings"
	"testing"
)

func TestTheReferenceExplainsACommonParameterOnce(t *testing.T) {
	withSize := func(doc string) *Builtin {
		size := Param{Name: "size", Doc: doc}
		size.Type.Name = "an integer"
		return &Builtin{Name: "f", Params: []Param{size}}
	}
	usual, unusual := withSize("The number of nodes."), withSize("The width in inches.")
	builtins := []*Builtin{unusual}
	for range minCommonUses {
		if common := commonParams(builtins); len(common) > 0 {
			t.Fatalf("%v is common among only %d builtins", common, len(builtins))
		}
		builtins = append(builtins, usual)
	}
	common := commonParams(builtins)
	if entry := usual.referenceEntry(common); !strings.Contains(entry, "(#common-parameters): `size`") {
		t.Errorf("the entry does not list its common parameter:\n%s", entry)
	}
	if entry := unusual.referenceEntry(common); !strings.Contains(entry, "The width in inches.") {
		t.Errorf("the entry lost its own meaning of the name:\n%s", entry)
	}
	if !strings.Contains(usual.help(), "The number of nodes.") {
		t.Errorf("help does not explain the parameter:\n%s", usual.help())
	}
}
