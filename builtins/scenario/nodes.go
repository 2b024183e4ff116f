package scenario

import (
	"errors"
	"fmt"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/scenario"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// A batch is the nodes of an event, given by their number or by their names.
type batch struct {
	size  int
	names []string
}

var (
	namesType = lang.ListOf[string]("a list of nodes", bind.NameType)
	nodesType = lang.ListOf[[]string]("a list of node lists", namesType)
	sizesType = lang.ListOf[batch]("a list of sizes or of node lists", batchType)
	sizeType  = lang.IntFrom(1)
	batchType = lang.Type{Name: sizeType.Name + ", or a list of nodes", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
		if _, isList := v.(starlark.Iterable); !isList {
			converted, err := sizeType.Convert(c, v)
			size, _ := converted.(int)
			return batch{size: size}, err
		}
		converted, err := namesType.Convert(c, v)
		names, _ := converted.([]string)
		if err == nil && len(names) == 0 {
			err = errors.New("the list of nodes is empty")
		}
		return batch{len(names), names}, err
	}}
)

// count returns the size of the batch that an argument holds, and sets its names.
func (e *eventCall) count(argument string, names *[]string) int {
	b := lang.Arg[batch](e.Call, argument)
	*names = b.names
	return b.size
}

// sizesOf returns the sizes of some batches. If any has names, it sets one for each node of all.
func (e *eventCall) sizesOf(batches []batch, names *[]string) ([]int, error) {
	sizes, total, named := make([]int, len(batches)), 0.0, false
	for i, b := range batches {
		sizes[i], total, named = b.size, total+float64(b.size), named || b.names != nil
	}
	if !named {
		return sizes, nil
	}
	if err := work.Nodes.Check(e.Context(), total); err != nil {
		return nil, err
	}
	for _, b := range batches {
		*names = append(append(*names, b.names...), make([]string, b.size-len(b.names))...)
	}
	return sizes, nil
}

func createNode(c *lang.Call) (starlark.Value, error) {
	s, err := scenarioToChange(c)
	if err != nil {
		return nil, err
	}
	name := c.Text("name")
	if _, exists := s.scenario.FindNode(name); exists {
		return nil, fmt.Errorf("node %v exists already", nodeValue(name))
	}
	node := s.scenario.With(scenario.EventOptions{Arriving: []string{name}}).CreateNode()
	s.script.addNode(c.Argument("name"))
	return nodeValue(s.scenario.NodeName(node)), nil
}

func nodeValue(name string) starlark.Value {
	names, _ := graph.NewNames([]string{name})
	return bind.NameValue(names, 0)
}
