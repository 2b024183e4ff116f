package builtins

import (
	"context"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

type communitiesValue struct {
	lang.Immutable
	communities *community.Communities

	mu     sync.Mutex
	cursor *community.Cursor // makes c[t] in a loop cost what iteration does
}

func newCommunities(c *community.Communities) *communitiesValue {
	return &communitiesValue{communities: c, cursor: c.Cursor()}
}

// communitiesResult is what a builtin returns for a library call's results.
func communitiesResult(c *community.Communities, err error) (starlark.Value, error) {
	if err != nil {
		return nil, err
	}
	return newCommunities(c), nil
}

// benchmarkResult is the (graph, truth) that a generator returns.
func benchmarkResult(g *graph.Graph, truth *community.Communities, err error) (starlark.Value, error) {
	if err != nil {
		return nil, err
	}
	return starlark.Tuple{newGraph(g), newCommunities(truth)}, nil
}

// A communitiesSource is a value that is accepted wherever Communities are.
type communitiesSource interface {
	asCommunities(ctx context.Context) (*community.Communities, error)
}

func (c *communitiesValue) asCommunities(context.Context) (*community.Communities, error) {
	return c.communities, nil
}

// communitiesType gives a *community.Communities.
var communitiesType = lang.Type{Name: "Communities", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	if source, ok := v.(communitiesSource); ok {
		return source.asCommunities(c.Context())
	}
	if v.Type() == "list" || v.Type() == "dict" {
		return nil, fmt.Errorf("got %s, want Communities; Communities([step, …]) builds them, and c[t:t+1] is one step of c", lang.Brief(v))
	}
	return nil, lang.ErrType
}}

// stepCommunitiesType also takes what Communities is built from, such as a
// static method's result for each step.
var stepCommunitiesType = lang.Type{Name: "Communities, or a list with the communities of each step", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	if list, ok := v.(*starlark.List); ok {
		return communitiesOf(c.Context(), slices.Collect(list.Elements()))
	}
	return communitiesType.Convert(c, v)
}}

func communitiesArg(c *lang.Call, name string) *community.Communities {
	return lang.Arg[*community.Communities](c, name)
}

func init() {
	registry.Add(lang.Builtin{
		Name: "Communities", Source: ours,
		Doc: "Labelled node sets at each step. A label names the same community at every step, and communities may overlap. " +
			"It offers len(c), c[t] as a dict from label to node list, c[a:b], iteration and ==.",
		Example: `c = Communities([{"a": [1, 2], "b": [3]}, [[1], [2, 3]]])` + "\nprint(c, c[0])",
		Params: []lang.Param{{
			Name: "steps", Type: lang.Values,
			Doc: "For each step, a dict from label to nodes, or a list of node lists that are labelled by position. The label None lists unknown nodes.",
		}},
		Run: func(c *lang.Call) (starlark.Value, error) {
			return communitiesResult(communitiesOf(c.Context(), lang.Arg[[]starlark.Value](c, "steps")))
		},
	}, lang.Builtin{
		Name: "Communities.unknown", Source: cazabet2020 + ", section 4.2",
		Doc:     "Returns the nodes that are present at a step but in no known community, because an event is under way.",
		Example: exampleBenchmark + "print(truth.unknown(25))",
		Params:  []lang.Param{{Name: "t", Aliases: []string{"step"}, Type: lang.Int, Doc: "The step; a negative one counts from the end."}},
		Run: method(func(c *lang.Call, v *communitiesValue) (starlark.Value, error) {
			t, err := stepIndex(c.Int("t"), v.Len())
			if err != nil {
				return nil, err
			}
			v.mu.Lock()
			defer v.mu.Unlock()
			return nameList(v.communities.Names(), v.cursor.Step(t).Unknown), nil
		}),
	})
}

// stepIndex resolves a step that may count from the end.
func stepIndex(t, steps int) (int, error) {
	if t < -steps || t >= steps {
		return 0, fmt.Errorf("there is no step %d in %s", t, count(steps, "step"))
	}
	return (t + steps) % steps, nil
}

