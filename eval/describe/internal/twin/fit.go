package twin

import (
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/churn"
	"github.com/theseus-bench/theseus/core/generate/contacts"
	"github.com/theseus-bench/theseus/core/graph"
)

const (
	// The contacts are fitted on the run of steps in the middle that has about sampleEdges edges. A
	// search has at most searchRounds rounds, which draw about searchContacts in all.
	sampleEdges, searchContacts, searchRounds = 100_000, 1_500_000, 20
	// A search ends at a gap of closeGap. Independent contacts will do if theirs is within fairGap.
	closeGap, fairGap = 0.03, 0.1
	// Uneven rates leave some nodes without a contact, whom no method can place. They may be this
	// share of the nodes more than in the data.
	mostIdle   = 0.08
	mostBursts = 0.7
)

// A fit holds the arguments that make a twin of the story, and how near it came.
type fit struct {
	churn      churn.Options
	contacts   contacts.Options
	fitted     bool
	first, end int // the steps on which it was
	data, twin traits
}

// The traits of a graph that its twin should share. Directions and signs are ignored.
type traits struct {
	degree float64 // neighbours of a node at a step
	// inside is the share of the edges that lie within a community: the mean of that by number and
	// that by weight, since a complete graph shows its communities only in its weights.
	inside float64
	// The shares of the edges whose pair was linked at the step before, and at any earlier step.
	lasting, recurring float64
	// spread is the standard deviation of the logarithm of the nodes' rates, if those are lognormal.
	spread float64
	idle   float64 // the share of the nodes present that have no edge
}

func newFit(ctx context.Context, t *teller, g *graph.Graph) (*fit, error) {
	truth, err := t.run(ctx)
	if err != nil {
		return nil, err
	}
	f := &fit{contacts: contacts.Defaults()}
	if !t.exact {
		f.churn.Moves, f.churn.Turnover = rounded(t.churn), rounded(t.turnover)
	}
	f.churn.Attendance = attendance(t.found, truth)
	if g == nil || !f.followActivity(g) {
		return f, nil
	}
	if truth, err = churn.Apply(ctx, truth, f.churn); err != nil {
		return nil, err
	}
	var edges float64
	f.data, edges = traitsOf(g.Slice(f.first, f.end), t.found.On(g.Names()).Slice(f.first, f.end))
	truth = truth.Slice(f.first, f.end)
	if err := f.search(ctx, truth, edges, false); err != nil || f.data.gap(f.twin) < fairGap {
		return f, err
	}
	return f, f.search(ctx, truth, edges, true)
}

// attendance returns the share of the story's nodes that the data has at each step, or nil if it has nearly all.
func attendance(found, truth *community.Communities) []float64 {
	shares, seen, told := make([]float64, found.Len()), found.Cursor(), truth.Cursor()
	count := func(s *community.Step) float64 { return float64(len(s.Nodes) + len(s.Unknown)) }
	var absent, all float64
	for t := range shares {
		present, expected := count(seen.Step(t)), count(told.Step(t))
		shares[t] = rounded(min(present/max(expected, 1), 1))
		absent, all = absent+max(expected-present, 0), all+expected
	}
	if absent <= all/20 {
		return nil
	}
	return shares
}

// followActivity sets a factor for each step unless all are near 1, and chooses the steps to fit on.
// It reports whether the graph has any edge.
func (f *fit) followActivity(g *graph.Graph) bool {
	degrees, counts, cursor := make([]float64, g.Len()), make([]int, g.Len()), g.Cursor()
	var allNodes, allEdges, median int
	for t := range degrees {
		nodes, edges := cursor.Size(t)
		degrees[t], counts[t] = float64(edges)/float64(max(nodes, 1)), edges
		allNodes, allEdges = allNodes+nodes, allEdges+edges
	}
	if allEdges == 0 {
		return false
	}
	for t := range degrees {
		degrees[t] = rounded(degrees[t] * float64(allNodes) / float64(allEdges))
	}
	if slices.Min(degrees) < 0.75 || slices.Max(degrees) > 1.33 {
		f.contacts.Activity = degrees
	}
	for before := counts[0]; 2*before < allEdges; before += counts[median] {
		median++
	}
	f.first, f.end = median, median+1
	for edges := counts[median]; f.end-f.first < g.Len() && (edges < sampleEdges || f.end-f.first < 3); {
		if f.end == g.Len() || f.first > 0 && median-f.first < f.end-median {
			f.first--
			edges += counts[f.first]
		} else {
			edges += counts[f.end]
			f.end++
		}
	}
	return true
}

