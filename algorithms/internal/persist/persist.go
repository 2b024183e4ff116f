package persist

import (
	"context"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// absent stands for a row, state or label that does not exist.
const absent = -1

// smoothingPasses is the number of times that paths are smoothed. A pass holds all other nodes
// fixed, so the second lets each node respond to what the first changed.
const smoothingPasses = 2

// Detect pools similar steps into epochs, partitions them in a forward and a
// backward pass, smooths each node's path, labels the communities, and then
// finds the very step of each change.
func Detect(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error) {
	epochs, err := pool(ctx, g)
	if err != nil {
		return nil, err
	}
	if err := partition(ctx, epochs, seed); err != nil {
		return nil, err
	}
	for range smoothingPasses {
		if err := smooth(ctx, epochs); err != nil {
			return nil, err
		}
	}
	if err := assignLabels(ctx, epochs, g.Names().Len()); err != nil {
		return nil, err
	}
	return unpool(ctx, g, epochs)
}

func progress(ctx context.Context, stage string, done, total int) error {
	return work.Progress(ctx, "persistent: "+stage, done, total)
}
