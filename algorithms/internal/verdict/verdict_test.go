package verdict

import (
	"math"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/internal/record"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// drawn returns contacts among three groups, in which the last third of the nodes is twice as active.
func drawn(t *testing.T, nodes int32, steps int, chance float64) *record.Record {
	random, builder := work.Rand(1), graph.NewBuilder(graph.Numbered(int(nodes)))
	for range steps {
		var edges []graph.Edge
		for u := range nodes {
			for v := range u {
				rate := float64((1 + 3*u/(2*nodes)) * (1 + 3*v/(2*nodes)) * (2 - min((u-v)%3, 1)))
				if random.Float64() < chance*rate {
					edges = append(edges, graph.Edge{U: u, V: v, Weight: float64(1 + random.IntN(3))})
				}
			}
		}
		must(0, builder.Add(edges, nil))
	}
	return must(record.Read(t.Context(), builder.Graph()))
}

func tableOf(t *testing.T, r *record.Record) *table {
	amounts := Reading{Weighted: true}.amounts(r, nil)
	return must(newTable(t.Context(), r, amounts, slicesOf(r, timeSlices), pairFolds, pairFolds))
}

func TestFitTotalsAgreesWithASumOverAllPairs(t *testing.T) {
	const nodes, across = 30, 3
	table, groups := tableOf(t, drawn(t, nodes, 20, 0.02)), make([]int32, nodes)
	for node := range groups {
		groups[node] = int32(node % 3)
	}
	groups[0], groups[1] = unlabelled, unlabelled
	var totals [nodes][nodes]float64
	for i, e := range table.record.Edges {
		totals[e.U][e.V] += float64(table.amounts[i])
	}
	activity := table.activity()
	eachPair := func(visit func(class int32, seen, expected float64)) {
		for v := range nodes {
			for u := range v {
				class := groups[u]
				if class != groups[v] || class == unlabelled {
					class = across
				}
				visit(class, totals[u][v], activity[u].dot(&activity[v]))
			}
		}
	}
	var seen, expected [across + 1]float64
	eachPair(func(class int32, x, e float64) { seen[class], expected[class] = seen[class]+x, expected[class]+e })
	var squares, all, nats float64
	eachPair(func(class int32, x, e float64) {
		rate := seen[class] / expected[class]
		squares, all, nats = squares+(x-rate*e)*(x-rate*e), all+rate*e, nats+x*math.Log(rate)
	})
	got, dispersion := table.fitTotals(activity, groups), squares/all
	if math.Abs(got.dispersion/dispersion-1) > 1e-9 || math.Abs(got.evidence*dispersion/nats-1) > 1e-9 {
		t.Errorf("got %+v, want the dispersion %v and the evidence %v", got, dispersion, nats/dispersion)
	}
}

func TestATableExpectsEachNodesDegree(t *testing.T) {
	const nodes = 60
	for _, c := range []struct {
		chance, tolerance float64
		listed            bool
	}{{0.15, 0.001, true}, {0.02, 0.08, false}} {
		var seen, expected [nodes]float64
		for _, e := range slices.Concat(tableOf(t, drawn(t, nodes, 40, c.chance)).hidden...) {
			if e.expected > 0 && e.listed != c.listed {
				t.Fatalf("chance %v: the entry %+v", c.chance, e)
			}
			for _, node := range [...]int32{e.u, e.v} {
				seen[node], expected[node] = seen[node]+float64(e.seen), expected[node]+float64(e.expected)
			}
		}
		for node := range nodes {
			if !(math.Abs(expected[node]/seen[node]-1) <= c.tolerance) {
				t.Errorf("chance %v: node %d has the degree %v, but %v is expected", c.chance, node, seen[node], expected[node])
			}
		}
	}
}

func TestAFitNeverSeesWhatItPredicts(t *testing.T) {
	for _, steps := range []int{1, 2, 5, 6, 7, 12, 40} {
		r := drawn(t, 60, steps, 0.02)
		table := tableOf(t, r)
		p, predictions := lastingPlan(r, table.sliceCount()), map[[2]int]int{}
		for _, round := range p.rounds {
			for slice := int(round.from); slice < min(int(round.to), table.sliceCount()); slice++ {
				predictions[[2]int{round.fold, slice}]++
				if len(round.visible) == 0 || steps > 1 && slices.Contains(round.visible, slice) {
					t.Fatalf("%d steps: the round %+v", steps, round)
				}
			}
			for _, e := range table.sample(round.visible, round.fold).edges {
				if table.fold(e.U, e.V) == round.fold {
					t.Fatalf("%d steps: the round %+v sees the hidden pair %v", steps, round, e)
				}
			}
		}
		for fold := range pairFolds {
			for slice := range table.sliceCount() {
				if times := predictions[[2]int{fold, slice}]; times != 1 {
					t.Errorf("%d steps: fold %d of slice %d is predicted %d times", steps, fold, slice, times)
				}
			}
		}
	}
}
