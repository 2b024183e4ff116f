package dynamic

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// parseSteps reads steps such as "0-1 1-2:0.5", on nodes 0 to 19.
func parseSteps(t *testing.T, steps ...string) *graph.Graph {
	t.Helper()
	builder := graph.NewBuilder(graph.Numbered(20))
	for _, step := range steps {
		var edges []graph.Edge
		for word := range strings.FieldsSeq(step) {
			e := graph.Edge{Weight: 1}
			_, _ = fmt.Sscanf(word, "%d-%d:%g", &e.U, &e.V, &e.Weight)
			edges = append(edges, e)
		}
		if err := builder.Add(edges, nil); err != nil {
			t.Fatal(err)
		}
	}
	return builder.Graph()
}

// letters shows a partition with labels in order of appearance, and "." for a node alone.
func letters(labels []int32) string {
	letter, text := map[int32]rune{}, ""
	for i, label := range labels {
		if label == fresh || !slices.Contains(labels[:i], label) && !slices.Contains(labels[i+1:], label) {
			text += "."
			continue
		}
		if letter[label] == 0 {
			letter[label] = 'a' + rune(len(letter))
		}
		text += string(letter[label])
	}
	return text
}

func TestDynaMoRules(t *testing.T) {
	const two = "0-1 1-2 0-2 3-4 4-5 3-5 2-3 " // m = 7, e = 1, K = 7 and 7: the threshold is 5, or 3 by the authors' rule
	const three = two + "6-7 7-8 6-8 "
	for _, test := range []struct {
		name, before, after, want string
		authors                   bool
	}{
		{"no change", three, three, "aaabbbccc", false},
		{"raised inside", three, three + "0-1", "aa.bbbccc", false},
		{"a pair grows", three, three + "0-1 1-2", "aaabbbccc", false},
		{"at the threshold", two, two + "0-5:5", "aaabbb", false},
		{"above the threshold", two, two + "0-5:5.01", "a....a", false},
		{"at the authors' threshold", two, two + "0-5:3", "aaabbb", true},
		{"above the authors' threshold", two, two + "0-5:3.01", "a....a", true},
		{"removed inside", three, strings.Replace(three, "0-1 ", "", 1), "...aaabbb", false},
		{"removed inside, beside another community", three, strings.Replace(three, "1-2 ", "", 1), "......aaa", false},
		{"lowered inside", three, strings.Replace(three, "6-7 ", "6-7:0.5 ", 1), "aaabbb...", false},
		{"removed across", three, strings.Replace(three, "2-3 ", "", 1), "aaabbbccc", false},
		{"new node with one heaviest edge", three, three + "9-0 9-8:2", "...aaa..bb", false},
		{"new node with tied edges", three, three + "9-7 9-8", "aaabbb....", false},
		{"deleted node", three, two + "6-7", "aaabbb..", false},
	} {
		g := parseSteps(t, test.before, test.after)
		d := newDynamo(g, test.authors, Defaults())
		d.readStep(0)
		d.loadWhole(0)
		d.record([]int32{0, 0, 0, 1, 1, 1, 2, 2, 2}[:len(d.region.nodes)], true)
		d.readStep(1)
		d.loadWhole(1)
		if got := letters(d.startingPartition()); got != test.want {
			t.Errorf("%s: got %s, want %s", test.name, got, test.want)
		}
	}
	seeds := seedGroups{groupOf: make([]int32, 4)}
	seeds.pair(0, 1)
	seeds.pair(2, 3)
	if seeds.pair(1, 2); letters(seeds.groupOf) != "aabb" {
		t.Errorf("two seed groups became %s", letters(seeds.groupOf))
	}
}

func TestNeGMAVotes(t *testing.T) {
	g := parseSteps(t, "0-1 2-3 4-0:9 4-2 4-3 5-0 5-2:2 6-4")
	s := &sequence{
		objective: kernel.Objective{Resolution: 1}, cursor: g.Cursor(),
		previous: community.Step{Nodes: []int32{0, 1, 2, 3}, Labels: []int32{0, 0, 1, 1}},
	}
	s.load()
	if s.voteForNewNodes(); letters(s.start) != "aabbbb." {
		t.Error(letters(s.start))
	}
}

