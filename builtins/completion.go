package builtins

import (
	"github.com/theseus-bench/theseus/core/graph"
	"go.starlark.net/starlark"
)

// EmptyItem lets Tab list the attributes of g[t] without building the snapshot.
func (g *graphValue) EmptyItem() starlark.Value { return &snapshotValue{snapshot: &graph.Snapshot{}} }

// EmptyItem lets Tab list the attributes of c[t] without gathering the communities.
func (c *communitiesValue) EmptyItem() starlark.Value { return starlark.NewDict(0) }
