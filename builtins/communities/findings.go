package communities

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "Communities.confidence", Source: bind.Ours,
		Doc: "Returns a dict from each node at a step to the probability of its label, or None if the method gives none. " +
			"A node in several communities has the highest of its probabilities.",
		Example: bind.ExampleDetection + "print(found.confidence(0))",
		Params: []lang.Param{
			{Name: "t", Aliases: []string{"step"}, Type: lang.Int, Doc: "The step; a negative one counts from the end."},
		},
		Run: bind.Method(func(c *lang.Call, v *bind.CommunitiesValue) (starlark.Value, error) {
			t, err := bind.StepIndex(c.Int("t"), v.Len())
			if err != nil {
				return nil, err
			}
			return v.ConfidenceAt(t), nil
		}),
	}, lang.Builtin{
		Name: "Communities.about", Source: bind.Ours, Property: true,
		Doc:     "A dict of what the method chose or estimated. It is empty for most methods.",
		Example: bind.ExampleDetection + "print(found.about)",
		Run: bind.Method(func(_ *lang.Call, v *bind.CommunitiesValue) (starlark.Value, error) {
			return bind.FactValue(v.Communities.About()), nil
		}),
	})
}
