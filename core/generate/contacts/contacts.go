// Package contacts draws a stream of contacts from any communities.
//
// By default contacts are independent, as a block model assumes. Real ones are not: they
// come in bursts, go to lasting partners, and happen in meetings. Each of these flaws is
// a share of the contacts, and leaves Degree and Inside their meaning, so that a method
// can be tried on one flaw at a time.
package contacts

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/internal/draw"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/portable"
	"github.com/theseus-bench/theseus/core/work"
)

// Options are the settings of Generate. Start from Defaults.
type Options struct {
	// Degree is the mean number of contacts of a node at a step.
	Degree float64
	// Inside is the share of a node's contacts that are aimed at its communities. The
	// others are aimed at anyone, and so may fall inside by chance.
	Inside float64
	// Bursts is the share of the contacts that repeat an earlier one, up to 0.99. A repeat
	// comes BurstDelay steps later on average, and may be repeated in turn.
	Bursts, BurstDelay float64
	// Ties is the share of the contacts outside meetings that go to a lasting partner. A
	// node has that many Partners in each of its communities, and as many among everyone.
	Ties     float64
	Partners int
	// Meetings is the share of the contacts that happen in meetings, which link all their
	// members. Sizes s from 2 to MaxMeeting are drawn with weight 1/s².
	Meetings   float64
	MaxMeeting int
	// Activity, if not nil, has a factor on Degree for each step.
	Activity []float64
	// Uneven is the standard deviation of the logarithm of the nodes' rates of contact.
	Uneven float64
	Seed   uint64
}

// Defaults returns independent contacts among equally active nodes.
func Defaults() Options {
	return Options{Degree: 2, Inside: 0.6, BurstDelay: 0.25, Partners: 4, MaxMeeting: 12}
}

// The random streams.
const (
	rateStream = iota
	ringStream
	stepStream
)

// Generate returns a graph with the nodes, times and attributes of the truth. An edge's
// weight is its number of contacts at that step. If there are Meetings, the graph
// remembers them, and each lone contact, as gatherings.
//
// A node in several communities divides its contacts evenly among them. One that is
// unknown, or alone in its community, aims all at anyone. An absent node has none.
func Generate(ctx context.Context, truth *community.Communities, o Options) (*graph.Graph, error) {
	if err := o.check(truth.Len()); err != nil {
		return nil, err
	}
	if err := o.checkSize(ctx, truth); err != nil {
		return nil, err
	}
	s := sampler{Options: o, rates: o.nodeRates(truth.Names().Len()), due: make([][]graph.Gathering, truth.Len())}
	builder, cursor := graph.NewBuilder(truth.Names()), truth.Cursor()
	var edges []graph.Edge
	for t := range truth.Len() {
		if t == 0 || !cursor.Same(t) {
			s.seat(cursor.Step(t))
		}
		s.drawStep(t)
		edges = appendPairs(edges[:0], s.due[t])
		if o.Meetings == 0 {
			s.due[t] = nil
		}
		if err := cmp.Or(builder.Add(edges, s.present), work.Progress(ctx, "contacts", t+1, truth.Len())); err != nil {
			return nil, err
		}
	}
	g, err := builder.Graph().WithAttributes(truth.Attributes()).WithTimes(truth.Times())
	if err != nil || o.Meetings == 0 {
		return g, err
	}
	return g.WithGatherings(s.due)
}

func (o Options) check(steps int) error {
	for _, p := range []struct {
		name             string
		value, low, high float64
	}{
		{"degree", o.Degree, 0, 1e9}, {"inside", o.Inside, 0, 1}, {"uneven", o.Uneven, 0, 3},
		{"bursts", o.Bursts, 0, 0.99}, {"burst_delay", o.BurstDelay, 0, 1e9},
		{"ties", o.Ties, 0, 1}, {"partners", float64(o.Partners), 1, 100},
		{"meetings", o.Meetings, 0, 1}, {"max_meeting", float64(o.MaxMeeting), 2, 1000},
	} {
		if !(p.value >= p.low && p.value <= p.high) {
			return fmt.Errorf("%s is %v, want from %v to %v", p.name, p.value, p.low, p.high)
		}
	}
	if o.Activity != nil && len(o.Activity) != steps {
		return fmt.Errorf("activity has length %d, want %d: a factor for each step of the truth", len(o.Activity), steps)
	}
	for t, factor := range o.Activity {
		if !(factor >= 0 && factor <= math.MaxFloat64) {
			return fmt.Errorf("activity is %v at step %d, want a finite number that is not negative", factor, t)
		}
	}
	return nil
}

func (o Options) checkSize(ctx context.Context, truth *community.Communities) error {
	total, cursor := 0.0, truth.Cursor()
	for t := range truth.Len() {
		if err := ctx.Err(); err != nil {
			return err
		}
		total += o.expected(t, len(nodesOf(cursor.Step(t))))
	}
	return work.Edges.Check(ctx, total)
}

