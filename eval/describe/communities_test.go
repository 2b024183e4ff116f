package describe_test

import (
	"fmt"
	"slices"
	"strconv"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/describe"
)

// labelledBy gives each node at each step the label that a function returns.
func labelledBy(tb testing.TB, nodes, labels, steps int, label func(node, t int) int) *community.Communities {
	builder := community.NewBuilder(graph.Numbered(nodes))
	for t := range steps {
		var step community.Step
		for node := range nodes {
			step.Nodes, step.Labels = append(step.Nodes, int32(node)), append(step.Labels, int32(label(node, t)))
		}
		builder.Add(&step)
	}
	found, err := builder.Communities(graph.Numbered(labels))
	if err != nil {
		tb.Fatal(err)
	}
	return found
}

// namesFrom names four lasting communities of 25 consecutive nodes by one attribute.
func namesFrom(t *testing.T, title string, value func(node int) string) (names, shortNames []string) {
	const nodes, steps = 100, 20
	values := map[string]string{}
	for node := range nodes {
		values[strconv.Itoa(node)] = value(node)
	}
	found := labelledBy(t, nodes, 4, steps, func(node, _ int) int { return node / 25 })
	found = found.FoundOn(edgelessGraph(t, nodes, steps).WithAttributes(new(graph.Attributes).With(title, values)))
	described, err := describe.Communities(t.Context(), found, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, one := range described {
		names = append(names, one.Name)
		shortNames = append(shortNames, one.ShortName)
	}
	return names, shortNames
}

func edgelessGraph(t *testing.T, nodes, steps int) *graph.Graph {
	builder := graph.NewBuilder(graph.Numbered(nodes))
	for range steps {
		if err := builder.Add(nil, nil); err != nil {
			t.Fatal(err)
		}
	}
	return builder.Graph()
}

func TestNamesComeFromAttributes(t *testing.T) {
	names, short := namesFrom(t, "class", func(node int) string {
		switch {
		case node < 23:
			return "2B"
		case node < 25:
			return "teacher"
		case node < 50:
			return []string{"3A", "3B"}[node%2]
		}
		return "5A"
	})
	if want := []string{"92% class 2B", "class 3A and 3B", "100% class 5A", "100% class 5A"}; !slices.Equal(names, want) {
		t.Errorf("names %q, want %q", names, want)
	}
	if want := []string{"2B", "3A+3B", "5A", "5A (2)"}; !slices.Equal(short, want) {
		t.Errorf("short names %q, want %q", short, want)
	}
	names, _ = namesFrom(t, "age", func(node int) string { return strconv.Itoa(20 + node/25*10 + node%5*2) })
	if names[1] != "age 30 to 38" {
		t.Errorf("names by age are %q", names)
	}
}

func TestIdentifiersAndChanceGiveNoNames(t *testing.T) {
	named := func(title string, value func(int) string) bool {
		names, _ := namesFrom(t, title, value)
		return slices.Max(names) != ""
	}
	if named("badge", strconv.Itoa) || named("person", func(node int) string { return fmt.Sprint("p", node) }) {
		t.Error("an identifier gave a name")
	}
	if named("school", func(int) string { return "North" }) || named("empty", func(int) string { return "" }) {
		t.Error("a constant gave a name")
	}
	const trials = 200
	random, falseNames := work.Rand(1), 0
	for trial := range trials {
		if named("score", func(int) string { return strconv.Itoa(random.IntN(2 + trial%30)) }) {
			falseNames++
		}
	}
	if falseNames > trials/20 {
		t.Errorf("random attributes gave names in %d of %d trials", falseNames, trials)
	}
}

func TestConfidenceIsAveraged(t *testing.T) {
	found := labelledBy(t, 2, 1, 2, func(_, _ int) int { return 0 }).WithConfidence([][]float32{{1, 0.5}, {0.5, 0}})
	nodes, err := describe.Nodes(t.Context(), found, nil, describe.NodesOptions{})
	if err != nil || nodes[0].Confidence != 0.75 || nodes[1].Confidence != 0.25 {
		t.Errorf("nodes %+v, error %v", nodes, err)
	}
	groups, err := describe.Communities(t.Context(), found, nil)
	if err != nil || groups[0].Confidence != 0.5 {
		t.Errorf("communities %+v, error %v", groups, err)
	}
}

// BenchmarkScaleMembers describes 10 million memberships in 5,000 communities, of which a tenth change at each step.
func BenchmarkScaleMembers(b *testing.B) {
	for _, shape := range []struct{ nodes, steps int }{{100_000, 100}, {167, 60_000}} {
		found := labelledBy(b, shape.nodes, 5000, shape.steps, func(node, t int) int {
			return (node/20 + (t+node)/10) % 5000
		})
		b.Run(fmt.Sprintf("nodes/steps=%d", shape.steps), func(b *testing.B) {
			for b.Loop() {
				if _, err := describe.Nodes(b.Context(), found, nil, describe.NodesOptions{}); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(fmt.Sprintf("communities/steps=%d", shape.steps), func(b *testing.B) {
			for b.Loop() {
				if _, err := describe.Communities(b.Context(), found, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
