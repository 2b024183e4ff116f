package builtins

import (
	"context"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/granell"
	"github.com/theseus-bench/theseus/core/generate/greene"
	"github.com/theseus-bench/theseus/core/graph"
)

// suiteVersion names the lists below. Results are comparable only within one
// version, so any change to a benchmark must raise it.
const suiteVersion = 1

// A benchmark is a generator with all its settings fixed but the seed.
type benchmark struct {
	name, about string
	// A null benchmark has no communities, and its truth puts all nodes in one group.
	// In an overlap benchmark a node may be in several communities.
	null, overlap bool
	make          func(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error)
}

// suites holds the fixed lists on which methods are compared. Densities and mixing
// follow each generator's paper. Sizes are cut to some 30,000 edges in all steps
// together, so that the slowest detector can be tuned on every benchmark.
var suites = map[string][]benchmark{
	"standard": {
		{name: "cazabet_sharp", about: "Sharp communities merge and split, and edges persist.",
			make: cazabetSetting{communities: 10, steps: 40}.generate},
		{name: "cazabet_blurred", about: "Blurred communities merge and split, and edges persist.",
			make: cazabetSetting{communities: 10, steps: 40, mu: 0.3}.generate},
		{name: "cazabet_redrawn", about: "Blurred communities merge and split, and every step has fresh edges.",
			make: cazabetSetting{communities: 10, steps: 40, mu: 0.3, redraw: 1}.generate},
		{name: "cazabet_sampled", about: "Communities merge and split, and a step shows a fifth of the edges.",
			make: sampled(0.2, cazabetSetting{communities: 10, steps: 60, mu: 0.2}.generate)},
		{name: "granell_grow", about: "Two blocks trade nodes, there and back.",
			make: granellCycle(granell.GrowShrink, 32, 24)},
		{name: "granell_mixed", about: "Two blocks trade nodes while two others merge and split.",
			make: granellCycle(granell.Mixed, 32, 16)},
		{name: "paoletti_sudden", about: "Communities merge in one step of a weighted graph.",
			make: paolettiMerge(1)},
		{name: "paoletti_gradual", about: "Communities merge over ten steps, as weights change.",
			make: paolettiMerge(0.1)},
		{name: "greene_merge_split", about: "Merges and splits, while a fifth of the nodes switch at each step.",
			make: greeneEvents(greene.MergeSplit, 250, 10, 0)},
		{name: "dsbm_sharp", about: "Nodes move one by one among four clear groups, with fresh edges.",
			make: blockModel{nodes: 128, steps: 20, groups: 4, degree: 16, epsilon: 0.1}.generate},
		{name: "dsbm_limit", about: "Two groups at the limit of what a single step can reveal.",
			make: blockModel{nodes: 128, steps: 24, groups: 2, degree: 16, epsilon: 0.6}.generate},
		{name: "bazzi", about: "Nodes move one by one, with uneven degrees and sizes and fresh edges.",
			make: bazziLayers(30, 0.4)},
		{name: "rdyn", about: "Edges expire and are replaced while communities merge and split.",
			make: rdynEvents},
		{name: "mosaic", about: "A link stream whose communities begin and end abruptly.",
			make: mosaicStream(1)},
		{name: "mosaic_sparse", about: "The same stream at a tenth of the rate of links.",
			make: mosaicStream(0.1)},
		{name: "greene_overlap", about: "Births and deaths, with a fifth of the nodes in two communities.",
			overlap: true, make: greeneEvents(greene.BirthDeath, 250, 10, 50)},
		{name: "sengupta", about: "Overlapping communities are gradually born, die, merge and split.",
			overlap: true, make: senguptaEvents},
		{name: "null_frozen", about: "No communities: one random graph, of which 1% moves at each step.",
			null: true, make: withoutCommunities(frozenRandomGraph(100, 20))},
		{name: "null_redrawn", about: "No communities: a fresh random graph at each step.",
			null: true, make: withoutCommunities(randomGraphs(100, 20))},
		{name: "null_uneven", about: "No communities: fresh edges and uneven degrees at each step.",
			null: true, make: withoutCommunities(bazziLayers(15, 1))},
	},
	"quick": {
		{name: "small_cazabet", about: "Slightly blurred communities merge and split, and edges persist.",
			make: cazabetSetting{communities: 6, steps: 12, mu: 0.2}.generate},
		{name: "small_granell", about: "Two blocks trade nodes, there and back.",
			make: granellCycle(granell.GrowShrink, 24, 8)},
		{name: "small_dsbm", about: "Nodes move one by one among three groups, with fresh edges.",
			make: blockModel{nodes: 60, steps: 12, groups: 3, degree: 8, epsilon: 0.15}.generate},
		{name: "small_sampled", about: "Communities merge and split, and a step shows a third of the edges.",
			make: sampled(1.0/3, cazabetSetting{communities: 6, steps: 20, mu: 0.2}.generate)},
		{name: "small_overlap", about: "Nodes switch communities, and a fifth of them are in two.",
			overlap: true, make: greeneEvents(greene.Switch, 120, 4, 24)},
		{name: "small_null", about: "No communities: a fresh random graph at each step.",
			null: true, make: withoutCommunities(randomGraphs(50, 8))},
	},
}
