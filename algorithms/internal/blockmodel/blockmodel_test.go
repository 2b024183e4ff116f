package blockmodel

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/internal/record"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// planted draws a graph with k equal groups, in which a share of each node's contacts is aimed at its own.
func planted(t *testing.T, nodes, steps, k, edges int, inside float64) *history {
	t.Helper()
	random, builder := work.Rand(1), graph.NewBuilder(graph.Numbered(nodes))
	for range steps {
		var step []graph.Edge
		for len(step) < edges {
			u, v := random.IntN(nodes), random.IntN(nodes)
			if random.Float64() < inside {
				v += u%k - v%k
			}
			if u != v {
				step = append(step, graph.Edge{U: int32(u), V: int32(v), Weight: 1})
			}
		}
		if err := builder.Add(step, nil); err != nil {
			t.Fatal(err)
		}
	}
	return historyOf(t, builder.Graph())
}

func historyOf(t *testing.T, g *graph.Graph) *history {
	t.Helper()
	r, err := record.Read(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	return newHistory(r, true)
}

func plantedLabels(net *network, k int, label func(node int, period int32) int) labelling {
	l := newLabelling(net, k)
	for node := range net.nodes() {
		for slot := net.firstSlot[node]; slot < net.firstSlot[node+1]; slot++ {
			l.slots[slot] = certainTo(int32(label(node, net.period[slot])), 0.9)
		}
	}
	return l
}

// The forward and backward passes are exact for one node, whatever its evidence and gaps.
func TestChainEqualsEnumeration(t *testing.T) {
	const k = 3
	h := planted(t, 150, 7, k, 100, 0.5)
	net := newNetwork(h, h.onceAnEdge())
	f := newFit(plantedLabels(net, k, func(node int, _ int32) int { return node % k }), newParameters(0.5, 0.3))
	f.settle(t.Context(), 1)
	for node := range 20 {
		first, end := net.firstSlot[node], net.firstSlot[node+1]
		c, slots := &f.chain, int(end-first)
		c.resize(f.messages.open(node), slots)
		f.passForward(first, end)
		f.passBackward(first, end)
		want := make([]float64, k) // for the first slot, which the backward pass reaches last
		for path := range int(math.Pow(k, float64(slots))) {
			weight, last := 1.0, -1
			for i, rest := int32(0), path; i < end-first; i, rest = i+1, rest/k {
				label, keep := rest%k, 0.0
				if i > 0 {
					keep = math.Exp(-0.3 * float64(net.period[first+i]-net.period[first+i-1]))
				}
				transition := (1 - keep) * c.row(c.prior, i)[label]
				if label == last {
					transition += keep
				}
				weight, last = weight*transition*c.row(c.evidence, i)[label], label
			}
			want[path%k] += weight
		}
		normalise(want)
		for r := range want {
			if math.Abs(c.belief[r]-want[r]) > 1e-4 {
				t.Fatalf("node %d: belief %v, want %v", node, c.belief, want)
			}
		}
	}
}

func TestOneGroupHasNoEvidence(t *testing.T) {
	h := planted(t, 60, 5, 1, 200, 0)
	net := newNetwork(h, h.onceAnEdge())
	f := newFit(plantedLabels(net, 1, func(int, int32) int { return 0 }), newParameters(0.4, 0.1))
	f.learn(t.Context(), 5)
	f.settle(t.Context(), 1)
	if math.Abs(f.evidence) > 0.01 || math.Abs(f.leaveOneOut) > 0.01 {
		t.Errorf("evidence %v and leave-one-out %v, want 0", f.evidence, f.leaveOneOut)
	}
}

func TestSparseMessagesAgreeWithDense(t *testing.T) {
	const k = 10
	h := planted(t, 300, 5, k, 900, 0.5)
	net := newNetwork(h, h.onceAnEdge())
	start := plantedLabels(net, k, func(node int, _ int32) int { return node % k })
	dense := newFit(start, newParameters(0.3, 0.1))
	start.labels = maxDenseLabels + 1
	sparse := newFit(start, newParameters(0.3, 0.1))
	for _, f := range []*fit{dense, sparse} {
		f.learn(t.Context(), 15)
		if math.Abs(f.insideShare()-0.5) > 0.04 {
			t.Errorf("%T: the share inside is %v, want the planted 0.5", f.messages, f.insideShare())
		}
	}
	if math.Abs(sparse.evidence/dense.evidence-1) > 0.03 {
		t.Errorf("evidence %v with sparse messages, and %v with dense", sparse.evidence, dense.evidence)
	}
}

func TestMergesUndoOnlyFalseSplits(t *testing.T) {
	h := planted(t, 120, 6, 3, 600, 0.6)
	net := newNetwork(h, h.onceAnEdge())
	f := newFit(plantedLabels(net, 6, func(node int, _ int32) int { return node % 6 }), newParameters(0.6, 0.01))
	f.prepare() // a sweep would already begin to empty the false groups
	names, _ := f.merges(t.Context())
	if want := []int32{0, 1, 2, 0, 1, 2}; !slices.Equal(names, want) {
		t.Errorf("got %v, want %v", names, want)
	}
}

func TestAlignUndoesARotation(t *testing.T) {
	h := planted(t, 60, 10, 3, 200, 0.5)
	net := newNetwork(h, h.onceAnEdge())
	straight := plantedLabels(net, 3, func(node int, _ int32) int { return node % 3 })
	rotated := plantedLabels(net, 3, func(node int, period int32) int { return (node + int(period/4)) % 3 })
	if got, swapped := rotated.aligned(1, 1); !swapped || !slices.Equal(got.slots, straight.slots) {
		t.Error("the rotations remain")
	}
	if _, swapped := straight.aligned(1, 1); swapped {
		t.Error("labels that last were swapped")
	}
}

func TestThinningKeepsIndependentContactsOnly(t *testing.T) {
	redrawn := planted(t, 200, 20, 1, 400, 0)
	frozen := historyOf(t, redrawn.Graph.Pick(make([]int, 20)))
	for h, want := range map[*history]float64{redrawn: 1, frozen: 0.05} {
		m, err := Fit(t.Context(), h.Record, true, nil, 1)
		if err != nil {
			t.Fatal(err)
		}
		if share := m.seen / h.contacts; m.HasGroups() || math.Abs(share-want) > 0.01 {
			t.Errorf("%d labels from %v of the contacts, want none from %v", m.labels, share, want)
		}
	}
	if !frozen.Lasting() || redrawn.Lasting() {
		t.Errorf("frozen edges last: %v; redrawn ones: %v", frozen.Lasting(), redrawn.Lasting())
	}
}

func TestFitStopsWhenCancelled(t *testing.T) {
	h := planted(t, 120, 6, 3, 600, 0.6)
	for stopAt := 1; stopAt <= 2; stopAt++ {
		ctx, cancel := context.WithCancel(t.Context())
		ctx = work.WithProgress(ctx, func(_ string, done, _ int) {
			if done >= stopAt {
				cancel()
			}
		})
		if _, err := Fit(ctx, h.Record, true, nil, 1); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, want it cancelled", err)
		}
		cancel()
	}
}

