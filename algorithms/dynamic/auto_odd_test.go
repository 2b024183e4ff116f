package dynamic_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// oddHistory draws a small graph that may have hubs, empty steps, lone nodes, lasting edges, extreme
// weights, directions or gatherings.
func oddHistory(random *rand.Rand) *graph.Graph {
	pick := func(choices ...int) int { return choices[random.IntN(len(choices))] }
	nodes, steps, groups := pick(2, 3, 5, 12, 24, 40), pick(0, 1, 1, 2, 3, 7, 20, 70), pick(1, 2, 3, 6)
	perStep, inside, toHub := pick(1, 3, nodes, 3*nodes), pick(0, 70, 95, 100), pick(0, 0, 0, 50, 100)
	empty, lasting, moving, spread := pick(0, 0, 30, 90), pick(0, 0, 80, 100), pick(0, 0, 5, 50), pick(0, 0, 1, 8, 100)
	labels := make([]int, nodes)
	for node := range labels {
		labels[node] = node % groups
	}
	partner := func(u int32) int32 {
		if random.IntN(100) < toHub {
			return 0
		}
		v := random.IntN(nodes)
		for stays := random.IntN(100) < inside; stays && labels[v] != labels[u]; {
			v = random.IntN(nodes)
		}
		return int32(v)
	}
	kind := graph.Kind(pick(0, 0, 0, 0, 0, 0, int(graph.Directed), int(graph.Directed), int(graph.Signed)))
	names, gathers := graph.Numbered(nodes+2), kind == graph.Plain && pick(0, 0, 1) == 1
	builder, gatherings := graph.NewBuilderOf(names, kind), make([][]graph.Gathering, steps)
	var edges []graph.Edge
	for t := range steps {
		for node := range labels {
			if random.IntN(100) < moving {
				labels[node] = random.IntN(groups)
			}
		}
		edges = slices.DeleteFunc(edges, func(graph.Edge) bool { return random.IntN(100) >= lasting })
		for range (perStep - len(edges)) * min(random.IntN(100)/(empty+1), 1) {
			u, weight := random.Int32N(int32(nodes)), math.Pow(10, float64(spread)*(2*random.Float64()-1))
			if members := slices.Compact(slices.Sorted(slices.Values([]int32{u, partner(u), partner(u)}))); len(members) > 1 {
				gatherings[t] = append(gatherings[t], graph.Gathering{Members: members, Weight: weight})
				if kind == graph.Signed && labels[members[0]] != labels[members[1]] {
					weight = -weight
				}
				edges = append(edges, graph.Edge{U: members[0], V: members[1], Weight: weight})
			}
		}
		valueOf(0, builder.Add(slices.Clone(edges), []int32{int32(nodes), random.Int32N(int32(nodes))}[:random.IntN(3)]))
	}
	if gathers {
		return valueOf(graph.FromGatherings(names, gatherings, nil))
	}
	return builder.Graph()
}

// oddStart labels other nodes than the graph has, and leaves some out or unknown.
func oddStart(random *rand.Rand, g *graph.Graph) *community.Communities {
	nodes, style := max(g.Names().Len()+random.IntN(7)-3, 1), random.IntN(4)
	builder := community.NewBuilder(graph.Numbered(nodes))
	for t := range g.Len() {
		var step community.Step
		for node := range nodes {
			switch random.IntN(12) {
			case 0:
			case 1:
				step.Unknown = append(step.Unknown, int32(node))
			default:
				label := [...]int{node, node % 3, random.IntN(5), t*nodes + node/2}[style]
				step.Nodes, step.Labels = append(step.Nodes, int32(node)), append(step.Labels, int32(label))
			}
		}
		builder.Add(&step)
	}
	return valueOf(builder.Communities(nil))
}

func checkCovers(t *testing.T, name string, g *graph.Graph, found *community.Communities) {
	for step := range g.Len() {
		nodes, confidence := found.Step(step).Nodes, found.Confidence(step)
		if !slices.Equal(nodes, g.Cursor().Nodes(step)) || confidence != nil && len(confidence) != len(nodes) ||
			slices.ContainsFunc(confidence, func(p float32) bool { return !(p >= 0 && p <= 1) }) {
			t.Errorf("%s, step %d: the nodes %v with confidence %v", name, step, nodes, confidence)
			break
		}
	}
	for _, fact := range found.About() {
		if x, is := fact.Value.(float64); is && (math.IsNaN(x) || math.IsInf(x, 0)) {
			t.Errorf("%s: %v", name, fact)
		}
	}
}

func checkOddGraph(t *testing.T, seed uint64) {
	random, o := work.Rand(seed), dynamic.Options{Seed: seed}
	g, jobs := oddHistory(random), func(n int) context.Context { return work.WithJobs(t.Context(), n) }
	found, again := valueOf(dynamic.Auto(jobs(1), g, o)), valueOf(dynamic.Auto(jobs(2), g, o))
	checkCovers(t, "auto", g, found)
	if !found.Equal(again) || fmt.Sprint(found.About()) != fmt.Sprint(again.About()) {
		t.Errorf("one job gives %v, and two %v", found.About(), again.About())
	}
	start := oddStart(random, g)
	valueOf(dynamic.Levels(jobs(1), g, start, o))
	for _, level := range valueOf(dynamic.Levels(jobs(1), g, found, o)) {
		checkCovers(t, "a level", g, level)
	}
	if g.Kind().Has(graph.Signed) {
		return
	}
	checkCovers(t, "roles", g, valueOf(dynamic.Roles(jobs(1), g)))
	length := func(c *community.Communities) float64 { return valueOf(dynamic.DescriptionLength(jobs(1), g, c)) }
	checkCovers(t, "story", g, valueOf(dynamic.Story(jobs(1), g, nil, o)))
	shortened := valueOf(dynamic.Story(jobs(1), g, start, o))
	checkCovers(t, "story from a start", g, shortened)
	if before, after := length(start), length(shortened); !(after <= before+1e-6) {
		t.Errorf("the story grew from %v to %v", before, after)
	}
	if one := length(plantedTruth(g.Names().Len(), g.Len(), func(int, int) int { return 0 })); !(math.Abs(one) < 1e-3) {
		t.Errorf("one community has the length %v", one)
	}
}

func TestOddGraphsGetWholeAnswers(t *testing.T) {
	for seed := range uint64(60) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { checkOddGraph(t, seed) })
	}
}
