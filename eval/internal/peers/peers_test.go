package peers

import (
	"bytes"
	"context"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/generate/cazabet"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/score"
	gonum "gonum.org/v1/gonum/graph"
	gonumcommunity "gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/simple"
)

var oneCore = work.WithJobs(context.Background(), 1)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var python = sync.OnceValue(func() string {
	for _, candidate := range []string{"/usr/bin/python3", "python3"} {
		if exec.Command(candidate, "-c", "import igraph, leidenalg, pandas, sklearn").Run() == nil {
			return candidate
		}
	}
	return ""
})

type answer struct {
	Seconds float64
	Values  []float64
}

// ask runs a task of peers.py on graphs and communities, or paths.
func ask(tb testing.TB, task string, inputs ...any) answer {
	tb.Helper()
	if testing.Short() {
		tb.Skip("runs Python")
	}
	if python() == "" {
		tb.Skip("no Python with igraph, leidenalg, pandas and scikit-learn")
	}
	args := []string{"testdata/peers.py", task}
	for _, input := range inputs {
		path, isPath := input.(string)
		if !isPath {
			var text bytes.Buffer
			switch input := input.(type) {
			case *graph.Graph:
				must(0, format.WriteGraph(oneCore, &text, input, "steps"))
			case *community.Communities:
				must(0, format.WriteCommunities(oneCore, &text, input, "steps"))
			}
			path = filepath.Join(tb.TempDir(), "input.csv")
			must(0, os.WriteFile(path, text.Bytes(), 0o600))
		}
		args = append(args, path)
	}
	command := exec.Command(python(), args...)
	command.Stderr, command.Env = tb.Output(), append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1")
	var a answer
	must(0, json.Unmarshal(must(command.Output()), &a))
	return a
}

func randomScenario(mu float64, steps int) (*graph.Graph, *community.Communities) {
	o := cazabet.Defaults()
	o.Mu, o.Steps, o.Tnetwork, o.Seed = mu, steps, true, 1
	g, truth, err := cazabet.Generate(oneCore, o)
	return g, must(truth, err)
}

// randomLabels leaves out a share of the nodes at each step.
func randomLabels(seed uint64, nodes, steps, labels int, absent float64) *community.Communities {
	random, builder := rand.New(rand.NewPCG(seed, 0)), community.NewBuilder(graph.Numbered(nodes))
	for range steps {
		var step community.Step
		for node := range int32(nodes) {
			if random.Float64() >= absent {
				step.Nodes, step.Labels = append(step.Nodes, node), append(step.Labels, (node+random.Int32N(3))%int32(labels))
			}
		}
		builder.Add(&step)
	}
	return must(builder.Communities(nil))
}

func perStep(truth, found *community.Communities) []float64 {
	return []float64{must(score.AMI(oneCore, truth, found)).Mean(), must(score.ARI(oneCore, truth, found)).Mean()}
}

func longitudinal(truth, found *community.Communities) []float64 {
	return []float64{must(score.LAMI(oneCore, truth, found)), must(score.LARI(oneCore, truth, found))}
}

func agree(tb testing.TB, ours, theirs []float64) {
	tb.Helper()
	for i := range ours {
		if !(math.Abs(ours[i]-theirs[i]) <= 1e-9) {
			tb.Errorf("ours %v, theirs %v", ours, theirs)
		}
	}
}

func TestScoresAreScikitLearns(t *testing.T) {
	t.Parallel()
	truth, found := randomLabels(1, 900, 25, 7, 0.1), randomLabels(2, 900, 25, 70, 0.05)
	agree(t, perStep(truth, found), ask(t, "per_step", truth, found).Values)
	agree(t, longitudinal(truth, found), ask(t, "longitudinal", truth, found).Values)
}

func asGonum(s *graph.Snapshot) *simple.WeightedUndirectedGraph {
	g := simple.NewWeightedUndirectedGraph(0, 0)
	for e := range s.Edges() {
		g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(e.U), T: simple.Node(e.V), W: e.Weight})
	}
	return g
}

func TestModularityIsGonums(t *testing.T) {
	steps, _ := randomScenario(0.3, 60)
	g := must(steps.Aggregate(oneCore, 20))
	found := must(dynamic.NoSmoothing(oneCore, g, nil, dynamic.Defaults()))
	var theirs []float64
	for step := range g.Len() {
		var groups [][]gonum.Node
		for i, group := range found.Step(step).Groups() {
			groups = append(groups, nil)
			for _, node := range group.Nodes {
				groups[i] = append(groups[i], simple.Node(node))
			}
		}
		theirs = append(theirs, gonumcommunity.Q(asGonum(g.Snapshot(step)), groups, 1.5))
	}
	agree(t, must(score.Modularity(oneCore, g, found, 1.5)).Values, theirs)
}

func TestLouvainAndLeidenReachIgraphsModularity(t *testing.T) {
	t.Parallel()
	g, _ := randomScenario(0.3, 400)
	for task, static := range map[string]dynamic.Static{"louvain": dynamic.Louvain(1), "leiden": dynamic.Leiden(1)} {
		found := must(dynamic.NoSmoothing(oneCore, g, static, dynamic.Defaults()))
		if ours, theirs := must(score.Modularity(oneCore, g, found, 1)).Mean(), ask(t, task, g).Values[0]; ours < theirs-0.001 {
			t.Errorf("%s reaches %v, and igraph's %v", task, ours, theirs)
		}
	}
}

// temporalLeiden returns leidenalg's time, and the multislice modularity it reaches.
func temporalLeiden(tb testing.TB, g *graph.Graph) (seconds, quality float64) {
	path := filepath.Join(tb.TempDir(), "found.csv")
	seconds = ask(tb, "temporal", g, path).Seconds
	return seconds, multislice(g, must(format.ReadCommunities(oneCore, path, format.Options{Graph: g})))
}

func multislice(g *graph.Graph, found *community.Communities) float64 {
	return must(score.MultisliceModularity(oneCore, g, found, 0.5, 1))
}

func TestTransversalReachesLeidenalgsObjective(t *testing.T) {
	t.Parallel()
	for _, mu := range []float64{0.2, 0.4} {
		g, _ := randomScenario(mu, 40)
		_, theirs := temporalLeiden(t, g)
		if ours := multislice(g, must(dynamic.Transversal(oneCore, g, 0.5, dynamic.Defaults()))); ours < 0.99*theirs {
			t.Errorf("mu %v: ours %v, leidenalg's %v", mu, ours, theirs)
		}
	}
}