func TestOneHeavyEdgeStaysWithinTheBudget(t *testing.T) {
	h := planted(t, 2000, 1, 1, 25000, 0)
	h.Edges[1].Weight, h.Weighted = 1e9, true
	m, err := Fit(t.Context(), h.Record, true, nil, 1)
	if err != nil || m.seen > maxContactsPerEdge*float64(len(h.Edges)) {
		t.Errorf("got %v contacts from %d edges, and error %v", m.seen, len(h.Edges), err)
	}
}

// Beliefs that have not converged can make the Bethe estimate far too high.
func TestAFitScoresNoMoreThanItPredicts(t *testing.T) {
	h := planted(t, 60, 5, 3, 200, 0.6)
	net := newNetwork(h, h.onceAnEdge())
	f := newFit(plantedLabels(net, 3, func(node int, _ int32) int { return node % 3 }), newParameters(0.6, 0.1))
	for _, estimates := range [][2]float64{{500, 100}, {100, 500}} {
		f.evidence, f.leaveOneOut = estimates[0], estimates[1]
		if got, want := f.solution().score, 100-3*net.groupPenalty(); math.Abs(got-want) > 1e-9 {
			t.Errorf("evidence and leave-one-out %v: score %v, want %v", estimates, got, want)
		}
	}
}

// With two fixed, equal groups whose labels are all but known, twice the log-likelihood ratio is the
// square of the z of a plain binomial test on the share of contacts inside.
func TestEvidenceIsThatOfABinomialTest(t *testing.T) {
	h := planted(t, 200, 40, 2, 1000, 0.25)
	m, err := Fit(t.Context(), h.Record, true, nil, 1)
	if err != nil {
		t.Fatal(err)
	}
	inside := 0.0
	for _, e := range h.Edges {
		if e.U%2 == e.V%2 {
			inside++
		}
	}
	edges := float64(len(h.Edges))
	want := (inside - edges/2) / math.Sqrt(edges/4)
	if gain, z := m.Evidence(); math.Abs(z/want-1) > 0.1 || math.Abs(gain/(want*want/2/edges)-1) > 0.15 {
		t.Errorf("z is %v and the gain %v, want about %v and %v", z, gain, want, want*want/2/edges)
	}
}
