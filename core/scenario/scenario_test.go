package scenario

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"pgregory.net/rapid"
)

var ctx = context.Background()

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	m.Run()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func must2[A, B any](a A, b B, err error) (A, B) { return a, must(b, err) }

type pair [2]int32

func edgeSet(s *graph.Snapshot) map[pair]bool {
	edges := map[pair]bool{}
	for e := range s.Edges() {
		edges[pair{e.U, e.V}] = true
	}
	return edges
}

// drawScenario uses every kind of event.
func drawScenario(t *rapid.T) (*Scenario, Model) {
	s := New(rapid.Uint64().Draw(t, "seed"))
	live := must(s.Initialize(ctx, rapid.SliceOfN(rapid.IntRange(1, 9), 1, 4).Draw(t, "sizes"), nil, When{}))
	take := func() *Community {
		i := rapid.IntRange(0, len(live)-1).Draw(t, "community")
		c := live[i]
		live = slices.Delete(live, i, i+1)
		return c
	}
	for range rapid.IntRange(0, 7).Draw(t, "events") {
		when := When{Delay: rapid.IntRange(0, 4).Draw(t, "delay")}
		kind := rapid.IntRange(0, 9).Draw(t, "kind")
		if len(live) == 0 || kind == 0 {
			live = append(live, must(s.Birth(ctx, rapid.IntRange(1, 7).Draw(t, "size"), "", when)))
			continue
		}
		switch c := take(); {
		case kind == 1:
			must(s.Death(ctx, c, when))
		case kind == 2 && len(live) > 0:
			merged := must(s.Merge(ctx, []*Community{c, take()}, c.Label(), when))
			live = append(live, merged)
		case kind == 3 && c.Len() > 1:
			live = append(live, must(s.Split(ctx, c, nil, []int{c.Len() / 2, c.Len() - c.Len()/2}, when))...)
		case kind == 4:
			ship, rebuilt := must2(s.Theseus(ctx, c, min(c.Len(), 3), 1, when))
			live = append(live, ship, rebuilt)
		case kind == 5:
			live = append(live, must(s.Resurgence(ctx, c, 2, when)))
		case kind == 6:
			live = append(live, must(s.Grow(ctx, c, 2, 0, when)))
		case kind == 7 && c.Len() > 2:
			live = append(live, must(s.Shrink(ctx, c, 2, 1, when)))
		case kind == 8 && c.Len() > 1 && len(live) > 0:
			from, to := must2(s.Migrate(ctx, c, take(), 1, 1, when))
			live = append(live, from, to)
		default:
			live = append(live, must(s.Continue(ctx, c, when)))
		}
	}
	// Nodes that never appear make the rank walk give way to its alternatives.
	s.createNodes(rapid.SampledFrom([]int{0, 0, 300}).Draw(t, "unused"))
	return s, Model{
		Alpha:          rapid.SampledFrom([]float64{0.3, 0.8, 1}).Draw(t, "alpha"),
		Beta:           rapid.SampledFrom([]float64{0, 0.05, 0.3, 1}).Draw(t, "beta"),
		External:       ExternalRule(rapid.IntRange(0, 2).Draw(t, "rule")),
		ExternalDegree: 1.5,
		EdgesPerStep:   rapid.SampledFrom([]int{1, 1, 3, 1000}).Draw(t, "perStep"),
		Seed:           rapid.Uint64().Draw(t, "edges"),
	}
}

