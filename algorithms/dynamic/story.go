package dynamic

import (
	"context"

	"github.com/theseus-bench/theseus/algorithms/internal/story"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// Story finds the history with the shortest description, in which a merge, a split or a return is one
// event however many nodes it moves. It starts from the given partition, and then its result is never
// longer by DescriptionLength. If start is nil, it starts as Auto does, and also from one community.
// Unlike Auto it does not first test whether there are groups. Directions are ignored. Of the options,
// only the seed is used. Memory, and the time of each of at most ten rounds, are about linear in the
// edges of all steps.
func Story(ctx context.Context, g *graph.Graph, start *community.Communities, o Options) (*community.Communities, error) {
	if o.CPM {
		return nil, errNoCPM
	}
	v, err := judge(ctx, g)
	if err != nil {
		return nil, err
	}
	q := &inquiry{verdict: v, seed: o.Seed}
	if start == nil {
		return q.storyFromNothing(ctx)
	}
	if err := q.weigh(ctx); err != nil {
		return nil, err
	}
	given, err := q.contacts.Read(ctx, start)
	if err != nil {
		return nil, err
	}
	shortest, err := given.Shortened(ctx, o.Seed, nil)
	if err != nil {
		return nil, err
	}
	found, err := shortest.Communities(ctx)
	if err != nil {
		return nil, err
	}
	// Naming the groups, and leaving out absent nodes, can cost more than a search gained.
	told, err := q.contacts.Read(ctx, found)
	if err != nil || told.Length() <= given.Length() {
		return found, err
	}
	return start.On(g.Names()).FoundOn(g), nil
}

func (q *inquiry) storyFromNothing(ctx context.Context) (*community.Communities, error) {
	start, err := q.whoIsInIt(ctx)
	if err != nil {
		return nil, err
	}
	var best story.Story
	for i, start := range [...]story.Story{q.contacts.Fixed(make([]int32, q.verdict.Record.Nodes())), start} {
		shortest, err := start.Shortened(ctx, q.seed, nil)
		if err != nil {
			return nil, err
		}
		if i == 0 || shortest.Length() < best.Length() {
			best = shortest
		}
	}
	return best.Communities(ctx)
}

// DescriptionLength returns the objective of Story for any partition of the graph, in nats. One
// community has the length 0, and lower is better. Lengths compare only on the same graph.
func DescriptionLength(ctx context.Context, g *graph.Graph, found *community.Communities) (float64, error) {
	v, err := judge(ctx, g)
	if err != nil {
		return 0, err
	}
	q := &inquiry{verdict: v}
	if err := q.weigh(ctx); err != nil {
		return 0, err
	}
	told, err := q.contacts.Read(ctx, found)
	if err != nil {
		return 0, err
	}
	return told.Length(), ctx.Err()
}
