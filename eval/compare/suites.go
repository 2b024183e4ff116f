package compare

import (
	"fmt"
	"slices"
	"time"

	"github.com/theseus-bench/theseus/core/generate/granell"
	"github.com/theseus-bench/theseus/core/generate/greene"
)

// Suite returns the benchmarks of the suite "standard", "standard-2" or "quick", or nil for
// another name. Results are comparable only within one version of a suite, so none ever changes.
func Suite(name string) []Benchmark {
	suite, version := slices.Clone(suites[name]), 1
	if name == "standard-2" {
		suite, version = slices.Concat(suites["standard"], addedInVersion2), 2
	}
	for i := range suite {
		suite[i].version, suite[i].Digest = version, fmt.Sprint(name, " ", version)
	}
	return suite
}

// Version returns the version of the suite that a benchmark came from, or 0.
func (b Benchmark) Version() int { return b.version }

// suites holds the fixed lists on which methods are compared. Densities and mixing
// follow each generator's paper. Sizes are cut to some 30,000 edges in all steps
// together, so that the slowest detector can be tuned on every benchmark.
var suites = map[string][]Benchmark{
	"standard": {
		{Name: "cazabet_sharp", About: "Sharp communities merge and split, and edges persist.",
			Make: cazabetSetting{communities: 10, steps: 40}.generate},
		{Name: "cazabet_blurred", About: "Blurred communities merge and split, and edges persist.",
			Make: cazabetSetting{communities: 10, steps: 40, mu: 0.3}.generate},
		{Name: "cazabet_redrawn", About: "Blurred communities merge and split, and every step has fresh edges.",
			Make: cazabetSetting{communities: 10, steps: 40, mu: 0.3, redraw: 1}.generate},
		{Name: "cazabet_sampled", About: "Communities merge and split, and a step shows a fifth of the edges.",
			Make: sampled(0.2, cazabetSetting{communities: 10, steps: 60, mu: 0.2}.generate)},
		{Name: "granell_grow", About: "Two blocks trade nodes, there and back.",
			Make: granellCycle(granell.GrowShrink, 32, 24)},
		{Name: "granell_mixed", About: "Two blocks trade nodes while two others merge and split.",
			Make: granellCycle(granell.Mixed, 32, 16)},
		{Name: "paoletti_sudden", About: "Communities merge in one step of a weighted graph.",
			Make: paolettiMerge(1)},
		{Name: "paoletti_gradual", About: "Communities merge over ten steps, as weights change.",
			Make: paolettiMerge(0.1)},
		{Name: "greene_merge_split", About: "Merges and splits, while a fifth of the nodes switch at each step.",
			Make: greeneEvents(greene.MergeSplit, 250, 10, 0)},
		{Name: "dsbm_sharp", About: "Nodes move one by one among four clear groups, with fresh edges.",
			Make: blockModel{nodes: 128, steps: 20, groups: 4, degree: 16, epsilon: 0.1}.generate},
		{Name: "dsbm_limit", About: "Two groups at the limit of what a single step can reveal.",
			Make: blockModel{nodes: 128, steps: 24, groups: 2, degree: 16, epsilon: 0.6}.generate},
		{Name: "bazzi", About: "Nodes move one by one, with uneven degrees and sizes and fresh edges.",
			Make: bazziLayers(30, 0.4)},
		{Name: "rdyn", About: "RDyn-like: edges expire and are replaced while communities merge and split.",
			Make: rdynEvents},
		{Name: "mosaic", About: "A link stream whose communities begin and end abruptly.",
			Make: mosaicStream(1)},
		{Name: "mosaic_sparse", About: "The same stream at a tenth of the rate of links.",
			Make: mosaicStream(0.1)},
		{Name: "greene_overlap", About: "Births and deaths, with a fifth of the nodes in two communities.",
			Overlap: true, Make: greeneEvents(greene.BirthDeath, 250, 10, 50)},
		{Name: "sengupta", About: "Overlapping communities are gradually born, die, merge and split.",
			Overlap: true, Make: senguptaEvents},
		{Name: "null_frozen", About: "No communities: one random graph, of which 1% moves at each step.",
			Null: true, Make: withoutCommunities(frozenRandomGraph(100, 20))},
		{Name: "null_redrawn", About: "No communities: a fresh random graph at each step.",
			Null: true, Make: withoutCommunities(randomGraphs(100, 20))},
		{Name: "null_uneven", About: "No communities: fresh edges and uneven degrees at each step.",
			Null: true, Make: withoutCommunities(bazziLayers(15, 1))},
	},
	"quick": {
		{Name: "small_cazabet", About: "Slightly blurred communities merge and split, and edges persist.",
			Make: cazabetSetting{communities: 6, steps: 12, mu: 0.2}.generate},
		{Name: "small_granell", About: "Two blocks trade nodes, there and back.",
			Make: granellCycle(granell.GrowShrink, 24, 8)},
		{Name: "small_dsbm", About: "Nodes move one by one among three groups, with fresh edges.",
			Make: blockModel{nodes: 60, steps: 12, groups: 3, degree: 8, epsilon: 0.15}.generate},
		{Name: "small_sampled", About: "Communities merge and split, and a step shows a third of the edges.",
			Make: sampled(1.0/3, cazabetSetting{communities: 6, steps: 20, mu: 0.2}.generate)},
		{Name: "small_overlap", About: "Nodes switch communities, and a fifth of them are in two.",
			Overlap: true, Make: greeneEvents(greene.Switch, 120, 4, 24)},
		{Name: "small_null", About: "No communities: a fresh random graph at each step.",
			Null: true, Make: withoutCommunities(randomGraphs(50, 8))},
	},
}

// addedInVersion2 has the flaws of real contacts, a state that recurs, dense weights, and size.
var addedInVersion2 = []Benchmark{
	{Name: "meetings", About: "Communities merge and split, and all contacts happen in meetings.",
		Make: flawedContacts(0.6, 0, 0, 1)},
	{Name: "bursts", About: "Communities merge and split, and most contacts repeat a recent one.",
		Make: flawedContacts(0.6, 0.7, 0, 0)},
	{Name: "ties", About: "Communities merge and split, and most contacts go to a few lasting partners.",
		Make: flawedContacts(0.6, 0, 0.7, 0)},
	{Name: "recurring", About: "Four classes regroup into the same three clubs on each of four days.",
		Make: contactSetting{plot: schoolDay, nodes: 144, steps: 36, phaseSteps: 3, copies: 1, degree: 4, inside: 0.6}.generate},
	{Name: "dense_weighted", About: "Nearly all pairs are linked, so only the weights show the merges and splits.",
		Make: contactSetting{plot: mergesAndSplits, nodes: 56, steps: 20, phaseSteps: 5, copies: 1, degree: 200, inside: 0.15}.generate},
	{Name: "null_meetings", About: "No communities: meetings of nodes drawn at random.",
		Null: true, Make: withoutCommunities(flawedContacts(0, 0, 0, 1))},
	{Name: "null_mixed", About: "No communities: random meetings, bursts and lasting partners together.",
		Null: true, Make: withoutCommunities(flawedContacts(0, 0.5, 0.5, 0.5))},
	{Name: "large", About: "10,000 nodes in 125 communities that merge and split, while a twentieth move at each step.",
		cpuLimit: time.Minute, Make: contactSetting{
			plot: mergesAndSplits, nodes: 10_000, steps: 8, phaseSteps: 2, copies: 25, swaps: 250, degree: 6, inside: 0.7,
		}.generate},
}
