package blockmodel

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// planted draws a graph with k equal groups, in which a share of each node's contacts is aimed at its own.
func planted(t *testing.T, nodes, steps, k, edges int, inside float64) *History {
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
	h, err := Read(t.Context(), builder.Graph())
	if err != nil {
		t.Fatal(err)
	}
	return h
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
	f := newFit(plantedLabels(net, k, func(node int, _ int32) int { return node % k }), steadyParameters(net, 0.5, 0.3))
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
	f := newFit(plantedLabels(net, 1, func(int, int32) int { return 0 }), steadyParameters(net, 0.4, 0.1))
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
	dense := newFit(start, steadyParameters(net, 0.3, 0.1))
	start.labels = maxDenseLabels + 1
	sparse := newFit(start, steadyParameters(net, 0.3, 0.1))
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
	f := newFit(plantedLabels(net, 6, func(node int, _ int32) int { return node % 6 }), steadyParameters(net, 0.6, 0.01))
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
	if got, swapped := rotated.aligned(1, minOverlapGain); !swapped || !slices.Equal(got.slots, straight.slots) {
		t.Error("the rotations remain")
	}
	if _, swapped := straight.aligned(1, minOverlapGain); swapped {
		t.Error("labels that last were swapped")
	}
}

func TestThinningKeepsIndependentContactsOnly(t *testing.T) {
	redrawn := planted(t, 200, 20, 1, 400, 0)
	frozen, err := Read(t.Context(), redrawn.graph.Pick(make([]int, 20)))
	if err != nil {
		t.Fatal(err)
	}
	for h, want := range map[*History]float64{redrawn: 1, frozen: 0.05} {
		m, err := h.Fit(t.Context(), 1)
		if err != nil {
			t.Fatal(err)
		}
		if share := m.seen / h.contacts; m.HasGroups() || math.Abs(share-want) > 0.01 {
			t.Errorf("%d labels from %v of the contacts, want none from %v", m.labels, share, want)
		}
	}
	if frozen.survival() != 1 || redrawn.survival() > 0.05 {
		t.Errorf("survivals %v and %v, want 1 and about 0.02", frozen.survival(), redrawn.survival())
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
		if _, err := h.Fit(ctx, 1); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, want it cancelled", err)
		}
		cancel()
	}
}

func TestOneHeavyEdgeStaysWithinTheBudget(t *testing.T) {
	h := planted(t, 2000, 1, 1, 25000, 0)
	h.edges[1].contacts, h.weighted = maxContacts, true
	h.contacts += maxContacts
	m, err := h.Fit(t.Context(), 1)
	if err != nil || m.seen > maxContactsPerEdge*float64(len(h.edges)) {
		t.Errorf("got %v contacts from %d edges, and error %v", m.seen, len(h.edges), err)
	}
}
