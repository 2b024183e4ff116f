package score_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/score"
)

func failureText(f score.Failure) string {
	return fmt.Sprintf("%s %d-%d %v %s", f.Kind, f.Start, f.End, f.Nodes, string(f.Labels))
}

func diagnosed(t *testing.T, truth, found []string, longest int) (rows []string) {
	t.Helper()
	failures, err := score.Diagnose(t.Context(), spelled(t, truth...), spelled(t, found...), longest)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range failures {
		rows = append(rows, failureText(f))
	}
	return rows
}

func TestDiagnoseConstructedCases(t *testing.T) {
	for _, c := range []struct{ name, truth, found, want string }{
		{"one step away", "", "aaabbb aabbbb aaabbb", "glitch 1-2 [2] ab"},
		{"the longest glitch", "", "aaabbb aabbbb aacbbb aaabbb", "glitch 1-3 [2] ab"},
		{"too long for a glitch", "", "aaabbb aabbbb aabbbb aabbbb aaabbb", ""},
		{"away at either end", "", "aabbbb aaabbb aabbbb", ""},
		{"dropped for a step", "", "aaabbb aa.bbb aaabbb", "glitch 1-2 [2] a"},
		{"two glitches", "", "aaabbb aababb aaabbb", "glitch 1-2 [2] ab; glitch 1-2 [3] ba"},
		{"a planted visit", "AAABBB AABBBB AAABBB", "aaabbb aabbbb aaabbb", ""},
		{"an event under way", "AAABBB ???BBB AAABBB", "aaabbb aabbbb aaabbb", ""},
		{"a new label", "", "aaabbb cccbbb cccbbb", "identity_loss 1-2 [0 1 2] ac"},
		{"swapped labels", "", "aaabbb bbbaaa", "identity_loss 1-2 [0 1 2] ab; identity_loss 1-2 [3 4 5] ba"},
		{"a missed resurgence", "AAABBB ...BBB AAABBB", "aaabbb ...bbb cccbbb", "identity_loss 2-3 [0 1 2] ac"},
		{"a planted new label", "AAABBB CCCBBB", "aaabbb cccbbb", ""},
		{"either half may keep the label", "AAAAAA AAABBB", "aaaaaa bbbaaa", ""},
		{"the larger part must keep it", "AAAAAA AAAABB", "aaaaaa bbbbaa", "identity_loss 1-2 [0 1 2 3] ab"},
		{"a ship of Theseus", "AAAA.... .AAAA... ..AAAA.. ...AAAA. ....AAAA", "aaaa.... .aaaa... ..aaaa.. ...aaaa. ....bbbb", "identity_loss 4-5 [4 5 6 7] ab"},
		{"merged throughout", "", "aaaaaa aaaaaa bbbbbb", "oversimplification 0-3 [0 1 2 3 4 5] AB"},
		{"merged and mended", "", "aaabbb aaaaaa aaaaaa aaabbb", "oversimplification 1-3 [0 1 2 3 4 5] AB"},
		{"merged and forgotten", "", "aaabbb aaaaaa aaaccc", "oversimplification 1-2 [0 1 2 3 4 5] AB; identity_loss 2-3 [3 4 5] bc"},
		{"a third joins", "AABBCC AABBCC", "aaaacc aaaaaa", "oversimplification 0-1 [0 1 2 3] AB; oversimplification 1-2 [0 1 2 3 4 5] ABC"},
		{"halves have no home", "AAAA AAAA AAAA", "aaaa aabb aaaa", ""},
		{"nothing found", "", "...... ......", ""},
	} {
		truth, found := strings.Fields(c.truth), strings.Fields(c.found)
		if c.truth == "" {
			truth = slices.Repeat([]string{"AAABBB"}, len(found))
		}
		if got := strings.Join(diagnosed(t, truth, found, 2), "; "); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

// spelledOut reads the definitions straight off the letters, with no state.
type spelledOut struct{ truth, found []string }

func (s spelledOut) members(t int, labels ...rune) (nodes []int32) {
	for node, label := range s.truth[t] {
		if slices.Contains(labels, label) {
			nodes = append(nodes, int32(node))
		}
	}
	return nodes
}

func (s spelledOut) home(t int, label rune) rune {
	nodes, votes := s.members(t, label), map[byte]int{}
	for _, node := range nodes {
		letter := s.found[t][node]
		if votes[letter]++; 2*votes[letter] > len(nodes) && label >= 'A' && letter >= 'A' {
			return rune(letter)
		}
	}
	return 0
}

// housemates returns the labels that share the home of one, itself included.
func (s spelledOut) housemates(t int, label rune) (labels []rune) {
	if t < 0 || t >= len(s.truth) || s.home(t, label) == 0 {
		return nil
	}
	for _, other := range s.truth[t] {
		if s.home(t, other) == s.home(t, label) && !slices.Contains(labels, other) {
			labels = append(labels, other)
		}
	}
	return labels
}

func (s spelledOut) glitches(t, longest int) (failures []score.Failure) {
	for node, label := range s.truth[t] {
		states := ""
		for u := max(t-1, 0); u < len(s.truth); u++ {
			switch home := s.home(u, label); {
			case rune(s.truth[u][node]) != label || home == 0:
				states += "-"
			case rune(s.found[u][node]) == home:
				states += "h"
			default:
				states += "a"
			}
		}
		for length := 1; length <= longest && t > 0; length++ {
			if strings.HasPrefix(states, "h"+strings.Repeat("a", length)+"h") {
				labels := strings.TrimRight(string([]byte{s.found[t-1][node], s.found[t][node]}), ".?")
				failures = append(failures, score.Failure{Kind: score.Glitch, Start: t, End: t + length, Nodes: []int32{int32(node)}, Labels: []rune(labels)})
			}
		}
	}
	return failures
}

func (s spelledOut) communityFailures(t int, label rune) []score.Failure {
	mates := s.housemates(t, label)
	same := func(u int) bool {
		return slices.Equal(slices.Sorted(slices.Values(s.housemates(u, label))), slices.Sorted(slices.Values(mates)))
	}
	if len(mates) > 1 && mates[0] == label && !same(t-1) {
		end := t
		for same(end) {
			end++
		}
		return []score.Failure{{Kind: score.Oversimplification, Start: t, End: end, Nodes: s.members(t, mates...), Labels: mates}}
	}
	for u := t - 1; u >= 0 && len(mates) == 1; u-- {
		if !same(u) {
			continue
		}
		then, now := s.members(u, label), s.members(t, label)
		union := len(slices.Compact(slices.Sorted(slices.Values(slices.Concat(then, now)))))
		if s.home(u, label) != s.home(t, label) && 2*(len(then)+len(now)-union) > union {
			return []score.Failure{{Kind: score.IdentityLoss, Start: t, End: t + 1, Nodes: now, Labels: []rune{s.home(u, label), s.home(t, label)}}}
		}
		break
	}
	return nil
}

// drifting changes a few letters a step, for good or for that step only.
func drifting(random *rand.Rand, first, letters string, flickers int) (steps []string) {
	state, pick := []byte(first), func() byte { return letters[random.IntN(len(letters))] }
	for range 14 {
		if random.IntN(4) == 0 {
			state[random.IntN(len(state))] = pick()
		}
		if random.IntN(6) == 0 {
			state = []byte(strings.ReplaceAll(string(state), string(pick()), string(pick())))
		}
		step := slices.Clone(state)
		for range random.IntN(flickers + 1) {
			step[random.IntN(len(step))] = pick()
		}
		steps = append(steps, string(step))
	}
	return steps
}

func TestDiagnoseFollowsItsDefinitions(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(1, 2)), map[score.FailureKind]int{}
	rename := strings.NewReplacer("A", "Z", "B", "Y", "C", "X", "D", "W", "a", "z", "b", "y", "c", "x", "d", "w")
	renamed := func(steps []string) []string { return strings.Fields(rename.Replace(strings.Join(steps, " "))) }
	for range 300 {
		s := spelledOut{drifting(random, "AAAABBBCCCCC", "ABCD?.", 0), drifting(random, "aaaabbbccccc", "abcd?.", 2)}
		var want, wantRenamed []string
		for step := range s.truth {
			failures := s.glitches(step, 3)
			for _, label := range "ABCD" {
				failures = append(failures, s.communityFailures(step, label)...)
			}
			for _, f := range failures {
				want = append(want, failureText(f))
				seen[f.Kind]++
			}
		}
		got := diagnosed(t, s.truth, s.found, 3)
		if slices.Sort(want); !slices.Equal(slices.Sorted(slices.Values(got)), want) {
			t.Fatalf("%v:\ngot  %q\nwant %q", s, got, want)
		}
		for _, row := range got {
			place, labels, _ := strings.Cut(row, "]")
			wantRenamed = append(wantRenamed, place+"]"+rename.Replace(labels))
		}
		if got := diagnosed(t, renamed(s.truth), renamed(s.found), 3); !slices.Equal(got, wantRenamed) {
			t.Fatalf("%v renamed:\ngot  %q\nwant %q", s, got, wantRenamed)
		}
		if got := diagnosed(t, s.found, renamed(s.found), 3); got != nil {
			t.Fatalf("%v against itself: %q", s.found, got)
		}
	}
	if min(seen[score.Glitch], seen[score.IdentityLoss], seen[score.Oversimplification]) < 50 {
		t.Errorf("the cases hold too few failures: %v", seen)
	}
}

func TestDiagnoseRefusals(t *testing.T) {
	two, cover := spelled(t, "AAB", "AAB"), coverOf(t, [][]int{{0, 1}, {1, 2}})
	for want, c := range map[string]struct {
		truth, found *community.Communities
		longest      int
	}{"longest": {two, two, 0}, "has 2 steps": {two, two.Slice(0, 1), 1}, "several": {two.Slice(0, 1), cover, 1}, "onmi": {cover, two.Slice(0, 1), 1}} {
		if _, err := score.Diagnose(t.Context(), c.truth, c.found, c.longest); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := score.Diagnose(ctx, two, two, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a cancel", err)
	}
}

func ExampleDiagnose() {
	build := func(labelsByStep ...[]int32) *community.Communities {
		builder := community.NewBuilder(graph.Numbered(5))
		for _, labels := range labelsByStep {
			builder.Add(&community.Step{Nodes: []int32{0, 1, 2, 3, 4}, Labels: labels})
		}
		c, _ := builder.Communities(nil)
		return c
	}
	planted := []int32{0, 0, 0, 1, 1}
	truth := build(planted, planted, planted, planted)
	found := build(planted, []int32{0, 0, 1, 1, 1}, []int32{0, 0, 0, 2, 2}, []int32{0, 0, 0, 0, 0})
	failures, _ := score.Diagnose(context.Background(), truth, found, 5)
	for _, f := range failures {
		fmt.Println(f.Kind, f.Start, f.End, f.Nodes)
	}
	// Output:
	// glitch 1 2 [2]
	// identity_loss 2 3 [3 4]
	// oversimplification 3 4 [0 1 2 3 4]
}

func BenchmarkDiagnose(b *testing.B) {
	fixture.Tenfold(b, func(_ *graph.Graph, c *community.Communities) error {
		_, err := score.Diagnose(b.Context(), c.Slice(1, c.Len()), c.Slice(0, c.Len()-1), 5)
		return err
	})
}
