package story

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/internal/record"
	"github.com/theseus-bench/theseus/algorithms/internal/verdict"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A plot gives a node's group at a step, or none if it is absent.
type plot func(node, step int) int

// drawn has contacts of which the share inside is aimed at the plot's groups.
func drawn(t *testing.T, random *rand.Rand, nodes, steps, edges int, inside, timing float64, group plot) *Contacts {
	t.Helper()
	builder := graph.NewBuilder(graph.Numbered(nodes))
	for step := range steps {
		var list []graph.Edge
		for len(list) < edges {
			u, aimed := random.IntN(nodes), random.Float64() < inside
			v := random.IntN(nodes)
			for aimed && group(u, step) != none && group(v, step) != group(u, step) {
				v = random.IntN(nodes)
			}
			if u != v && group(u, step) != none && group(v, step) != none {
				list = append(list, graph.Edge{U: int32(u), V: int32(v), Weight: 1})
			}
		}
		if err := builder.Add(list, nil); err != nil {
			t.Fatal(err)
		}
	}
	r, err := record.Read(t.Context(), builder.Graph())
	if err != nil {
		t.Fatal(err)
	}
	w := verdict.Weights{Contrast: 4}
	for pair := range r.Pairs() {
		w.Timing = append(w.Timing, float32(timing)*float32(pair%3))
	}
	for _, e := range r.Edges {
		w.OfEdges = append(w.OfEdges, e.Weight/float32(1+timing))
	}
	return New(r, w)
}

func (c *Contacts) planted(group plot) Story {
	st := Story{c, make([]int32, len(c.nodeOf))}
	for cell, node := range c.nodeOf {
		if st.labels[cell] = int32(group(int(node), int(c.periodEnd[int32(cell)-c.base[node]]-1))); st.labels[cell] == none {
			st.labels[cell] = st.labels[cell-1]
		}
	}
	return st
}

// eventful has a merge, a partial move, a split, newcomers and a state that recurs.
func eventful(node, step int) int {
	group := node % 4
	switch {
	case node >= 44 && step < 5:
		return none
	case step%6 == 3:
		return 5 + node/16
	case group == 1 && step >= 6:
		return 0
	case group == 2 && step >= 12 && node < 28:
		return 3
	case group == 0 && step >= 18 && node%8 == 0:
		return 4
	}
	return group
}

func TestLengthEqualsAPlainRecomputationAfterEveryKindOfMove(t *testing.T) {
	kept := map[string]int{}
	for seed := range uint64(4) {
		random := work.Rand(seed)
		c := drawn(t, random, 48, 22, 130, 0.8, float64(seed%2), eventful)
		// The starts are wrong in ways that call for each kind of move.
		start := c.planted([]plot{
			func(int, int) int { return 0 },
			func(node, step int) int { return max(eventful(node, max(step-2, 5)), 0) },
			func(node, step int) int { return 2*max(eventful(node, min(step, 8)), 0) + node/4%2 },
			func(node, _ int) int { return random.IntN(3) },
		}[seed])
		s := newSearch(t.Context(), c, seed)
		last := s.resume(start)
		for range 2 {
			for name, moves := range map[string]func(){
				"shift": s.shiftFlows, "reuse": s.reuseStates, "merge": s.mergeGroups,
				"trade": s.tradeNodes, "regroup": s.regroup, "split": s.splitGroups, "settle": s.settleNodes,
			} {
				tries := map[bool]int{}
				s.afterMove = func(shorter bool) {
					if shorter {
						kept[name]++
					}
					if tries[shorter]++; tries[shorter] > 8 {
						return
					}
					if got, want := s.length(), plainLength(s.ledger); math.Abs(got-want) > 1e-6*(1+math.Abs(want)) {
						t.Fatalf("seed %d, %s: the length is %v, want %v", seed, name, got, want)
					}
				}
				moves()
				if length := s.length(); length > last+1e-6 {
					t.Fatalf("seed %d: %s lengthened the story from %v to %v", seed, name, last, length)
				}
				last = s.length()
			}
		}
	}
	if len(kept) < 5 {
		t.Errorf("only these kinds of move were ever kept: %v", kept)
	}
}

