// Package communities declares Communities and its members.
package communities

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "Communities", Source: bind.Ours,
		Doc: "Labelled node sets at each step. A label names the same community at every step, and communities may overlap. " +
			"It offers len(c), c[t] as a dict from label to node list, c[a:b], iteration and ==.",
		Example: `c = Communities([{"a": [1, 2], "b": [3]}, [[1], [2, 3]]])` + "\nprint(c, c[0])",
		Params: []lang.Param{{
			Name: "steps", Type: lang.Values,
			Doc: "For each step, a dict from label to nodes, or a list of node lists that are labelled by position. The label None lists unknown nodes.",
		}},
		Run: func(c *lang.Call) (starlark.Value, error) {
			return bind.CommunitiesResult(bind.CommunitiesOf(c.Context(), lang.Arg[[]starlark.Value](c, "steps")))
		},
	}, lang.Builtin{
		Name: "Communities.unknown", Source: bind.Cazabet2020 + ", section 4.2",
		Doc:     "Returns the nodes that are present at a step but in no known community, because an event is under way.",
		Example: bind.ExampleBenchmark + "print(truth.unknown(25))",
		Params:  []lang.Param{{Name: "t", Aliases: []string{"step"}, Type: lang.Int, Doc: "The step; a negative one counts from the end."}},
		Run: bind.Method(func(c *lang.Call, v *bind.CommunitiesValue) (starlark.Value, error) {
			t, err := bind.StepIndex(c.Int("t"), v.Len())
			if err != nil {
				return nil, err
			}
			v.Mu.Lock()
			defer v.Mu.Unlock()
			return bind.NameList(v.Communities.Names(), v.Cursor.Step(t).Unknown), nil
		}),
	})
}
