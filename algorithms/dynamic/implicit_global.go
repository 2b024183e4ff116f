package dynamic

import (
	"context"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// ImplicitGlobal starts Louvain at each step from the previous partition, with
// each new node alone (Aynaud and Guillaume 2010). It is Implicit-Global in Cazabet
// et al. (2020) and sGMA in Paoletti et al. (2023). It is fast and smooth, but
// cannot split a community that no single node wants to leave.
func ImplicitGlobal(ctx context.Context, g *graph.Graph, o Options) (*community.Communities, error) {
	return inSequence(ctx, g, o, "implicit_global", func(s *sequence) ([]int32, error) {
		s.load()
		s.numberStart()
		return s.Louvain(ctx, &s.network, s.start)
	})
}