func TestAlphaGMAWeights(t *testing.T) {
	g := parseSteps(t, "0-1 1-2", "0-1:2 2-3:0.5", "1-2:3")
	var memory []rememberedEdge
	for step := range g.Len() {
		memory = remember(nil, memory, g.Cursor().Edges(step), 0.8)
	}
	for i, want := range []float64{0.8 * (0.2*2 + 0.8), 0.2*3 + 0.8*0.8, 0.8 * 0.5} {
		if math.Abs(memory[i].Weight-want) > 1e-12 {
			t.Errorf("edge %v, want weight %v", memory[i], want)
		}
	}
}

func randomSteps(t *testing.T, random *rand.Rand, steps int) *graph.Graph {
	texts := make([]string, steps)
	for i := range texts {
		for range 12 {
			u := random.IntN(11)
			texts[i] += fmt.Sprintf("%d-%d:%v ", u, u+1+random.IntN(11-u), 0.2+random.Float64())
		}
	}
	return parseSteps(t, texts...)
}

func randomLabels(random *rand.Rand, nodes int) []int32 {
	labels := make([]int32, nodes)
	for i := range labels {
		labels[i] = random.Int32N(4)
	}
	return labels
}

func denseOf(s *graph.Snapshot) (matrix [20][20]float64) {
	for e := range s.Edges() {
		matrix[e.U][e.V], matrix[e.V][e.U] = e.Weight, e.Weight
	}
	return matrix
}

// denseObjective is m·Q for a matrix and the labels of the given nodes.
func denseObjective(matrix [20][20]float64, nodes, labels []int32, resolution float64) float64 {
	var degree [20]float64
	total, sum := 0.0, 0.0
	for _, u := range nodes {
		for _, v := range nodes {
			degree[u] += matrix[u][v]
			total += matrix[u][v]
		}
	}
	for i, u := range nodes {
		for j, v := range nodes {
			if labels[i] == labels[j] {
				sum += (matrix[u][v] - resolution*degree[u]*degree[v]/total) / 2
			}
		}
	}
	return sum
}

func TestSmoothedObjectiveIsThatOfTheDenseMatrix(t *testing.T) {
	for seed := range uint64(50) {
		random := rand.New(rand.NewPCG(seed, 0))
		g, alpha := randomSteps(t, random, 2), 0.1+0.9*random.Float64()
		old, now := g.Snapshot(0), g.Snapshot(1)
		s := &sequence{
			objective: kernel.Objective{Resolution: 1.3}, cursor: g.Cursor(), t: 1,
			previous: community.Step{Nodes: old.Nodes, Labels: randomLabels(random, old.NumNodes())},
		}
		s.loadSmoothed(alpha)
		matrix := denseOf(now)
		for u := range int32(20) {
			for v := range int32(20) {
				i, hadU := old.Position(u)
				j, hadV := old.Position(v)
				if matrix[u][v] *= alpha; u != v && hadU && hadV && s.previous.Labels[i] == s.previous.Labels[j] {
					matrix[u][v] += 1 - alpha
				}
			}
		}
		// The kernel divides by α, and counts half a bond from each node to itself.
		labels := randomLabels(random, now.NumNodes())
		got := alpha*s.network.Quality(labels) - (1-alpha)*float64(len(s.network.Masses))/2
		if want := denseObjective(matrix, now.Nodes, labels, 1.3); math.Abs(got-want) > 1e-9 {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestMultisliceObjectiveIsMuchas(t *testing.T) {
	for seed := range uint64(50) {
		random := rand.New(rand.NewPCG(seed, 0))
		g, omega := randomSteps(t, random, 4), random.Float64()
		network, _ := multislice(t.Context(), g, omega, Options{Resolution: 0.8})
		labels, want := randomLabels(random, network.Len()), 0.0
		last := map[int32]int32{}
		for step, rest := 0, labels; step < g.Len(); step++ {
			s, now := g.Snapshot(step), map[int32]int32{}
			want += denseObjective(denseOf(s), s.Nodes, rest, 0.8)
			for row, node := range s.Nodes {
				if label, present := last[node]; present && label == rest[row] {
					want += omega
				}
				now[node] = rest[row]
			}
			last, rest = now, rest[s.NumNodes():]
		}
		if got := network.Quality(labels); math.Abs(got-want) > 1e-9 {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}
