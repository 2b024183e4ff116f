package builtins

import (
	"encoding/binary"
	"fmt"
	"io"
	"strconv"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	registry.Add(lang.Builtin{
		Name: "Communities.confidence", Source: ours,
		Doc: "Returns a dict from each node at a step to the probability of its label, or None if the method gives none. " +
			"A node in several communities has the highest of its probabilities.",
		Example: exampleDetection + "print(found.confidence(0))",
		Params: []lang.Param{
			{Name: "t", Aliases: []string{"step"}, Type: lang.Int, Doc: "The step; a negative one counts from the end."},
		},
		Run: method(func(c *lang.Call, v *communitiesValue) (starlark.Value, error) {
			t, err := stepIndex(c.Int("t"), v.Len())
			if err != nil {
				return nil, err
			}
			return v.confidenceAt(t), nil
		}),
	}, lang.Builtin{
		Name: "Communities.about", Source: ours, Property: true,
		Doc:     "A dict of what the method chose or estimated. It is empty for most methods.",
		Example: exampleDetection + "print(found.about)",
		Run: method(func(_ *lang.Call, v *communitiesValue) (starlark.Value, error) {
			return factValue(v.communities.About()), nil
		}),
	})
}

func (c *communitiesValue) confidenceAt(t int) starlark.Value {
	confidence := c.communities.Confidence(t)
	if confidence == nil {
		return starlark.None
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	nodes, dict := c.cursor.Step(t).Nodes, starlark.NewDict(len(confidence))
	var highest float32
	for i, node := range nodes {
		if i == 0 || node != nodes[i-1] || confidence[i] > highest {
			highest = confidence[i]
		}
		// Going by way of the shortest decimal shows 0.95 as 0.95, and not as 0.949999988079071.
		probability, _ := strconv.ParseFloat(strconv.FormatFloat(float64(highest), 'g', -1, 32), 64)
		_ = dict.SetKey(nameValue(c.communities.Names(), node), starlark.Float(probability)) // names are hashable
	}
	return dict
}

// factValue converts the value of a community.Fact.
func factValue(value any) starlark.Value {
	switch v := value.(type) {
	case bool:
		return starlark.Bool(v)
	case int:
		return starlark.MakeInt(v)
	case float64:
		return starlark.Float(v)
	case []float64:
		return listOf(v, func(x float64) starlark.Value { return starlark.Float(x) })
	case []community.Fact:
		dict := starlark.NewDict(len(v))
		for _, fact := range v {
			_ = dict.SetKey(starlark.String(fact.Name), factValue(fact.Value)) // strings are hashable
		}
		return dict
	}
	return starlark.String(fmt.Sprint(value))
}

// detailFindings writes the facts and the confidence, and nothing if there are none.
func detailFindings(w io.Writer, c *community.Communities) {
	if len(c.About()) > 0 {
		fmt.Fprint(w, factValue(c.About()))
	}
	for t := 0; c.Confidence(t) != nil; t++ {
		_ = binary.Write(w, binary.LittleEndian, c.Confidence(t)) // a hash takes any bytes
	}
}
