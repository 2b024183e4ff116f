package compare

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/compare"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// fork is Task.Fork with a first argument by position, whose name is the user's choice.
func fork(ctx context.Context, c *lang.Call, seed uint64, fn, first starlark.Value, arguments methodArguments) (starlark.Value, error) {
	var kwargs []starlark.Tuple
	for _, s := range arguments {
		kwargs = append(kwargs, starlark.Tuple{starlark.String(s.Name), s.Value})
	}
	call := func(t *starlark.Thread, _ *starlark.Builtin, _ starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
		return starlark.Call(t, fn, starlark.Tuple{first}, kwargs)
	}
	return c.Fork(ctx, seed, compare.Output(ctx), starlark.NewBuiltin("compare", call), nil)
}

// bound returns the method and its candidates as Go functions.
func (method *comparedMethod) bound(c *lang.Call) compare.Method {
	m := compare.Method{Name: method.name, Digest: method.digest, Detect: method.detector(c, nil)}
	for _, arguments := range method.candidates[1:] {
		m.Variants = append(m.Variants, compare.Method{
			Name: arguments.String(), Digest: arguments.digest(), Detect: method.detector(c, arguments),
		})
	}
	return m
}

func (method *comparedMethod) detector(c *lang.Call, arguments methodArguments) bind.SeededDetector {
	return func(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error) {
		returned, err := fork(ctx, c, seed, method.fn, bind.NewGraph(g), arguments)
		if err != nil {
			return nil, err
		}
		found, err := bind.StepCommunitiesType.Check(c, returned)
		if err != nil {
			return nil, fmt.Errorf("the result: %w", err)
		}
		return found.(*community.Communities), nil
	}
}

// scriptBenchmark returns a script's function of a seed as a benchmark.
func scriptBenchmark(c *lang.Call, name string, fn starlark.Callable) compare.Benchmark {
	generate := func(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error) {
		returned, err := fork(ctx, c, seed, fn, starlark.MakeUint64(seed), nil)
		if err != nil {
			return nil, nil, err
		}
		pair, err := bind.Items(returned, "a pair")
		if err != nil || len(pair) != 2 {
			return nil, nil, fmt.Errorf("the benchmark returned %s, want (graph, truth)", lang.Brief(returned))
		}
		g, err := bind.GraphType.Check(c, pair[0])
		if err != nil {
			return nil, nil, fmt.Errorf("the benchmark's graph: %w", err)
		}
		truth, err := bind.StepCommunitiesType.Check(c, pair[1])
		if err != nil {
			return nil, nil, fmt.Errorf("the benchmark's truth: %w", err)
		}
		return g.(*graph.Graph), truth.(*community.Communities), nil
	}
	return compare.Benchmark{Name: name, Digest: functionDigest(c, fn), Make: generate}
}