func TestEdgesAreThePairsOfHighestAffinity(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, m := drawScenario(t)
		g, truth := must2(s.Run(ctx, m))
		a := newAffinity(int(s.nodes), work.Seed(m.Seed, affinityStream))
		plan, _ := must2(s.plan(ctx, m, a))
		var previous map[pair]bool
		for step := range g.Len() {
			snapshot, holder := g.Snapshot(step), map[int32]int{}
			edges, groups := edgeSet(snapshot), truth.Step(step).Groups()
			for i, group := range groups {
				for _, node := range group.Nodes {
					holder[node] = i + 1
				}
			}
			for i, e := range plan {
				if e.start <= step && step < e.end {
					for _, node := range e.nodes {
						holder[node] = -1 - i
					}
				}
			}
			if !slices.Equal(slices.Sorted(maps.Keys(holder)), snapshot.Nodes) && len(holder)+len(snapshot.Nodes) > 0 {
				t.Fatalf("step %d: present %v, held %v", step, snapshot.Nodes, holder)
			}
			pairs := map[int][]pair{} // 0 has the free pairs
			for i, u := range snapshot.Nodes {
				for _, v := range snapshot.Nodes[i+1:] {
					if holder[u] == holder[v] {
						pairs[holder[u]] = append(pairs[holder[u]], pair{u, v})
					} else {
						pairs[0] = append(pairs[0], pair{u, v})
					}
				}
			}
			for h, own := range pairs {
				if h < 0 {
					changed := 0
					for _, p := range own {
						if edges[p] != previous[p] {
							changed++
						}
					}
					if plan[-1-h].start < step && changed != m.EdgesPerStep {
						t.Fatalf("step %d: an event changed %d of its edges", step, changed)
					}
					continue
				}
				n := float64(len(snapshot.Nodes))
				want := [...]float64{m.Beta * math.Pow(n-1, m.Alpha-1) * float64(len(own)), m.Beta * math.Ceil(n*math.Pow(n-1, m.Alpha)/2-1e-9), n * 0.75}[m.External]
				if h == 0 && m.External == ExternalTnetwork {
					own = slices.Concat(slices.Collect(maps.Values(pairs))...)
				}
				if h > 0 {
					n = float64(len(groups[h-1].Nodes))
					want = n * math.Pow(n-1, m.Alpha) / 2
				}
				slices.SortFunc(own, func(p, q pair) int { return cmp.Compare(a.rank(p[0], p[1]), a.rank(q[0], q[1])) })
				for i, p := range own {
					if (h > 0 || holder[p[0]] != holder[p[1]]) && edges[p] != (float64(i) < math.Ceil(want-1e-9)) {
						t.Fatalf("step %d, holder %d: pair %v of rank %d, with %v edges wanted: linked is %v", step, h, p, i, want, edges[p])
					}
				}
			}
			busy := slices.ContainsFunc(plan, func(e *plannedEvent) bool { return e.start <= step && step <= e.end })
			if !busy && !maps.Equal(edges, previous) {
				t.Fatalf("step %d: the graph moved with no event under way", step)
			}
			previous = edges
		}
	})
}

func TestAffinityIsAnUnbiasedPermutation(t *testing.T) {
	for _, nodes := range []int{2, 3, 7, 150} {
		a := newAffinity(nodes, 5)
		for rank := range a.pairs {
			if u, v := a.pair(rank); u >= v || int(v) >= nodes || a.rank(v, u) != rank {
				t.Fatalf("%d nodes: rank %d is pair %d-%d, of rank %d", nodes, rank, u, v, a.rank(u, v))
			}
		}
	}
	// The top pairs must form a random graph: binomial degrees, p³ of all triangles.
	const n, p = 400, 0.1
	var linked [n][n]bool
	var degree [n]float64
	a := newAffinity(n, 9)
	for rank := range uint64(p * float64(a.pairs)) {
		u, v := a.pair(rank)
		linked[u][v] = true
		degree[u]++
		degree[v]++
	}
	variance, triangles := 0.0, 0.0
	for u := range n {
		gap := degree[u] - p*(n-1)
		variance += gap * gap / n
		for v := u; v < n; v++ {
			for w := v; w < n && linked[u][v]; w++ {
				if linked[u][w] && linked[v][w] {
					triangles++
				}
			}
		}
	}
	if r, s := variance/(p*(1-p)*(n-1)), triangles/(p*p*p*n*(n-1)*(n-2)/6); math.Abs(r-1) > 0.25 || math.Abs(s-1) > 0.05 {
		t.Errorf("degree variance is %.2f and triangles are %.2f times a random graph's", r, s)
	}
}