// expected is the mean number of contacts at a step. Each has two ends.
func (o Options) expected(t, nodes int) float64 {
	factor := 1.0
	if o.Activity != nil {
		factor = o.Activity[t]
	}
	return float64(factor * o.Degree * float64(nodes) / 2)
}

// nodeRates draws each node's lasting rate of contact. Only their ratios matter.
func (o Options) nodeRates(nodes int) []float64 {
	rates, random := make([]float64, nodes), work.Rand(o.Seed, rateStream)
	for node := range rates {
		rates[node] = portable.Exp(float64(o.Uneven * draw.Normal(random)))
	}
	return rates
}

// nodesOf returns the nodes that are present, ascending.
func nodesOf(step *community.Step) []int32 {
	nodes := slices.Concat(step.Nodes, step.Unknown)
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

func appendPairs(edges []graph.Edge, gatherings []graph.Gathering) []graph.Edge {
	for _, met := range gatherings {
		for i, u := range met.Members {
			for _, v := range met.Members[i+1:] {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: met.Weight})
			}
		}
	}
	return edges
}

// A sampler draws the steps in order. A lone contact is a gathering of two.
type sampler struct {
	Options
	rates []float64
	due   [][]graph.Gathering // by step; those of later steps are repeats

	present         []int32
	pairs, meetings *crowd
	sizes           draw.Weighted // of meetings, from 2
	pairsOfMeeting  float64       // the mean
}

// seat prepares for the steps that have these communities.
func (s *sampler) seat(step *community.Step) {
	if s.present = nodesOf(step); len(s.present) < 2 {
		return
	}
	groups := slices.DeleteFunc(step.Groups(), func(g community.Group) bool { return len(g.Nodes) < 2 })
	s.pairs = newCrowd(s.present, groups, s.rates, s.Inside)
	if s.Meetings == 0 {
		return
	}
	// A pair of a meeting is aimed inside if both of its seats are.
	s.meetings = newCrowd(s.present, groups, s.rates, math.Sqrt(s.Inside))
	var weights []float64
	pairs := 0.0
	for size := 2; size <= min(s.MaxMeeting, len(s.present)); size++ {
		weights = append(weights, 1/float64(size*size))
		pairs += float64(size*(size-1)/2) / float64(size*size)
	}
	s.sizes = draw.NewWeighted(weights)
	s.pairsOfMeeting = pairs / s.sizes.Total()
}

func (s *sampler) drawStep(t int) {
	expected := s.expected(t, len(s.present))
	if expected == 0 || len(s.present) < 2 {
		s.due[t] = nil
		return
	}
	s.due[t] = slices.DeleteFunc(s.due[t], func(repeat graph.Gathering) bool {
		return slices.ContainsFunc(repeat.Members, s.isAbsent)
	})
	// A first contact leads to 1/(1 − Bursts) contacts in all.
	first := expected * (1 - s.Bursts)
	random := work.Rand(s.Seed, stepStream, uint64(t))
	for range draw.Poisson(random, first*(1-s.Meetings)) {
		s.schedule(random, t, s.drawPair(random))
	}
	if s.Meetings > 0 {
		for range draw.Poisson(random, first*s.Meetings/s.pairsOfMeeting) {
			s.schedule(random, t, s.meetings.meeting(random, 2+s.sizes.Index(random)))
		}
	}
}

func (s *sampler) isAbsent(node int32) bool {
	_, found := slices.BinarySearch(s.present, node)
	return !found
}

func (s *sampler) drawPair(random *rand.Rand) []int32 {
	p := s.pairs.drawPool(random)
	members := p.join(random, make([]int32, 0, 2))
	if random.Float64() < s.Ties && len(p.nodes) > 1 {
		return append(members, p.partner(s.Seed, members[0], random.IntN(s.Partners)))
	}
	return p.join(random, members)
}

// schedule places a gathering at a random moment of step t, and then its repeats. As in a
// Hawkes process, each time that it meets has a Poisson number of them, of mean Bursts,
// after exponential delays.
func (s *sampler) schedule(random *rand.Rand, t int, members []int32) {
	if len(members) < 2 {
		return
	}
	slices.Sort(members)
	moments := []float64{float64(random.Float64())} // counted from the start of step t
	for i := 0; i < len(moments); i++ {
		if moments[i] >= float64(len(s.due)-t) {
			continue
		}
		step := t + int(moments[i])
		s.due[step] = append(s.due[step], graph.Gathering{Members: members, Weight: 1})
		for range draw.Poisson(random, s.Bursts) {
			moments = append(moments, moments[i]+float64(s.BurstDelay*portable.Exponential(random)))
		}
	}
}
