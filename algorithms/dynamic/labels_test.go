package dynamic

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// allTogether is a static method that puts all nodes in one community.
func allTogether(_ context.Context, s *graph.Snapshot, _ uint64) (*community.Step, error) {
	return &community.Step{Nodes: s.Nodes, Labels: make([]int32, len(s.Nodes))}, nil
}

// Two sets of similarity J are seen n times each. The survival graph has a weight of n(n−1) among
// identical copies and J·n² between the sets, and modularity separates them if the first is greater.
func TestLabelSmoothingLinksIdenticalCommunities(t *testing.T) {
	const four, five = "0-1 2-3", "0-1 2-3 3-4" // J = 0.8, so they separate from n = 6
	for copies, wantSame := range map[int]bool{1: true, 4: true, 6: false, 20: false} {
		g := parseSteps(t, slices.Repeat([]string{four, five}, copies)...)
		found, err := LabelSmoothing(t.Context(), g, allTogether, Defaults())
		if err != nil {
			t.Fatal(err)
		}
		same := found.Step(0).Labels[0] == found.Step(1).Labels[0]
		if same != wantSame {
			t.Errorf("%d copies: the sets share a label: %v, want %v", copies, same, wantSame)
		}
	}
}

func TestMatchNeedsAMutualBestAboveTheThreshold(t *testing.T) {
	for _, test := range []struct {
		name          string
		before, after []int32
		threshold     float64
		want          string // both steps, as letters shows them
	}{
		{"a split", []int32{0, 0, 0, 0, 0}, []int32{0, 0, 1, 1, 1}, 0.3, "aaaaa" + "bbaaa"},
		{"a merge", []int32{0, 0, 1, 1, 1}, []int32{0, 0, 0, 0, 0}, 0.3, "aabbb" + "bbbbb"},
		{"above the threshold", []int32{0, 0}, []int32{0, 0, 0, 0}, 0.49, "aa" + "aaaa"},
		{"at the threshold", []int32{0, 0}, []int32{0, 0, 0, 0}, 0.5, "aa" + "bbbb"},
	} {
		builder := community.NewBuilder(graph.Numbered(5))
		for _, labels := range [][]int32{test.before, test.after} {
			builder.Add(&community.Step{Nodes: []int32{0, 1, 2, 3, 4}[:len(labels)], Labels: labels})
		}
		steps, err := builder.Communities(nil)
		if err != nil {
			t.Fatal(err)
		}
		matched, err := Match(t.Context(), steps, test.threshold)
		if err != nil {
			t.Fatal(err)
		}
		got := letters(slices.Concat(matched.Step(0).Labels, matched.Step(1).Labels))
		if got != test.want {
			t.Errorf("%s: got %s, want %s", test.name, got, test.want)
		}
	}
}

func TestOnlyReseedGivesEachStepItsOwnSeed(t *testing.T) {
	g := parseSteps(t, "0-1", "1-2", "2-3")
	for reseed, want := range map[bool]int{false: 1, true: 3} {
		var mutex sync.Mutex
		seeds := map[uint64]bool{}
		record := func(ctx context.Context, s *graph.Snapshot, seed uint64) (*community.Step, error) {
			mutex.Lock()
			defer mutex.Unlock()
			seeds[seed] = true
			return allTogether(ctx, s, seed)
		}
		o := Defaults()
		o.Reseed = reseed
		_, err := NoSmoothing(t.Context(), g, record, o)
		if err != nil || len(seeds) != want {
			t.Errorf("reseed %v: got the seeds %v, %v; want %d", reseed, slices.Collect(maps.Keys(seeds)), err, want)
		}
	}
}

// When two triangles come apart, no single node gains by leaving their old community. They are
// told apart only if that community is broken up, because its term of modularity has fallen.
func TestNeGMABreaksUpACommunityThatHasWeakened(t *testing.T) {
	const triangles = "0-1 1-2 0-2 3-4 4-5 3-5 "
	const joins = "0-3 0-4 0-5 1-3 1-4 1-5 2-3 2-4 2-5 "
	others := strings.Repeat("6-7 7-8 6-8 ", 5)
	g := parseSteps(t, triangles+joins+others, triangles+"2-3 "+others)
	for theta, want := range map[float64]string{0: "aaabbbccc", -1: "aaaaaabbb"} {
		found, err := NeGMA(t.Context(), g, theta, Defaults())
		if err != nil {
			t.Fatal(err)
		}
		got := letters(found.Step(1).Labels)
		if got != want {
			t.Errorf("theta %v: got %s, want %s", theta, got, want)
		}
	}
}