func communitiesOf(ctx context.Context, given []starlark.Value) (*community.Communities, error) {
	if err := work.Steps.Check(ctx, float64(len(given))); err != nil {
		return nil, err
	}
	var nodes, labels nameSet
	steps := make([]*community.Step, len(given))
	for t, step := range given {
		var err error
		if steps[t], err = parseStep(step, &nodes, &labels); err != nil {
			return nil, fmt.Errorf("step %d: %w", t, err)
		}
		if err := work.Progress(ctx, "Communities", t+1, len(given)); err != nil {
			return nil, err
		}
	}
	nodeNames, nodeIDs := graph.NewNames(nodes.texts)
	labelNames, labelIDs := graph.NewNames(labels.texts)
	if labels.hasText {
		labelNames = labelNames.AsText()
	}
	builder := community.NewBuilder(nodeNames)
	for _, step := range steps {
		renumber(step.Nodes, nodeIDs)
		renumber(step.Unknown, nodeIDs)
		renumber(step.Labels, labelIDs)
		builder.Add(step)
	}
	return builder.Communities(labelNames)
}

func renumber(numbers, to []int32) {
	for i, number := range numbers {
		numbers[i] = to[number]
	}
}

// parseStep numbers nodes and labels as the sets do, and leaves them unsorted.
func parseStep(v starlark.Value, nodes, labels *nameSet) (*community.Step, error) {
	var groups []starlark.Tuple
	if dict, ok := v.(*starlark.Dict); ok {
		groups = dict.Items()
	} else {
		lists, err := items(v, "a dict from label to nodes, or a list of node lists")
		if err != nil {
			return nil, err
		}
		for i, list := range lists {
			groups = append(groups, starlark.Tuple{starlark.MakeInt(i), list})
		}
	}
	step, member := new(community.Step), map[int32]bool{}
	for _, group := range groups {
		label := community.Unknown
		members, err := items(group[1], "a list of nodes")
		if err == nil && group[0] != starlark.None {
			label, err = labels.add(group[0])
		}
		for i := 0; i < len(members) && err == nil; i++ {
			var node int32
			if node, err = nodes.add(members[i]); label == community.Unknown {
				step.Unknown = append(step.Unknown, node)
			} else {
				step.Nodes, step.Labels, member[node] = append(step.Nodes, node), append(step.Labels, label), true
			}
		}
		if err != nil {
			return nil, fmt.Errorf("community %s: %w", lang.Brief(group[0]), err)
		}
	}
	for _, node := range step.Unknown {
		if member[node] {
			return nil, fmt.Errorf("node %s is both unknown and a member", nodes.texts[node])
		}
	}
	return step, nil
}

func (c *communitiesValue) Type() string               { return "Communities" }
func (c *communitiesValue) Truth() starlark.Bool       { return c.Len() > 0 }
func (c *communitiesValue) Len() int                   { return c.communities.Len() }
func (c *communitiesValue) Iterate() starlark.Iterator { return &indexIterator{items: c} }
func (c *communitiesValue) AttrNames() []string        { return registry.AttrNames(c) }

func (c *communitiesValue) Attr(name string) (starlark.Value, error) { return registry.Attr(c, name) }

func (c *communitiesValue) String() string {
	nodes, labels := map[int32]bool{}, map[int32]bool{}
	cursor := c.communities.Cursor()
	for t := range c.Len() {
		joined, _ := cursor.Changes(t)
		for _, m := range joined {
			nodes[m.Node], labels[m.Label] = true, true
		}
	}
	delete(labels, community.Unknown)
	return fmt.Sprintf("<Communities: %s, %s, %s>", count(c.Len(), "step"), count(len(nodes), "node"), count(len(labels), "label"))
}

func (c *communitiesValue) Index(t int) starlark.Value {
	c.mu.Lock()
	defer c.mu.Unlock()
	groups := c.cursor.Step(t).Groups()
	dict := starlark.NewDict(len(groups))
	for _, group := range groups {
		_ = dict.SetKey(nameValue(c.communities.Labels(), group.Label), nameList(c.communities.Names(), group.Nodes)) // names are hashable
	}
	return dict
}

func (c *communitiesValue) Slice(start, end, stride int) starlark.Value {
	if stride == 1 {
		return newCommunities(c.communities.Slice(start, end))
	}
	return newCommunities(c.communities.Pick(sliceIndices(start, end, stride)))
}

func (c *communitiesValue) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	return compareEquality(op, other, func(o *communitiesValue) bool { return c.communities.Equal(o.communities) })
}

func (c *communitiesValue) Fingerprint(w io.Writer) {
	fingerprintNames(w, c.communities.Names())
	fingerprintNames(w, c.communities.Labels())
	cursor := c.communities.Cursor()
	for t := range c.Len() {
		step := cursor.Step(t)
		fingerprintNumbers(w, step.Nodes)
		fingerprintNumbers(w, step.Labels)
		fingerprintNumbers(w, step.Unknown)
	}
}
