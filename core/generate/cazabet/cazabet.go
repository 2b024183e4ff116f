// Package cazabet draws the random scenarios of merges and splits of Cazabet,
// Boudebza and Rossetti (2020), section 4.3.
package cazabet

import (
	"container/heap"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/scenario"
	"github.com/theseus-bench/theseus/core/work"
)

// Options describes a random scenario. Start from Defaults.
type Options struct {
	Communities      int // at the start
	MinSize, MaxSize int // of those; a larger community is split, any other merged
	Operations       int
	Mu               float64 // in [0, 1): α = 1−μ and β = μ
	Noise            float64
	Delay            int // before each operation
	Steps            int // 0 runs until the last operation ends
	// ExternalDegree, if not nil, replaces β by a mean number of external edges a node.
	ExternalDegree *float64
	// Tnetwork follows the authors' library, which made the paper's figures,
	// where it departs from the text: sizes exclude MaxSize, a community splits
	// from MaxSize up and merges with a random other, and external edges follow
	// scenario.ExternalTnetwork.
	Tnetwork bool
	Seed     uint64
	// Edges extends the paper's model with redrawn, uneven, weighted or directed edges.
	Edges scenario.Options
}

// Defaults returns the paper's settings.
func Defaults() Options {
	return Options{Communities: 10, MinSize: 5, MaxSize: 15, Operations: 20, Noise: 0.01, Delay: 20}
}

// The random streams of a seed.
const (
	modelStream = iota
	scenarioStream
	operationStream
)

// Generate returns the graph and the true communities of a random scenario.
func Generate(ctx context.Context, o Options) (*graph.Graph, *community.Communities, error) {
	largest := o.MaxSize // the largest initial size, and the largest that merges
	model := scenario.Model{
		Alpha: 1 - o.Mu, Beta: o.Mu, Noise: o.Noise, Steps: o.Steps,
		Seed: work.Seed(o.Seed, modelStream),
	}
	if o.Tnetwork {
		largest, model.External = o.MaxSize-1, scenario.ExternalTnetwork
	}
	if o.ExternalDegree != nil {
		model.External, model.ExternalDegree = scenario.ExternalByDegree, *o.ExternalDegree
	}
	if err := o.check(ctx, largest); err != nil {
		return nil, nil, err
	}
	d := &draft{
		Scenario: scenario.New(work.Seed(o.Seed, scenarioStream)),
		random:   work.Rand(o.Seed, operationStream),
	}
	sizes, labels := make([]int, o.Communities), make([]string, o.Communities)
	for i := range sizes {
		sizes[i] = o.MinSize + d.random.IntN(largest-o.MinSize+1)
		labels[i] = d.newLabel()
	}
	var err error
	d.live, err = d.Initialize(ctx, sizes, labels, scenario.When{})
	if err != nil {
		return nil, nil, err
	}
	heap.Init(&d.live)
	for range o.Operations {
		if err := errors.Join(ctx.Err(), d.operate(ctx, o, largest)); err != nil {
			return nil, nil, err
		}
	}
	return d.RunWith(ctx, model, o.Edges)
}

func (o Options) check(ctx context.Context, largest int) error {
	switch {
	case o.Communities < 1 || o.MinSize < 1 || o.Operations < 0:
		return fmt.Errorf("got %d communities of %d nodes or more and %d operations, want at least 1, 1 and 0",
			o.Communities, o.MinSize, o.Operations)
	case largest < o.MinSize && o.Tnetwork:
		return fmt.Errorf("max_size is %d, want more than min_size (%d) in the tnetwork variant", o.MaxSize, o.MinSize)
	case largest < o.MinSize:
		return fmt.Errorf("max_size is %d, want at least min_size (%d)", o.MaxSize, o.MinSize)
	case !(o.Mu >= 0 && o.Mu < 1):
		return fmt.Errorf("mu is %v, want a number from 0 and below 1", o.Mu)
	}
	nodes := float64(o.Communities) * (float64(o.MinSize) + float64(largest)) / 2
	if err := work.Nodes.Check(ctx, nodes); err != nil {
		return err
	}
	// An operation stores about as many nodes and changes as a large community has.
	return work.Edges.Check(ctx, float64(o.Operations)*min(2*float64(largest), nodes))
}

// A draft is a scenario to which random operations are being added.
type draft struct {
	*scenario.Scenario
	random *rand.Rand
	live   bySize // the communities that no operation has used yet
	labels int    // how many have been issued
}

func (d *draft) newLabel() string {
	d.labels++
	return "c" + strconv.Itoa(d.labels-1)
}

func (d *draft) take(index int) *scenario.Community {
	c, _ := heap.Remove(&d.live, index).(*scenario.Community)
	return c
}

// operate splits or merges a random community. The larger side keeps the label.
func (d *draft) operate(ctx context.Context, o Options, largest int) error {
	when := scenario.When{Delay: o.Delay}
	c := d.take(d.random.IntN(len(d.live)))
	if c.Len() > largest || len(d.live) == 0 {
		if c.Len() < 2 {
			return errors.New("a single node can neither merge nor split")
		}
		third := max(c.Len()/3, 1)
		parts, err := d.Split(ctx, c, []string{c.Label(), d.newLabel()}, []int{c.Len() - third, third}, when)
		for _, part := range parts {
			heap.Push(&d.live, part)
		}
		return err
	}
	partner := 0 // the top of the heap, which is the smallest community
	if o.Tnetwork {
		partner = d.random.IntN(len(d.live))
	}
	other := d.take(partner)
	if other.Len() > c.Len() {
		c, other = other, c
	}
	merged, err := d.Merge(ctx, []*scenario.Community{c, other}, c.Label(), when)
	if err == nil {
		heap.Push(&d.live, merged)
	}
	return err
}

// bySize is a heap with the smallest community first.
type bySize []*scenario.Community

func (h bySize) Len() int           { return len(h) }
func (h bySize) Less(i, j int) bool { return h[i].Len() < h[j].Len() }
func (h bySize) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }

func (h *bySize) Push(x any) {
	c, _ := x.(*scenario.Community)
	*h = append(*h, c)
}

func (h *bySize) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
