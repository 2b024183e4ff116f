package bind

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

var DetectorParam = lang.Param{
	Name: "method", Type: lang.Callable,
	Doc: "A function from a Graph to Communities, such as detect.persistent. Each call gets a random stream of its own.",
}

// A SeededDetector is a method as the library takes it.
type SeededDetector = func(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error)

// DetectorArg returns the method of DetectorParam and the context to run it in. A built-in
// detector may run several times at once. Any other function is called once at a time and
// in order, so it may print and keep state.
func DetectorArg(c *lang.Call) (context.Context, SeededDetector) {
	fn := lang.Arg[starlark.Callable](c, "method")
	isBuiltin := strings.HasPrefix(fn.Name(), "detect.") && slices.ContainsFunc(Registry.Builtins(),
		func(b *lang.Builtin) bool { return b.Name == fn.Name() })
	ctx := c.Context()
	if !isBuiltin {
		ctx = work.WithJobs(ctx, 1)
	}
	return ctx, func(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error) {
		var result starlark.Value
		var err error
		if isBuiltin {
			result, err = c.Fork(ctx, seed, io.Discard, fn, []starlark.Tuple{{starlark.String("graph"), NewGraph(g)}})
		} else {
			result, err = c.Invoke(seed, fn, NewGraph(g))
		}
		if err != nil {
			return nil, err
		}
		converted, err := StepCommunitiesType.Check(c, result)
		if err != nil {
			return nil, fmt.Errorf("the result of method: %w", err)
		}
		found := converted.(*community.Communities)
		if found.Names().Len() > 0 && found.Names().Union(g.Names()).Len() == found.Names().Len()+g.Names().Len() {
			return nil, fmt.Errorf("the result of method has none of the graph's nodes; its first is %q", found.Names().Name(0))
		}
		return found, nil
	}
}
