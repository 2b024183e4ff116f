// Package persist is the method behind dynamic.Persistent, which
// docs/persistent.md describes.
package persist

import (
	"context"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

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
	for range 2 {
		if err := smooth(ctx, epochs); err != nil {
			return nil, err
		}
	}
	if err := label(ctx, epochs, g.Names().Len()); err != nil {
		return nil, err
	}
	return unpool(ctx, g, epochs)
}

func progress(ctx context.Context, stage string, done, total int) error {
	return work.Progress(ctx, "persistent: "+stage, done, total)
}
