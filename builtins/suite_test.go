package builtins

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/suites"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/score"
)

func drawBenchmark(t *testing.T, b suites.Benchmark, seed uint64) (*graph.Graph, *community.Communities) {
	t.Helper()
	g, truth, err := b.Make(t.Context(), seed)
	if err != nil {
		t.Fatalf("%s, seed %d: %v", b.Name, seed, err)
	}
	return g, truth
}

// A benchmark on which ignoring all change scores well cannot tell dynamic methods apart.
func TestSuitesPunishAFrozenAnswer(t *testing.T) {
	const (
		seeds = 3
		// The truth itself scores 1.
		highestMeanScore = 0.8
	)
	for _, b := range slices.Concat(suites.Suites["standard"], suites.Suites["quick"]) {
		if b.Null {
			continue
		}
		mean := 0.0
		for seed := range uint64(seeds) {
			_, truth := drawBenchmark(t, b, seed)
			frozen := truth.Pick(make([]int, truth.Len()))
			value, err := score.LAMI(t.Context(), truth, frozen)
			if b.Overlap {
				value, err = score.LONMI(t.Context(), truth, frozen, score.ONMILFK)
			}
			if err != nil {
				t.Fatalf("%s: %v", b.Name, err)
			}
			mean += value / seeds
		}
		t.Logf("%s: %.2f", b.Name, mean)
		if mean > highestMeanScore {
			t.Errorf("%s: the communities of step 0, kept for all time, score %.2f", b.Name, mean)
		}
	}
}

func TestSuitesDescribeTheirBenchmarks(t *testing.T) {
	const mostEdges = 40_000
	for _, b := range slices.Concat(suites.Suites["standard"], suites.Suites["quick"]) {
		g, truth := drawBenchmark(t, b, 1)
		edges, overlap, oneGroup := 0, false, true
		for step := range g.Len() {
			edges += g.Snapshot(step).NumEdges()
			_, shared := truth.Step(step).Overlap()
			overlap = overlap || shared
			oneGroup = oneGroup && len(truth.Step(step).Groups()) == 1
		}
		t.Logf("%s: %d nodes, %d steps, %d edges", b.Name, len(g.Nodes()), g.Len(), edges)
		if overlap != b.Overlap || oneGroup != b.Null || edges > mostEdges {
			t.Errorf("%s: overlap is %v, null is %v, and there are %d edges", b.Name, overlap, oneGroup, edges)
		}
	}
}

// suiteDigests has an entry for each version. Add one for a new version, and never edit an old one.
var suiteDigests = map[int]map[string]string{
	1: {
		"cazabet_sharp":      "1494adf5b10289d1",
		"cazabet_blurred":    "bee817c71705a0b8",
		"cazabet_redrawn":    "08a8f775d2f263b0",
		"cazabet_sampled":    "f03424cbb5ef0438",
		"granell_grow":       "3ccd60bc904aecaa",
		"granell_mixed":      "5c8cd97ba22c090a",
		"paoletti_sudden":    "44e7727fee99ad1f",
		"paoletti_gradual":   "be58c3fef831a25d",
		"greene_merge_split": "d5f5e00ae02391ed",
		"dsbm_sharp":         "9fb71fb3862850b3",
		"dsbm_limit":         "b4d4a2b90e3b1acd",
		"bazzi":              "36caee5637b246b9",
		"rdyn":               "9cfd204372b73b54",
		"mosaic":             "7602f2ff2f017e8d",
		"mosaic_sparse":      "3d15ea8538283647",
		"greene_overlap":     "914629258d8a6c37",
		"sengupta":           "fc2f24a1c1b4b50d",
		"null_frozen":        "4d5d05bf30438497",
		"null_redrawn":       "6188837254612770",
		"null_uneven":        "08c1572932e0a55a",
		"small_cazabet":      "f62e0dd32dec9bf7",
		"small_granell":      "a78f4eca38db1a5f",
		"small_dsbm":         "779f1b691c16b96c",
		"small_sampled":      "2bd2d2fba2c72f51",
		"small_overlap":      "0fe4cfe0fc1c9fd4",
		"small_null":         "e2141aaf2bda7f76",
	},
}

func TestSuitesChangeOnlyWithTheirVersion(t *testing.T) {
	all := slices.Concat(suites.Suites["standard"], suites.Suites["quick"])
	want := suiteDigests[suites.SuiteVersion]
	if len(all) != len(want) {
		t.Errorf("there are %d benchmarks, but version %d has %d", len(all), suites.SuiteVersion, len(want))
	}
	for _, b := range all {
		g, truth := drawBenchmark(t, b, 1)
		hash := sha256.New()
		bind.NewGraph(g).Fingerprint(hash)
		bind.NewCommunities(truth).Fingerprint(hash)
		got := fmt.Sprintf("%.8x", hash.Sum(nil))
		if got != want[b.Name] {
			t.Errorf("%s has the digest %s, not %q: raise suiteVersion", b.Name, got, want[b.Name])
		}
	}
}

func TestSuitesInScripts(t *testing.T) {
	runScript(t, "suites", []byte(`
standard = suites.standard()
assert.eq(list(standard), list(suites.catalog()["name"]))
assert.eq(list(suites.quick()), list(suites.catalog("quick")["name"]))

graph, _ = generate.dsbm(128, 24, 2, epsilon = 0.6, seed = 7)
assert.eq(standard["dsbm_limit"](7)[0], graph)
assert.ne(standard["dsbm_limit"](seed = 8)[0], graph)

standard.pop("bazzi")
assert.contains(suites.standard(), "bazzi")
`))
}
