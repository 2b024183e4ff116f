package cazabet_test

import (
	"math"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/cazabet"
)

func sizesByLabel(step *community.Step) map[int32]int {
	sizes := map[int32]int{}
	for _, label := range step.Labels {
		sizes[label]++
	}
	return sizes
}

// Two communities of the largest size must merge, and their union must then split.
func TestASplitTakesAThirdAndTheRestKeepsTheLabel(t *testing.T) {
	o := cazabet.Defaults()
	o.Communities, o.MinSize, o.MaxSize, o.Operations = 2, 9, 9, 2
	_, truth, err := cazabet.Generate(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	events, _ := truth.Planted()
	if len(events) != 2 || events[0].Kind != community.Merge || events[1].Kind != community.Split {
		t.Fatalf("got the events %+v, want a merge and a split", events)
	}
	sizes := sizesByLabel(truth.Step(truth.Len() - 1))
	if len(sizes) != 2 || sizes[events[1].Before[0]] != 12 {
		t.Errorf("18 nodes split into %v by %+v, want 12 under the old label and 6 under a new one", sizes, events[1])
	}
}

// The counts are those of the paper's edge model, with α = 1−μ and β = μ.
func TestMuSetsTheEdgesInsideAndBetweenCommunities(t *testing.T) {
	const mu, communities, size, nodes = 0.3, 4, 10, 40
	o := cazabet.Defaults()
	o.Communities, o.MinSize, o.MaxSize = communities, size, size
	o.Mu, o.Noise, o.Operations, o.Steps = mu, 0, 0, 1
	g, truth, err := cazabet.Generate(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	var inside, between float64
	labels := truth.Step(0).Labels
	for edge := range g.Snapshot(0).Edges() {
		if labels[edge.U] == labels[edge.V] {
			inside++
		} else {
			between++
		}
	}
	wantInside := communities * math.Ceil(size*math.Pow(size-1, 1-mu)/2)
	wantBetween := math.Ceil(mu * math.Pow(nodes-1, -mu) * nodes * (nodes - size) / 2)
	if inside != wantInside || between != wantBetween {
		t.Errorf("got %v edges inside and %v between, want %v and %v", inside, between, wantInside, wantBetween)
	}
}
