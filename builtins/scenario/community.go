package scenario

import (
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/scenario"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// A plantedValue is a community that an event of a scenario gives.
type plantedValue struct {
	community *scenario.Community
	scenario  *scenarioValue
}

var (
	plantedType     = lang.Via("a community that an event returned", func(p plantedValue) any { return p.community })
	plantedListType = lang.OneOrListOf[*scenario.Community]("a community or a list of them", plantedType)
)

// plantedNodeType gives an int. A node is its text, so "7" is 7 and "007" is not.
var plantedNodeType = lang.Type{Name: "a node of this scenario", Convert: func(_ *lang.Call, v starlark.Value) (any, error) {
	name, _ := bind.NameType.Convert(nil, v)
	text, _ := name.(string)
	if node, err := strconv.ParseUint(text, 10, 31); err == nil && strconv.FormatUint(node, 10) == text {
		return int(node), nil
	}
	return nil, lang.ErrType
}}

func init() {
	bind.Registry.Describe("Community", "What an event of a Scenario returns. It is the input of at most one other event, and len gives its size.")
	bind.Registry.Add(lang.Builtin{
		Name: "Community.label", Source: bind.Cazabet2020 + ", section 3.1", Example: exampleScenario + "print(a.label())\ns.run()",
		Doc: "Returns the label, which is the community's identity over time.",
		Run: bind.Method(func(_ *lang.Call, p plantedValue) (starlark.Value, error) {
			if number, ok := new(big.Int).SetString(p.community.Label(), 10); ok && p.scenario.intLabels {
				return starlark.MakeBigInt(number), nil
			}
			return starlark.String(p.community.Label()), nil
		}),
	}, lang.Builtin{
		Name: "Community.nodes", Source: bind.Cazabet2020 + ", section 3.1", Example: exampleScenario + "print(a.nodes())\ns.run()",
		Doc: "Returns the nodes, in order.",
		Run: bind.Method(func(_ *lang.Call, p plantedValue) (starlark.Value, error) { return p.nodes(), nil }),
	})
}

func (p plantedValue) nodes() *starlark.List {
	return bind.ListOf(p.community.Nodes(), func(node int32) starlark.Value { return starlark.MakeInt(int(node)) })
}

func (p plantedValue) Type() string                             { return "Community" }
func (p plantedValue) Freeze()                                  {}
func (p plantedValue) Truth() starlark.Bool                     { return true }
func (p plantedValue) Hash() (uint32, error)                    { return starlark.String(p.community.Label()).Hash() }
func (p plantedValue) Len() int                                 { return p.community.Len() }
func (p plantedValue) Iterate() starlark.Iterator               { return p.nodes().Iterate() }
func (p plantedValue) Attr(name string) (starlark.Value, error) { return bind.Registry.Attr(p, name) }
func (p plantedValue) AttrNames() []string                      { return bind.Registry.AttrNames(p) }

func (p plantedValue) String() string {
	if p.Len() == 0 {
		return fmt.Sprintf("<Community %q: dead>", p.community.Label())
	}
	return fmt.Sprintf("<Community %q: %s>", p.community.Label(), bind.Count(p.Len(), "node"))
}

func (p plantedValue) Fingerprint(w io.Writer) {
	_, _ = fmt.Fprintf(w, "%q", p.community.Label())
	bind.FingerprintNumbers(w, p.community.Nodes())
}
