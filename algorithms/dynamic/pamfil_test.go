package dynamic

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// pamfilLogPosterior is the model's own formula, pair by pair, for two steps of six nodes.
// It leaves out the terms that do not depend on the labels.
func pamfilLogPosterior(g *graph.Graph, m persistentPartition, labels []int32) (sum float64) {
	for step := range int32(2) {
		arcs := arcsOf(g.Snapshot(int(step)))
		for pair := range int32(36) {
			u, v, theta := pair/6, pair%6, m.thetaOut
			if labels[6*step+u] == labels[6*step+v] {
				theta = m.thetaIn
			}
			sum += arcs[u][v]*math.Log(theta) - theta*expectedArc(g, arcs, u, v, false)
		}
	}
	for v := range 6 {
		probability := (1 - m.persistence) / float64(m.labels)
		if labels[v] == labels[6+v] {
			probability += m.persistence
		}
		sum += math.Log(probability)
	}
	return sum
}

func TestPamfilSettingMakesModularityTheLogPosterior(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 30 {
		g := twoStepsOfKind(t, random, graph.Plain)
		model := persistentPartition{1.5 + random.Float64(), 0.1 + random.Float64(), random.Float64(), 3}
		setting := model.setting()
		network, err := multislice(t.Context(), g, setting.omega, Options{Resolution: setting.resolution})
		if err != nil {
			t.Fatal(err)
		}
		a, b := make([]int32, 12), make([]int32, 12)
		for v := range a {
			a[v], b[v] = random.Int32N(3), random.Int32N(3)
		}
		got := math.Log(model.thetaIn/model.thetaOut) * (network.Quality(a) - network.Quality(b))
		want := pamfilLogPosterior(g, model, a) - pamfilLogPosterior(g, model, b)
		if !(math.Abs(got-want) < 1e-9) {
			t.Errorf("%+v: modularity differs by %v, the log posterior by %v", model, got, want)
		}
	}
}

// sampleOfPersistentPartition draws from the model, with equal expected degrees.
func sampleOfPersistentPartition(t *testing.T, m persistentPartition, weight float64) *graph.Graph {
	t.Helper()
	const nodes, steps, density = 200, 20, 0.1
	random := rand.New(rand.NewPCG(7, 8))
	builder, labels := graph.NewBuilder(graph.Numbered(nodes)), make([]int, nodes)
	for step := range steps {
		var edges []graph.Edge
		for v := range int32(nodes) {
			if step == 0 || random.Float64() >= m.persistence {
				labels[v] = random.IntN(m.labels)
			}
			for u := range v {
				theta := m.thetaOut
				if labels[u] == labels[v] {
					theta = m.thetaIn
				}
				if random.Float64() < density*theta {
					edges = append(edges, graph.Edge{U: u, V: v, Weight: weight})
				}
			}
		}
		if err := builder.Add(edges, nil); err != nil {
			t.Fatal(err)
		}
	}
	return builder.Graph()
}

func TestPamfilRecoversPlantedParametersInAnyUnitOfWeight(t *testing.T) {
	planted := persistentPartition{thetaIn: 2.8, thetaOut: 0.4, persistence: 0.85, labels: 4}
	for _, weight := range []float64{1, 1e6} {
		g := sampleOfPersistentPartition(t, planted, weight)
		for _, half := range []bool{false, true} {
			found, err := Pamfil(t.Context(), g, PamfilOptions{Omega: 1, HalfCoupling: half}, Defaults())
			if err != nil {
				t.Fatal(err)
			}
			omega := weight * planted.setting().omega
			if half {
				omega /= 2
			}
			checkFactsNear(t, found, map[string]float64{
				"theta_in": planted.thetaIn, "theta_out": planted.thetaOut, "persistence": planted.persistence,
				"resolution": planted.setting().resolution, "omega": omega,
			})
		}
	}
}

func checkFactsNear(t *testing.T, found *community.Communities, wants map[string]float64) {
	t.Helper()
	const tolerance = 0.06 // the rounds stop within 5% of omega, and the sample adds noise
	facts := map[string]float64{}
	for _, fact := range found.About() {
		facts[fact.Name], _ = fact.Value.(float64)
	}
	for name, want := range wants {
		if !(math.Abs(facts[name]/want-1) < tolerance) {
			t.Errorf("%s is %v, want about %v", name, facts[name], want)
		}
	}
}