func TestTheSearchEqualsBruteForceOnTinyGraphs(t *testing.T) {
	const nodes, steps, graphs = 6, 2, 12
	found := 0
	for seed := range uint64(graphs) {
		c := drawn(t, work.Rand(seed), nodes, steps, 120, 0.7, 0, func(node, step int) int {
			return [...]int{node / 3, node / 3 * step, node / 3 * (1 - step), (node + step) % nodes / 3}[seed%4]
		})
		if len(c.nodeOf) != nodes*steps {
			t.Fatalf("seed %d: %d cells", seed, len(c.nodeOf))
		}
		least := 0.0
		for bits := range 1 << (nodes*steps - 1) {
			st := Story{c, make([]int32, nodes*steps)}
			for cell := range st.labels {
				st.labels[cell] = int32(bits >> cell & 1)
			}
			least = min(least, st.Named().Length())
		}
		shortest, err := c.Fixed(make([]int32, nodes)).Shortened(t.Context(), seed, nil)
		if err != nil {
			t.Fatal(err)
		}
		if shortest.Length() <= least+1e-6 {
			found++
		} else {
			t.Logf("seed %d: %v, and the best with two labels %v", seed, shortest.Length(), least)
		}
	}
	if found < graphs {
		t.Errorf("the search found the optimum on %d graphs of %d", found, graphs)
	}
}

func TestOneGroupHasNoLength(t *testing.T) {
	c := drawn(t, work.Rand(1), 48, 22, 130, 0.8, 1, eventful)
	if length := c.Fixed(make([]int32, 48)).Length(); math.Abs(length) > 1e-6 {
		t.Errorf("got %v, want 0", length)
	}
}

func TestAMergeCostsOneEventAndNotOneForEachNode(t *testing.T) {
	prior := func(size int) float64 {
		fixed := func(node, _ int) int { return node / size }
		c := drawn(t, work.Rand(1), 3*size, 10, 20*size, 0.5, 0, fixed)
		without := newLedger(c, c.planted(fixed).labels)
		with := newLedger(c, c.planted(func(node, step int) int { return min(node/size, 2-step/5) }).labels)
		return with.counts.length(10) - without.counts.length(10)
	}
	if small, large := prior(10), prior(100); small < 3 || math.Abs(large-small) > 0.5 {
		t.Errorf("a merge of 10 nodes costs %v, and one of 100 costs %v", small, large)
	}
}

func TestNames(t *testing.T) {
	for name, want := range map[string]plot{
		"a label follows the larger part": func(node, step int) int {
			return [...]int{min(node/8, 1), 1, 1 + node/16}[step/3] // 8 nodes join 16, and another 8 leave
		},
		"a state that recurs has its labels again": func(node, step int) int {
			return [...]int{node % 3, 3 + node/8}[step/2%2]
		},
		"the ship of Theseus keeps its name": func(node, step int) int {
			switch {
			case node < 6 && step >= 7: // the old planks are back
				return 2
			case node < 6 && step > node/2, node >= 6 && node < 12 && step <= (node-6)/2:
				return none
			}
			return node / 12
		},
	} {
		c := drawn(t, work.Rand(1), 24, 9, 200, 0.9, 0, want)
		planted := c.planted(want)
		scrambled := Story{c, slices.Clone(planted.labels)}
		for cell, node := range c.nodeOf {
			scrambled.labels[cell] = (scrambled.labels[cell] + int32(cell) - c.base[node]) % 6
		}
		got := scrambled.Named().labels
		for a := range got {
			for b := range a {
				if (got[a] == got[b]) != (planted.labels[a] == planted.labels[b]) {
					t.Fatalf("%s: got %v, want the like of %v", name, got, planted.labels)
				}
			}
		}
	}
}

// Each belief is the node's own label's share of all its paths.
func TestBeliefsEqualEnumeration(t *testing.T) {
	merge := func(node, step int) int { return min(node%3, 2-step/3) }
	c := drawn(t, work.Rand(2), 30, 5, 40, 0.5, 0, merge)
	l := newLedger(c, c.planted(merge).labels)
	for node := range int32(30) {
		ch, stretch := chain{ledger: l}, l.stretches(node)[0]
		ch.load(node, stretch)
		k, own, total := len(ch.palette), make([]float64, stretch.length()), 0.0
		for path := range int(math.Pow(float64(k), float64(stretch.length()))) {
			score, labels := 0.0, []int32{}
			for t := stretch.from; t < stretch.to; t, path = t+1, path/k {
				label := ch.palette[path%k]
				if score += ch.row(ch.gains, t)[path%k]; t == stretch.from {
					score -= ch.entryCost(label)
				} else {
					score -= ch.passageCost(t, labels[len(labels)-1], label)
				}
				labels = append(labels, label)
			}
			total += math.Exp(score)
			for i, label := range labels {
				if label == ch.labelAt(stretch.from+int32(i)) {
					own[i] += math.Exp(score)
				}
			}
		}
		got := make([]float32, len(own))
		ch.beliefs(got)
		for i := range got {
			if math.Abs(float64(got[i])-own[i]/total) > 1e-4 {
				t.Fatalf("node %d, period %d: belief %v, want %v", node, i, got[i], own[i]/total)
			}
		}
	}
}