func TestTimingAndResurgence(t *testing.T) {
	s := New(1)
	initial := must(s.Initialize(ctx, []int{5, 6}, []string{"R", "S"}, When{}))
	back := must(s.Resurgence(ctx, initial[0], 20, When{Delay: 10}))
	must(s.Continue(ctx, initial[1], When{Triggers: []*Community{back}, Delay: 2}))
	g, truth := must2(s.Run(ctx, Model{Alpha: 0.9, Beta: 0.2}))
	// R has 9 edges: it dies over steps 11-19 and returns over steps 40-48.
	for step, want := range map[int][2]int{10: {11, 0}, 11: {6, 5}, 18: {6, 5}, 19: {6, 0}, 39: {6, 0}, 40: {6, 5}, 47: {6, 5}, 48: {11, 0}} {
		if at := truth.Step(step); [2]int{len(at.Nodes), len(at.Unknown)} != want {
			t.Errorf("step %d: %d members and %d unknown, want %v", step, len(at.Nodes), len(at.Unknown), want)
		}
	}
	if g.Len() != 52 || !maps.Equal(edgeSet(g.Snapshot(0)), edgeSet(g.Snapshot(48))) {
		t.Errorf("%d steps, want 52; or the resurgent community has other edges", g.Len())
	}
	events, _ := truth.Planted()
	if len(events) != 3 || events[0].Kind != community.Death || events[0].Start != 11 || events[1].Kind != community.Resurgence || events[1].Step != 48 {
		t.Errorf("planted events: %+v", events)
	}
	for _, steps := range []int{15, 80} {
		cut, _ := must2(s.Run(ctx, Model{Alpha: 0.9, Beta: 0.2, Steps: steps}))
		if cut.Len() != steps || !cut.Slice(0, 52).Equal(g.Slice(0, steps)) {
			t.Errorf("Steps: %d gives %d steps, or other edges", steps, cut.Len())
		}
	}
}

func TestNoiseMovesAnExactShareForOneStep(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, m := drawScenario(t)
		still, _ := must2(s.Run(ctx, m))
		m.Noise = rapid.SampledFrom([]float64{0.1, 0.5, 1}).Draw(t, "noise")
		noisy, _ := must2(s.Run(ctx, m))
		cursor := noisy.Cursor()
		for step := range still.Len() {
			base, got := edgeSet(still.Snapshot(step)), edgeSet(cursor.Snapshot(step))
			if !maps.Equal(got, edgeSet(noisy.Snapshot(step))) {
				t.Fatalf("step %d depends on the steps visited before", step)
			}
			want := min(int(m.Noise*float64(len(base))+1e-9), int(pairsOf(cursor.Snapshot(step).NumNodes()))-len(base))
			total := len(got)
			maps.DeleteFunc(got, func(p pair, _ bool) bool { return base[p] })
			if total != len(base) || len(got) != want {
				t.Fatalf("step %d: %d edges of which %d moved, want %d and %d", step, total, len(got), len(base), want)
			}
		}
	})
}

func TestConflictsNameTheirEvent(t *testing.T) {
	for want, declare := range map[string]func(*Scenario, *Community, When) error{
		`label "A" would be on two live`: func(s *Scenario, _ *Community, when When) error {
			_, err := s.Birth(ctx, 3, "A", when)
			return err
		},
		"node 0 would be in two live": func(s *Scenario, a *Community, when When) error {
			_, err := s.Assign(ctx, nil, [][]int32{a.Nodes()[:2]}, nil, when)
			return err
		},
	} {
		s := New(0)
		a := must(s.Initialize(ctx, []int{4}, []string{"A"}, When{}))[0]
		must(0, declare(s, a, When{Origin: work.Edges, Delay: 50}))
		_, _, err := s.Run(ctx, Model{Alpha: 1})
		if event, ok := errors.AsType[*EventError](err); !ok || event.Origin != work.Edges || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
		// Declared later but over in time, a death lifts the conflict.
		must(s.Death(ctx, a, When{}))
		must2(s.Run(ctx, Model{Alpha: 1}))
	}
}
