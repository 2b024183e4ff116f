package bind

import (
	"github.com/theseus-bench/theseus/core/graph"
	"go.starlark.net/starlark"
)

// EmptyItem lets Tab list the attributes of g[t] without building the snapshot.
func (g *GraphValue) EmptyItem() starlark.Value { return &SnapshotValue{Snapshot: &graph.Snapshot{}} }

// EmptyItem lets Tab list the attributes of c[t] without gathering the communities.
func (c *CommunitiesValue) EmptyItem() starlark.Value { return starlark.NewDict(0) }
