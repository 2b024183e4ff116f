package lang

import (
	"errors"
	"fmt"
	"math/rand/v2"

	"go.starlark.net/starlark"
)

func randomBuiltins() []Builtin {
	declare := func(name, doc, example string, run func(c *Call, r *rand.Rand) (starlark.Value, error), params ...Param) Builtin {
		return Builtin{
			Name: "random." + name, Doc: doc, Example: example, Source: "Python's random module", Params: append(params, SeedParam),
			Run: func(c *Call) (starlark.Value, error) {
				if c.Has("seed") {
					return run(c, newStream(c.Seed()))
				}
				return run(c, c.random)
			},
		}
	}
	items := Param{Name: "items", Type: sequence, Doc: "What to draw from."}
	return []Builtin{
		declare("random", "Returns a float from 0 up to, but not including, 1.", `print(random.random())`,
			func(_ *Call, r *rand.Rand) (starlark.Value, error) { return starlark.Float(r.Float64()), nil }),
		declare("uniform", "Returns a float between a and b.", `print(random.uniform(0.1, 0.5))`,
			func(c *Call, r *rand.Rand) (starlark.Value, error) {
				a, b := c.Float("a"), c.Float("b")
				// The conversion rounds the product. Without it, some processors fuse it with the sum and differ.
				return starlark.Float(a + float64((b-a)*r.Float64())), nil
			}, Param{Name: "a", Type: Number, Doc: "One end."}, Param{Name: "b", Type: Number, Doc: "The other end."}),
		declare("randint", "Returns an integer from a to b, both included.", `print(random.randint(1, 6))`, randint,
			Param{Name: "a", Type: Int, Doc: "The lowest."}, Param{Name: "b", Type: Int, Doc: "The highest."}),
		declare("choice", "Returns one of the items.", `print(random.choice(["MERGE", "SPLIT"]))`,
			func(c *Call, r *rand.Rand) (starlark.Value, error) {
				items := Arg[starlark.Indexable](c, "items")
				if items.Len() == 0 {
					return nil, errors.New("there are no items to choose from")
				}
				return items.Index(r.IntN(items.Len())), nil
			}, items),
		declare("sample", "Returns a list of k of the items, without repeats.", `print(random.sample(range(100), 3))`, sample,
			items, Param{Name: "k", Type: IntIn(0, maxItems), Doc: "How many."}),
		declare("shuffle", "Puts a list in random order, in place.", "items = [1, 2, 3]\nrandom.shuffle(items)\nprint(items)", shuffle,
			Param{Name: "items", Type: Of[*starlark.List]("a list"), Doc: "The list to change."}),
		{
			Name: "random.seed", Source: "Python's random module",
			Doc:     "Restarts the stream, which also gives the seeds of generators and detectors that get none.",
			Example: "random.seed(7)\nprint(random.random())",
			Params:  []Param{{Name: "seed", Type: seedType, Doc: "Where the stream starts."}},
			Run: func(c *Call) (starlark.Value, error) {
				*c.random = *newStream(c.Seed())
				return None, nil
			},
		},
	}
}

var sequence = Type{"a list", func(c *Call, v starlark.Value) (any, error) {
	if indexable, ok := v.(starlark.Indexable); ok {
		return indexable, nil
	}
	values, err := Values.Convert(c, v)
	items, _ := values.([]starlark.Value)
	return starlark.Tuple(items), err
}}

func randint(c *Call, r *rand.Rand) (starlark.Value, error) {
	a, b := c.Int("a"), c.Int("b")
	if a > b {
		return nil, fmt.Errorf("there is no integer from %d to %d", a, b)
	}
	if count := uint64(b-a) + 1; count != 0 {
		return starlark.MakeInt(a + int(r.Uint64N(count))), nil
	}
	return starlark.MakeInt(int(r.Uint64())), nil
}

// sample is a partial shuffle that records only the places it disturbs.
func sample(c *Call, r *rand.Rand) (starlark.Value, error) {
	items, k := Arg[starlark.Indexable](c, "items"), c.Int("k")
	if k > items.Len() {
		return nil, fmt.Errorf("cannot draw %d of %d items", k, items.Len())
	}
	offset := map[int]int{}
	chosen := make([]starlark.Value, k)
	for i := range chosen {
		j := i + r.IntN(items.Len()-i)
		chosen[i] = items.Index(j + offset[j])
		offset[j] = i + offset[i] - j
	}
	return starlark.NewList(chosen), nil
}

func shuffle(c *Call, r *rand.Rand) (starlark.Value, error) {
	list := Arg[*starlark.List](c, "items")
	for i := list.Len() - 1; i > 0; i-- {
		j := r.IntN(i + 1)
		a, b := list.Index(i), list.Index(j)
		if err := list.SetIndex(i, b); err != nil {
			return nil, err
		}
		_ = list.SetIndex(j, a) // cannot fail where the other did not
	}
	return None, nil
}
