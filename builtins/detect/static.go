package detect

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// staticMethods are what static= can name, and detect.NAME offers for a snapshot.
var staticMethods = map[string]func(resolution float64) dynamic.Static{"louvain": dynamic.Louvain, "leiden": dynamic.Leiden}

// cpmMethods are those of staticMethods that can maximise the constant Potts model.
var cpmMethods = map[string]func(resolution float64) dynamic.Static{
	"louvain": dynamic.LouvainCPM, "leiden": dynamic.LeidenCPM,
}

// namedStatic returns a static method for the call's objective. If it has no such
// objective, the method that is returned says so.
func namedStatic(c *lang.Call, name string, resolution float64) dynamic.Static {
	if !wantsCPM(c) {
		return staticMethods[name](resolution)
	}
	if method := cpmMethods[name]; method != nil {
		return method(resolution)
	}
	return func(context.Context, *graph.Snapshot, uint64) (*community.Step, error) {
		return nil, errors.New(`objective="cpm" needs static="louvain" or static="leiden"`)
	}
}

func staticParam(standard string) lang.Param {
	return lang.Param{Name: "static", Default: standard, Doc: "The method for each step.", Type: lang.Type{
		Name: `"louvain", "leiden", "infomap", "moses" or a function from a Snapshot to a list of node lists`,
		Convert: func(c *lang.Call, v starlark.Value) (any, error) {
			if fn, ok := v.(starlark.Callable); ok {
				if name, isBuiltin := strings.CutPrefix(fn.Name(), "detect."); isBuiltin && staticMethods[name] != nil {
					return starlark.String(name), nil
				}
				return fn, nil
			}
			_, err := lang.OneOf(slices.Sorted(maps.Keys(staticMethods))...).Convert(c, v)
			return v, err
		},
	}}
}

// staticArg returns the method of staticParam and the context to run it in. A
// script function gets the steps one at a time and in order, so it may keep state.
func staticArg(c *lang.Call, resolution float64) (context.Context, dynamic.Static) {
	given := c.Value("static")
	name, isNamed := given.(starlark.String)
	if isNamed || c.Text("objective") == "cpm" {
		return c.Context(), namedStatic(c, string(name), resolution)
	}
	calls := 0
	return work.WithJobs(c.Context(), 1), func(_ context.Context, s *graph.Snapshot, seed uint64) (*community.Step, error) {
		calls++
		result, err := c.Invoke(seed, given, &bind.SnapshotValue{Snapshot: s.Clone()})
		if err != nil {
			return nil, fmt.Errorf("step %d: %w", calls-1, err)
		}
		step, err := stepOnSnapshot(result, s)
		if err != nil {
			return nil, fmt.Errorf("the result of static= at step %d: %w", calls-1, err)
		}
		return step, nil
	}
}

func stepOnSnapshot(v starlark.Value, s *graph.Snapshot) (*community.Step, error) {
	var nodes, labels bind.NameSet
	step, err := bind.ParseStep(v, &nodes, &labels)
	if err != nil {
		return nil, err
	}
	groups := make([]community.Group, len(labels.Texts))
	for i, node := range step.Nodes {
		row, err := bind.RowOf(s, nodes.Texts[node])
		if err != nil {
			return nil, err
		}
		label := step.Labels[i]
		groups[label] = community.Group{Label: label, Nodes: append(groups[label].Nodes, s.Nodes[row])}
	}
	step = community.StepOf(groups)
	if _, overlaps := step.Overlap(); overlaps {
		return step, nil
	}
	// A partition covers every node: those left out stand alone.
	for _, node := range s.Nodes {
		if _, covered := slices.BinarySearch(step.Nodes, node); !covered {
			groups = append(groups, community.Group{Label: int32(len(groups)), Nodes: []int32{node}})
		}
	}
	return community.StepOf(groups), nil
}

// partitionSnapshot applies a static method to SnapshotParam, and returns node lists.
func partitionSnapshot(c *lang.Call, static dynamic.Static) (starlark.Value, error) {
	s := lang.Arg[*graph.Snapshot](c, "snapshot")
	step, err := static(c.Context(), s, c.Seed())
	if err != nil {
		return nil, err
	}
	return bind.ListOf(step.Groups(), func(group community.Group) starlark.Value { return bind.NameList(s.Names, group.Nodes) }), nil
}

func init() {
	for _, m := range []struct{ name, doc, source string }{
		{"louvain", "Partitions one snapshot by the Louvain method, and returns a list of node lists.", "Blondel, Guillaume, Lambiotte and Lefebvre (2008)"},
		{"leiden", "Partitions one snapshot by the Leiden method, and returns a list of node lists. Every community is connected, unless the graph is signed.", "Traag, Waltman and van Eck (2019)"},
	} {
		bind.Registry.Add(lang.Builtin{
			Name: "detect." + m.name, Doc: m.doc, Source: m.source, Params: []lang.Param{bind.SnapshotParam, bind.ResolutionParam, lang.SeedParam, bind.ObjectiveParam},
			Example: "graph, truth = generate.random_scenario(communities=3, operations=0)\nprint(detect." + m.name + "(graph[0]))",
			Run: func(c *lang.Call) (starlark.Value, error) {
				return partitionSnapshot(c, namedStatic(c, m.name, c.Float("resolution")))
			},
		})
	}
}
