package lang

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"go.starlark.net/starlark"
)

// declareDraw declares a function that draws from the run's stream, or from one of its own if it gets a seed.
func declareDraw(name, doc, example string, run func(*Call, *rand.Rand) (starlark.Value, error), params ...Param) Builtin {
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

func randomBuiltins() []Builtin {
	weights := ListOf[float64]("a list of numbers", NumberFrom(0))
	items := Param{Name: "items", Type: sequence, Doc: "What to draw from."}
	return []Builtin{
		declareDraw("random", "Returns a float from 0 up to, but not including, 1.", `print(random.random())`,
			func(_ *Call, r *rand.Rand) (starlark.Value, error) { return starlark.Float(r.Float64()), nil }),
		declareDraw("uniform", "Returns a float between a and b.", `print(random.uniform(0.1, 0.5))`,
			func(c *Call, r *rand.Rand) (starlark.Value, error) {
				a, b := c.Float("a"), c.Float("b")
				// The conversion rounds the product. Without it, some processors fuse it with the sum and differ.
				return starlark.Float(a + float64((b-a)*r.Float64())), nil
			}, Param{Name: "a", Type: Number, Doc: "One end."}, Param{Name: "b", Type: Number, Doc: "The other end."}),
		declareDraw("randint", "Returns an integer from a to b, both included.", `print(random.randint(1, 6))`, randint,
			Param{Name: "a", Type: Int, Doc: "The lowest."}, Param{Name: "b", Type: Int, Doc: "The highest."}),
		declareDraw("choice", "Returns one of the items.", `print(random.choice(["MERGE", "SPLIT"]))`,
			func(c *Call, r *rand.Rand) (starlark.Value, error) {
				items := Arg[starlark.Indexable](c, "items")
				if items.Len() == 0 {
					return nil, errors.New("there are no items to choose from")
				}
				return items.Index(r.IntN(items.Len())), nil
			}, items),
		declareDraw("choices", "Returns a list of k of the items, drawn with replacement.",
			`print(random.choices(["MERGE", "SPLIT"], [3, 1], k=5))`, choices,
			Param{Name: "population", Aliases: []string{"items"}, Type: sequence, Doc: items.Doc},
			Param{Name: "weights", Type: weights, Default: None, Doc: "The relative chance of each item. None makes them equal."},
			Param{Name: "cum_weights", Type: weights, Default: None, KeywordOnly: true, Doc: "The running totals of the weights, in their place."},
			Param{Name: "k", Type: IntIn(0, maxItems), Default: 1, KeywordOnly: true, Doc: "How many."}),
		declareDraw("sample", "Returns a list of k of the items, without repeats.", `print(random.sample(range(100), 3))`, sample,
			items, Param{Name: "k", Type: IntIn(0, maxItems), Doc: "How many."}),
		declareDraw("shuffle", "Puts a list in random order, in place.", "items = [1, 2, 3]\nrandom.shuffle(items)\nprint(items)", shuffle,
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

func choices(c *Call, r *rand.Rand) (starlark.Value, error) {
	items, k := Arg[starlark.Indexable](c, "population"), c.Int("k")
	if items.Len() == 0 && k > 0 {
		return nil, errors.New("there are no items to choose from")
	}
	draw := func() int { return r.IntN(items.Len()) }
	if c.Has("weights") || c.Has("cum_weights") {
		shares, err := cumulativeShares(c, items.Len())
		if err != nil {
			return nil, err
		}
		draw = func() int {
			u := r.Float64()
			return sort.Search(len(shares), func(i int) bool { return shares[i] > u })
		}
	}
	chosen := make([]starlark.Value, k)
	for i := range chosen {
		if err := c.Context().Err(); err != nil {
			return nil, err
		}
		chosen[i] = items.Index(draw())
	}
	return starlark.NewList(chosen), nil
}

// cumulativeShares returns the running totals of the weights of choices, scaled to end at exactly 1.
func cumulativeShares(c *Call, items int) ([]float64, error) {
	var totals []float64
	switch {
	case c.Has("weights") && c.Has("cum_weights"):
		return nil, errors.New("give weights or cum_weights, not both")
	case c.Has("weights"):
		totals = slices.Clone(Arg[[]float64](c, "weights"))
		for i := 1; i < len(totals); i++ {
			totals[i] += totals[i-1]
		}
	default:
		totals = slices.Clone(Arg[[]float64](c, "cum_weights"))
	}
	if len(totals) != items {
		return nil, fmt.Errorf("there are %d weights for %d items", len(totals), items)
	}
	if !slices.IsSorted(totals) {
		return nil, errors.New("cum_weights are running totals, and must not decrease")
	}
	if items == 0 || totals[items-1] == 0 || math.IsInf(totals[items-1], 0) {
		return nil, errors.New("the weights must add up to a finite number above 0")
	}
	total := totals[items-1]
	for i := range totals {
		totals[i] /= total
	}
	return totals, nil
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
