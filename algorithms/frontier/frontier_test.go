package frontier

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

func newDetector(t *testing.T, o Options) *Detector {
	t.Helper()
	d, err := New(o)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func mustUpdate(t *testing.T, d *Detector, changes ...graph.Change) []Move {
	t.Helper()
	moves, err := d.Update(t.Context(), changes)
	if err != nil {
		t.Fatal(err)
	}
	return moves
}

func modularity(weights map[[2]int32]float64, labels []int32, resolution float64) float64 {
	var total, inside, expected float64
	volumes := map[int32]float64{}
	for pair, w := range weights {
		total += w
		volumes[labels[pair[0]]] += w
		volumes[labels[pair[1]]] += w
		if labels[pair[0]] == labels[pair[1]] {
			inside += w
		}
	}
	for _, volume := range volumes {
		share := volume / total / 2
		expected += share * share
	}
	return inside/total - resolution*expected
}

// On random batches of all sizes, the moves add up to the labels, exactly the nodes with
// edges have labels, no label returns, and no update lowers the recomputed modularity.
func TestUpdatesAgreeWithRecomputation(t *testing.T) {
	const nodes = 200
	for seed := range uint64(12) {
		random := work.Rand(seed)
		resolution := []float64{0.5, 1, 3}[seed%3]
		unit := []float64{1, 0.1, 1e-200, 1e250}[seed%4]
		d := newDetector(t, Options{Resolution: resolution, Seed: seed})
		weights, labels := map[[2]int32]float64{}, slices.Repeat([]int32{None}, nodes)
		highestLabel := None
		for step := range 150 {
			var batch []graph.Change
			for range 1 + random.IntN(1<<random.IntN(9)) {
				u := random.Int32N(int32(min(nodes-8, 20+2*step)))
				v := u + 1 + random.Int32N(7)
				weight := unit * float64(random.IntN(2)*(1+random.IntN(3)))
				batch = append(batch, graph.Change{U: v, V: u, After: weight})
				weights[[2]int32{u, v}] = weight
			}
			before := slices.Clone(labels)
			for _, m := range mustUpdate(t, d, batch...) {
				if m.From != labels[m.Node] || m.From == m.To || m.To <= highestLabel && !slices.Contains(before, m.To) {
					t.Fatalf("seed %d, step %d: %+v follows the labels %v", seed, step, m, before)
				}
				labels[m.Node] = m.To
			}
			highestLabel = max(highestLabel, slices.Max(labels))
			hasEdge := make([]bool, nodes)
			for pair, w := range weights {
				if w > 0 {
					hasEdge[pair[0]], hasEdge[pair[1]] = true, true
				}
			}
			for v := range int32(nodes) {
				if d.Label(v) != labels[v] || hasEdge[v] == (labels[v] == None) {
					t.Fatalf("seed %d, step %d: node %d has label %d, reported as %d", seed, step, v, d.Label(v), labels[v])
				}
				if before[v] == None {
					before[v] = -2 - v // a new node starts alone
				}
			}
			if old, q := modularity(weights, before, resolution), modularity(weights, labels, resolution); q < old-1e-9 {
				t.Fatalf("seed %d, step %d: modularity fell from %v to %v", seed, step, old, q)
			}
		}
	}
}

// pairs gives a weight to every pair u < v of nodes from first to last-1 that keep accepts.
func pairs(first, last int32, weight float64, keep func(u, v int32) bool) (changes []graph.Change) {
	for u := first; u < last; u++ {
		for v := u + 1; v < last; v++ {
			if keep(u, v) {
				changes = append(changes, graph.Change{U: u, V: v, After: weight})
			}
		}
	}
	return changes
}

// The edges change one at a time, in a graph so large that it is never optimised whole. No
// single node gains by leaving a part, and the community is too large to be examined at once.
func TestCommunitiesSplitAndMergeLocally(t *testing.T) {
	const size, larger = 80, 45
	d := newDetector(t, Options{})
	mustUpdate(t, d, pairs(0, 10*size, 1, func(u, v int32) bool { return u/size == v/size })...)
	label, weight := d.Label(0), d.weightAtLastRun
	across := func(u, v int32) bool { return u < larger && v >= larger }
	for _, after := range []float64{0, 1} {
		changes := pairs(0, size, after, across)
		for _, i := range work.Rand(1).Perm(len(changes)) {
			mustUpdate(t, d, changes[i])
		}
		for v := range int32(size) {
			keepsLabel := v < larger || after == 1
			if keepsLabel != (d.Label(v) == label) || v >= larger && d.Label(v) != d.Label(larger) {
				t.Fatalf("with weight %v between the parts, node %d has label %d", after, v, d.Label(v))
			}
		}
	}
	if d.weightAtLastRun != weight {
		t.Error("the whole graph was optimised")
	}
}

// The edges between two halves fade without being deleted, so only an examination can tell.
func TestCommunitySplitsWhileConnected(t *testing.T) {
	const size = 80
	d := newDetector(t, Options{})
	mustUpdate(t, d, pairs(0, 10*size, 1, func(u, v int32) bool { return u/size == v/size })...)
	across := func(u, v int32) bool { return u < size/2 && v >= size/2 }
	mustUpdate(t, d, pairs(0, size, 0.001, across)...)
	for v := range int32(size) {
		if (d.Label(v) == d.Label(0)) != (v < size/2) || (d.Label(v) == d.Label(size-1)) != (v >= size/2) {
			t.Fatalf("node %d has label %d", v, d.Label(v))
		}
	}
}

// The edges between two cliques are too light for any one node to cross, but together they outweigh chance.
func TestCommunitiesMergeWhereNoNodeWouldMove(t *testing.T) {
	const size = 80
	d := newDetector(t, Options{})
	mustUpdate(t, d, pairs(0, 10*size, 1, func(u, v int32) bool { return u/size == v/size })...)
	weight := d.weightAtLastRun
	for batch := range slices.Chunk(pairs(0, 2*size, 0.3, func(u, v int32) bool { return u < size && v >= size }), size) {
		mustUpdate(t, d, batch...)
	}
	if d.Label(0) != d.Label(2*size-1) || d.Label(0) == d.Label(2*size) || d.weightAtLastRun != weight {
		t.Errorf("got the labels %d, %d and %d, or the whole graph was optimised", d.Label(0), d.Label(size), d.Label(2*size))
	}
}

func TestSplitGainIsTheRiseInModularity(t *testing.T) {
	// A path of four nodes, with weights 3, 1 and 2.
	weights := map[[2]int32]float64{{0, 1}: 3, {1, 2}: 1, {2, 3}: 2}
	path := &kernel.Network{
		Offsets: []int32{0, 1, 3, 5, 6}, Neighbors: []int32{1, 0, 2, 1, 3, 2}, Weights: []float64{3, 3, 1, 1, 2, 2},
		Degree: []float64{3, 4, 3, 2}, Penalty: 1.0 / 12,
	}
	for _, parts := range [][]int32{{0, 0, 1, 1}, {0, 1, 1, 2}, {0, 1, 0, 1}} {
		want := 6 * (modularity(weights, parts, 1) - modularity(weights, make([]int32, 4), 1))
		if got := splitGain(path, parts, countParts(parts)); math.Abs(got-want) > 1e-6 {
			t.Errorf("%v: got %v, want %v", parts, got, want)
		}
	}
}

func TestSmallCommunityComesApartAtOnce(t *testing.T) {
	d := newDetector(t, Options{})
	bridge := graph.Change{U: 2, V: 3, After: 1}
	triangles := pairs(0, 6, 1, func(u, v int32) bool { return u/3 == v/3 })
	clique := pairs(6, 40, 1, func(_, _ int32) bool { return true })
	mustUpdate(t, d, slices.Concat(triangles, clique, []graph.Change{bridge})...)
	if d.Label(0) != d.Label(5) {
		t.Fatal("the resolution limit should join the triangles")
	}
	bridge.After = 0
	if moves := mustUpdate(t, d, bridge); len(moves) != 3 || d.Label(0) == d.Label(5) {
		t.Errorf("got the moves %v, want one triangle to leave", moves)
	}
}

func TestInvalidBatchIsRefusedWhole(t *testing.T) {
	d := newDetector(t, Options{})
	mustUpdate(t, d, graph.Change{U: 0, V: 1, After: 1})
	for want, bad := range map[string]graph.Change{
		"nodes 4 and 4":  {U: 4, V: 4, After: 1},
		"nodes -1 and 0": {U: -1, After: 1},
		"weight -1":      {U: 1, After: -1},
		"weight NaN":     {U: 1, After: math.NaN()},
		"too large":      {U: 1, After: 1e300},
		"limit":          {U: math.MaxInt32, After: 1},
	} {
		_, err := d.Update(t.Context(), []graph.Change{{U: 2, V: 3, After: 1}, bad})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
	if moves := mustUpdate(t, d); len(moves) != 0 {
		t.Errorf("refused batches caused the moves %v", moves)
	}
}
