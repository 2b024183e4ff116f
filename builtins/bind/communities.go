package bind

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strconv"
	"sync"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

type CommunitiesValue struct {
	lang.Immutable
	Communities *community.Communities

	Mu     sync.Mutex
	Cursor *community.Cursor // makes c[t] in a loop cost what iteration does
}

func NewCommunities(c *community.Communities) *CommunitiesValue {
	return &CommunitiesValue{Communities: c, Cursor: c.Cursor()}
}

// CommunitiesResult is what a builtin returns for a library call's results.
func CommunitiesResult(c *community.Communities, err error) (starlark.Value, error) {
	if err != nil {
		return nil, err
	}
	return NewCommunities(c), nil
}

// BenchmarkResult is the (graph, truth) that a generator returns.
func BenchmarkResult(g *graph.Graph, truth *community.Communities, err error) (starlark.Value, error) {
	if err != nil {
		return nil, err
	}
	return starlark.Tuple{NewGraph(g), NewCommunities(truth)}, nil
}

// A communitiesSource is a value that is accepted wherever Communities are.
type communitiesSource interface {
	AsCommunities(ctx context.Context) (*community.Communities, error)
}

func (c *CommunitiesValue) AsCommunities(context.Context) (*community.Communities, error) {
	return c.Communities, nil
}

// CommunitiesType gives a *community.Communities.
var CommunitiesType = lang.Type{Name: "Communities", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	if source, ok := v.(communitiesSource); ok {
		return source.AsCommunities(c.Context())
	}
	if v.Type() == "list" || v.Type() == "dict" {
		return nil, fmt.Errorf("got %s, want Communities; Communities([step, …]) builds them, and c[t:t+1] is one step of c", lang.Brief(v))
	}
	return nil, lang.ErrType
}}

// StepCommunitiesType also takes what Communities is built from, such as a
// static method's result for each step.
var StepCommunitiesType = lang.Type{Name: "Communities, or a list with the communities of each step", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	if list, ok := v.(*starlark.List); ok {
		return CommunitiesOf(c.Context(), slices.Collect(list.Elements()))
	}
	return CommunitiesType.Convert(c, v)
}}

func CommunitiesArg(c *lang.Call, name string) *community.Communities {
	return lang.Arg[*community.Communities](c, name)
}

// StepIndex resolves a step that may count from the end.
func StepIndex(t, steps int) (int, error) {
	if t < -steps || t >= steps {
		return 0, fmt.Errorf("there is no step %d in %s", t, Count(steps, "step"))
	}
	return (t + steps) % steps, nil
}

