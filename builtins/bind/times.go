package bind

import (
	"math"

	"github.com/theseus-bench/theseus/core/graph"
	"go.starlark.net/starlark"
)

func (g *GraphValue) Times() graph.Times       { return g.Graph.Times() }
func (c *CommunitiesValue) Times() graph.Times { return c.Communities.Times() }

// TimeValue shows a time as an int if it is whole.
func TimeValue(time float64) starlark.Value {
	if time == math.Trunc(time) && math.Abs(time) < 1<<62 {
		return starlark.MakeInt64(int64(time))
	}
	return starlark.Float(time)
}