// search draws contacts again and again, with or without ties and bursts. Each trait pulls on the
// argument that moves it most, and the arguments whose worst trait is nearest win.
func (f *fit) search(ctx context.Context, truth *community.Communities, edges float64, repeats bool) error {
	o, activity := f.contacts, f.contacts.Activity
	if activity != nil {
		o.Activity = activity[f.first:f.end]
	}
	o.Degree, o.Inside, o.Uneven, o.BurstDelay = f.data.degree, f.data.inside, rounded(f.data.spread), 1
	o.Partners = min(max(int(math.Round(f.data.degree)), 2), 100)
	clamp := func(x, low, high float64) float64 { return min(max(x, low), high) }
	for round, spent := 0, 0.0; round < searchRounds && (spent < searchContacts || round < 3); round++ {
		o.Degree, o.Inside, o.Ties, o.Bursts = rounded(o.Degree), rounded(o.Inside), rounded(o.Ties), rounded(o.Bursts)
		drawn, err := contacts.Generate(ctx, truth, o)
		if err != nil {
			return err
		}
		got, _ := traitsOf(drawn, truth)
		if !f.fitted || f.data.gap(got) < f.data.gap(f.twin) {
			f.fitted, f.twin, f.contacts = true, got, o
			f.contacts.Activity = activity
		}
		shortfall := clamp(f.data.degree/got.degree, 0.5, 2)
		settled := math.Abs(shortfall-1)+math.Abs(f.data.inside-got.inside)+f.data.tooIdle(got) < closeGap
		if f.data.gap(got) < closeGap || settled && !repeats {
			break
		}
		spent += edges * o.Degree / f.data.degree
		o.Degree = min(o.Degree*shortfall, 20*f.data.degree)
		o.Inside = clamp(o.Inside+f.data.inside-got.inside, 0, 1)
		o.Uneven = rounded(o.Uneven * (1 - min(2*f.data.tooIdle(got), 0.5)))
		if repeats {
			// What bursts cannot do for lasting edges is left to ties.
			bursts := o.Bursts + f.data.lasting - got.lasting
			o.Bursts = clamp(bursts, 0, mostBursts)
			o.Ties = clamp(o.Ties+f.data.recurring-got.recurring+max(bursts-mostBursts, 0), 0, 1)
		}
	}
	return nil
}

// gap returns the largest relative difference from other traits. A share near 0 counts as 0.1.
func (a traits) gap(b traits) float64 {
	relative := func(x, y float64) float64 { return math.Abs(x-y) / max(x, 0.1) }
	return max(
		relative(a.degree, b.degree), relative(a.inside, b.inside),
		relative(a.lasting, b.lasting), relative(a.recurring, b.recurring), a.tooIdle(b),
	)
}

func (a traits) tooIdle(b traits) float64 { return max(b.idle-a.idle-mostIdle, 0) }

// traitsOf measures a graph, whose communities number the nodes alike. It also counts the edges.
func traitsOf(g *graph.Graph, c *community.Communities) (_ traits, edges float64) {
	var nodes, idle, later, lasting, recurring, squares, expectedSquares float64
	var known, inside [2]float64 // by number and by weight
	lastSeen, snapshots, steps := map[uint64]int{}, g.Cursor(), c.Cursor()
	labels := make([]int32, g.Names().Len()) // from 1
	for t := range g.Len() {
		s, step := snapshots.Snapshot(t), steps.Step(t)
		for i, node := range step.Nodes {
			labels[node] = step.Labels[i] + 1
		}
		for i, u := range s.Nodes {
			degree := float64(s.Offsets[i+1] - s.Offsets[i])
			squares += degree * (degree - 1) // which leaves out Poisson's own variance
			idle += max(1-degree, 0)
			for k := s.Offsets[i]; k < s.Offsets[i+1]; k++ {
				v := s.Nodes[s.Neighbors[k]]
				if v < u {
					continue
				}
				if last, met := lastSeen[graph.PairKey(u, v)]; met {
					if recurring++; last == t-1 {
						lasting++
					}
				}
				lastSeen[graph.PairKey(u, v)] = t
				if labels[u] != 0 && labels[v] != 0 {
					known[0], known[1] = known[0]+1, known[1]+s.Weight(k)
					if labels[u] == labels[v] {
						inside[0], inside[1] = inside[0]+1, inside[1]+s.Weight(k)
					}
				}
			}
		}
		for _, node := range step.Nodes {
			labels[node] = 0
		}
		ends := float64(len(s.Neighbors))
		nodes, edges, expectedSquares = nodes+float64(len(s.Nodes)), edges+ends/2, expectedSquares+ends*ends/float64(max(len(s.Nodes), 1))
		if t > 0 {
			later += ends / 2
		}
	}
	share := func(part, whole float64) float64 { return part / max(whole, math.SmallestNonzeroFloat64) }
	return traits{
		degree: share(2*edges, nodes), inside: (share(inside[0], known[0]) + share(inside[1], known[1])) / 2,
		lasting: share(lasting, later), recurring: share(recurring, later), idle: share(idle, nodes),
		spread: min(math.Sqrt(math.Log(max(share(squares, expectedSquares), 1))), 3),
	}, edges
}

// rounded keeps two significant digits, as the script does.
func rounded(x float64) float64 {
	if x < 1e-9 {
		return 0
	}
	scale := math.Pow(10, max(1-math.Floor(math.Log10(x)), 0))
	return math.Round(x*scale) / scale
}
