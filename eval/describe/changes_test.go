package describe

import (
	"fmt"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// labelledBy makes communities from a rule, in which a label below Unknown is absence.
func labelledBy(t testing.TB, nodes, steps int, label func(node, step int) int) *community.Communities {
	builder := community.NewBuilder(graph.Numbered(nodes))
	for at := range steps {
		var step community.Step
		for node := range nodes {
			switch l := int32(label(node, at)); {
			case l >= 0:
				step.Nodes, step.Labels = append(step.Nodes, int32(node)), append(step.Labels, l)
			case l == community.Unknown:
				step.Unknown = append(step.Unknown, int32(node))
			}
		}
		builder.Add(&step)
	}
	found, err := builder.Communities(nil)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestChangesTellWhatWasPlanted(t *testing.T) {
	const absent, unknown = -2, -1
	// The 60 nodes are in six groups of ten, except that the first few take a label for a time.
	except := func(nodes, from, to, label int) func(int, int) int {
		return func(node, step int) int {
			if node < nodes && step >= from && step < to {
				return label
			}
			return node / 10
		}
	}
	merge := "20 merge: group 0 and group 1 merge into one group"
	cases := map[string]struct {
		label func(node, step int) int
		want  []string
	}{
		"steady":        {except(0, 0, 0, 0), nil},
		"one community": {func(int, int) int { return 0 }, nil},
		"renamed":       {func(node, step int) int { return (node/10 + step) % 6 }, nil},
		"flicker":       {except(30, 20, 21, 0), nil},
		"merge":         {except(20, 20, 40, 0), []string{merge}},
		"split":         {except(20, 0, 20, 0), []string{"20 split: group 0 splits into group 0 and group 1"}},
		"move":          {except(4, 20, 40, 3), []string{"20 move: 4 nodes move from group 0 to group 3"}},
		"birth":         {except(10, 0, 20, absent), []string{"20 birth: group 0 appears, with its 10 nodes"}},
		"death":         {except(10, 20, 40, absent), []string{"20 death: group 0 disappears, with its 10 nodes"}},
		"growth":        {except(5, 0, 20, absent), []string{"20 grow: group 0 grows, as 5 nodes join it"}},
		"shrinking":     {except(5, 20, 40, absent), []string{"20 shrink: group 0 shrinks, as 5 nodes leave it"}},
		"most move":     {except(7, 20, 40, 3), []string{"20 move: 7 nodes move from group 0 to group 3"}},
		"return": {except(10, 10, 25, absent), []string{
			"10 death: group 0 disappears, with its 10 nodes", "25 return: group 0 returns, with 10 nodes",
		}},
		"there and back": {except(20, 10, 25, 0), []string{
			"10 merge: group 0 and group 1 merge into one group", "25 split: group 0 splits again into group 0 and group 1",
		}},
		"recurring": {func(node, step int) int {
			if step%10 == 5 {
				return 6 + node%5
			}
			return node / 10
		}, []string{"5 recurring: 60 nodes of group 0, group 1, group 2, group 3, group 4 and group 5 " +
			"regroup and come back by turns, at 8 moments up to 36"}},
		"ship": {func(node, step int) int { // nodes 10 to 19 replace 0 to 9, which later meet again
			switch {
			case node < 10 && step >= 30:
				return 1
			case node < 10 && step >= 10+node, node/10 == 1 && step < node:
				return absent
			case node < 20:
				return 0
			}
			return node / 10
		}, []string{
			"19 replace: group 0 goes on, with 10 new members in place of old ones (gradually, since 10)",
			"30 birth: group 1 appears, with its 10 nodes",
		}},
		"labels drawn anew every other step": {func(node, step int) int { return step/2*6 + int(work.Seed(1, uint64(node), uint64(step/2))%6) }, nil},
		"half leave":                         {except(30, 20, 40, absent), []string{"20 leave: 30 of the 60 nodes leave"}},
		"silence":                            {except(60, 10, 25, absent), []string{"9 silence: activity stops for 15 steps, until 25"}},
		"gradual merge": {func(node, step int) int {
			if step < 20 {
				return except(20, 2, 20, unknown)(node, step)
			}
			return except(20, 20, 40, 0)(node, step)
		}, []string{merge + " (gradually, since 2)"}},
		"label handed on": {func(node, step int) int {
			switch {
			case step >= 20 && node < 6:
				return 6
			case step >= 20 && node < 14:
				return 0
			}
			return node / 10
		}, []string{"20 birth: a new group 0 forms, with 8 nodes, mostly from group 0 and group 1"}},
		"merge under new names at each step": {
			func(node, step int) int { return except(20, 20, 40, 0)(node, step) + 10*step },
			[]string{"20 merge: group 190 and group 191 merge into one group"},
		},
	}
	for name, c := range cases {
		changes, err := Changes(t.Context(), labelledBy(t, 60, 40, c.label), nil)
		var got []string
		for _, change := range changes {
			got = append(got, fmt.Sprintf("%d %s: %s", change.Step, change.Kind, change.What))
		}
		if err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
		}
	}
}

func TestChangesStandOutFromChurn(t *testing.T) {
	for _, c := range []struct {
		steps       int
		churn, seen float64
	}{{40, 0.1, 1}, {40, 0.01, 1}, {300, 0.001, 0.2}, {60000, 0, 0.01}} {
		for _, planted := range []bool{false, true} {
			random, labels := work.Rand(1), make([]int, 200)
			found := labelledBy(t, len(labels), c.steps, func(node, step int) int {
				if step == 0 || random.Float64() < c.churn || planted && step == c.steps/2 && node%2 == 0 {
					labels[node] = random.IntN(4)
				}
				if random.Float64() >= c.seen {
					return -2
				}
				return labels[node]
			})
			changes, err := Changes(t.Context(), found, nil)
			right := len(changes) == 0
			if planted {
				offBy := c.steps / 100
				right = len(changes) == 1 && changes[0].Step >= c.steps/2-offBy && changes[0].Step <= c.steps/2+offBy
			}
			if err != nil || !right {
				t.Errorf("%+v, planted %v: got %v, %v", c, planted, changes, err)
			}
		}
	}
}

func TestAFewNodesStandOutWhereNothingElseChanges(t *testing.T) {
	for movers, want := range []int{0, 0, 0, 1, 1} {
		found := labelledBy(t, 20, 4, func(node, step int) int {
			if node < movers && step >= 2 {
				return 1
			}
			return node / 10
		})
		changes, err := Changes(t.Context(), found, nil)
		if err != nil || len(changes) != want || want == 1 && changes[0].Step != 2 {
			t.Errorf("%d movers: got %v, %v", movers, changes, err)
		}
	}
}
