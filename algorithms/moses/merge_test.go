package moses

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
)

func TestMergeGainEqualsTheRecomputedObjective(t *testing.T) {
	s, _ := paperSet(t, 2, 300)
	m := newModel(s)
	err := m.fit(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	for range 10 {
		members := m.members()
		a := int32(slices.IndexFunc(m.sizes, func(size int32) bool { return size > 0 }))
		b, _ := m.partner(a, members[a], make([]int32, len(members)))
		union := slices.Compact(slices.Sorted(slices.Values(slices.Concat(members[a], members[b]))))
		want := m.recomputed() + m.mergeGain(a, b, union)
		m.remove(a, members[a])
		m.remove(b, members[b])
		m.add(union)
		for _, got := range []float64{m.recomputed(), m.likelihood(m.odds) + m.prior()} {
			if math.Abs(got-want) > 1e-6 {
				t.Fatalf("the objective is %v, and the gain promised %v", got, want)
			}
		}
	}
}

func TestMergeUnitesThePiecesOfACommunity(t *testing.T) {
	s, truth := paperSet(t, 1, 500)
	planted := truth.Cursor().Step(0).Groups()
	m := newModel(s)
	for _, group := range planted {
		third := len(group.Nodes) / 3
		m.add(group.Nodes[:2*third])
		m.add(group.Nodes[third:])
	}
	m.estimate()
	_, err := m.merge(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if got := onmi(t, truth, m.step()); m.count != len(planted) || got < 1-1e-9 {
		t.Errorf("%d communities with overlapping NMI %v, want the %d planted", m.count, got, len(planted))
	}
}

func TestAGoodStartHelps(t *testing.T) {
	s, truth := paperSet(t, 2, 1000)
	find := func(start []community.Group) *community.Step {
		step, err := FindWith(t.Context(), s, Options{Start: start})
		if err != nil {
			t.Fatal(err)
		}
		return step
	}
	scratch, seeded := find(nil), find(truth.Cursor().Step(0).Groups())
	if onmi(t, truth, seeded) <= onmi(t, truth, scratch) {
		t.Error("starting from the planted communities is no better than from scratch")
	}
	if !reflect.DeepEqual(find([]community.Group{{Nodes: []int32{5000, 5001}}}), scratch) {
		t.Error("a start of absent nodes changed the result")
	}
}
