package scenario

import (
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/graph"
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
	var texts []string
	for _, node := range p.community.Nodes() {
		texts = append(texts, p.scenario.scenario.NodeName(node))
	}
	names, ids := graph.NewNames(texts)
	slices.Sort(ids)
	return bind.NameList(names, ids)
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
	for _, node := range p.community.Nodes() {
		if name := p.scenario.scenario.NodeName(node); name != fmt.Sprint(node) {
			_, _ = fmt.Fprintf(w, "%d%q", node, name)
		}
	}
}