func CommunitiesOf(ctx context.Context, given []starlark.Value) (*community.Communities, error) {
	if err := work.Steps.Check(ctx, float64(len(given))); err != nil {
		return nil, err
	}
	var nodes, labels NameSet
	steps := make([]*community.Step, len(given))
	for t, step := range given {
		var err error
		if steps[t], err = ParseStep(step, &nodes, &labels); err != nil {
			return nil, fmt.Errorf("step %d: %w", t, err)
		}
		if err := work.Progress(ctx, "Communities", t+1, len(given)); err != nil {
			return nil, err
		}
	}
	nodeNames, nodeIDs := graph.NewNames(nodes.Texts)
	labelNames, labelIDs := graph.NewNames(labels.Texts)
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

// ParseStep numbers nodes and labels as the sets do, and leaves them unsorted.
func ParseStep(v starlark.Value, nodes, labels *NameSet) (*community.Step, error) {
	var groups []starlark.Tuple
	if dict, ok := v.(*starlark.Dict); ok {
		groups = dict.Items()
	} else {
		lists, err := Items(v, "a dict from label to nodes, or a list of node lists")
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
		members, err := Items(group[1], "a list of nodes")
		if err == nil && group[0] != starlark.None {
			label, err = labels.Add(group[0])
		}
		for i := 0; i < len(members) && err == nil; i++ {
			var node int32
			if node, err = nodes.Add(members[i]); label == community.Unknown {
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
			return nil, fmt.Errorf("node %s is both unknown and a member", nodes.Texts[node])
		}
	}
	return step, nil
}

func (c *CommunitiesValue) Type() string               { return "Communities" }
func (c *CommunitiesValue) Truth() starlark.Bool       { return c.Len() > 0 }
func (c *CommunitiesValue) Len() int                   { return c.Communities.Len() }
func (c *CommunitiesValue) Iterate() starlark.Iterator { return &indexIterator{items: c} }
func (c *CommunitiesValue) AttrNames() []string        { return Registry.AttrNames(c) }

func (c *CommunitiesValue) Attr(name string) (starlark.Value, error) { return Registry.Attr(c, name) }

func (c *CommunitiesValue) String() string {
	nodes, labels := map[int32]bool{}, map[int32]bool{}
	cursor := c.Communities.Cursor()
	for t := range c.Len() {
		joined, _ := cursor.Changes(t)
		for _, m := range joined {
			nodes[m.Node], labels[m.Label] = true, true
		}
	}
	delete(labels, community.Unknown)
	return fmt.Sprintf("<Communities: %s, %s, %s>", Count(c.Len(), "step"), Count(len(nodes), "node"), Count(len(labels), "label"))
}

func (c *CommunitiesValue) Index(t int) starlark.Value {
	c.Mu.Lock()
	defer c.Mu.Unlock()
	groups := c.Cursor.Step(t).Groups()
	dict := starlark.NewDict(len(groups))
	for _, group := range groups {
		_ = dict.SetKey(NameValue(c.Communities.Labels(), group.Label), NameList(c.Communities.Names(), group.Nodes)) // names are hashable
	}
	return dict
}

func (c *CommunitiesValue) Slice(start, end, stride int) starlark.Value {
	if stride == 1 {
		return NewCommunities(c.Communities.Slice(start, end))
	}
	return NewCommunities(c.Communities.Pick(SliceIndices(start, end, stride)))
}

func (c *CommunitiesValue) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	return compareEquality(op, other, func(o *CommunitiesValue) bool { return c.Communities.Equal(o.Communities) })
}

func (c *CommunitiesValue) Fingerprint(w io.Writer) {
	fingerprintNames(w, c.Communities.Names())
	fingerprintNames(w, c.Communities.Labels())
	cursor := c.Communities.Cursor()
	for t := range c.Len() {
		step := cursor.Step(t)
		FingerprintNumbers(w, step.Nodes)
		FingerprintNumbers(w, step.Labels)
		FingerprintNumbers(w, step.Unknown)
	}
}

func (c *CommunitiesValue) ConfidenceAt(t int) starlark.Value {
	confidence := c.Communities.Confidence(t)
	if confidence == nil {
		return starlark.None
	}
	c.Mu.Lock()
	defer c.Mu.Unlock()
	nodes, dict := c.Cursor.Step(t).Nodes, starlark.NewDict(len(confidence))
	var highest float32
	for i, node := range nodes {
		if i == 0 || node != nodes[i-1] || confidence[i] > highest {
			highest = confidence[i]
		}
		// Going by way of the shortest decimal shows 0.95 as 0.95, and not as 0.949999988079071.
		probability, _ := strconv.ParseFloat(strconv.FormatFloat(float64(highest), 'g', -1, 32), 64)
		_ = dict.SetKey(NameValue(c.Communities.Names(), node), starlark.Float(probability)) // names are hashable
	}
	return dict
}

// FactValue converts the value of a community.Fact.
func FactValue(value any) starlark.Value {
	switch v := value.(type) {
	case bool:
		return starlark.Bool(v)
	case int:
		return starlark.MakeInt(v)
	case float64:
		return starlark.Float(v)
	case []float64:
		return ListOf(v, func(x float64) starlark.Value { return starlark.Float(x) })
	case []community.Fact:
		dict := starlark.NewDict(len(v))
		for _, fact := range v {
			_ = dict.SetKey(starlark.String(fact.Name), FactValue(fact.Value)) // strings are hashable
		}
		return dict
	}
	return starlark.String(fmt.Sprint(value))
}

// detailFindings writes the facts and the confidence, and nothing if there are none.
func detailFindings(w io.Writer, c *community.Communities) {
	if len(c.About()) > 0 {
		fmt.Fprint(w, FactValue(c.About()))
	}
	for t := 0; c.Confidence(t) != nil; t++ {
		_ = binary.Write(w, binary.LittleEndian, c.Confidence(t)) // a hash takes any bytes
	}
}
