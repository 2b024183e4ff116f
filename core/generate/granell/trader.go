package granell

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// A trader is a pair of blocks, A and B, with a moving boundary (section 2A).
// Each pair of nodes is drawn up to three times, independently: for when both are in A,
// for when both are in B, and for when the boundary runs between them.
type trader struct {
	pair
	inA, inB, across []graph.Edge
}

// swing is the most nodes that a block gains or loses.
func (o Options) swing() int { return int(math.Round(float64(o.Size) * o.Fraction)) }

// drawTrader returns nil if A or B is disconnected at any size that it takes.
func drawTrader(p pair, random *rand.Rand) process {
	first, middle, end := p.bounds()
	low, high := middle-int32(p.swing()), middle+int32(p.swing())
	t := &trader{pair: p, inA: drawWithin(random, p.PIn, first, high), inB: drawWithin(random, p.PIn, low, end)}
	if !staysConnected(t.inA, func(node int32) int32 { return node - first }, low-first, high-first) ||
		!staysConnected(t.inB, func(node int32) int32 { return end - 1 - node }, end-high, end-low) {
		return nil
	}
	for u := first; u < high; u++ {
		t.across = appendRow(t.across, random, p.POut, u, max(u+1, low), end)
	}
	return t
}

// boundary is the first node of B, by equation 1.
func (p *trader) boundary(t int) int32 {
	_, middle, _ := p.bounds()
	return middle - int32(math.Round(float64(p.Size)*p.Fraction*(2*p.wave(t, 1)-1)))
}

func (p *trader) show(t int, edges []graph.Edge, labels []int32) []graph.Edge {
	first, _, end := p.bounds()
	boundary := p.boundary(t)
	fill(labels[first:boundary], p.block)
	fill(labels[boundary:end], p.block+1)
	for _, e := range p.inA {
		if e.V < boundary {
			edges = append(edges, e)
		}
	}
	for _, e := range p.inB {
		if e.U >= boundary {
			edges = append(edges, e)
		}
	}
	for _, e := range p.across {
		if e.U < boundary && e.V >= boundary {
			edges = append(edges, e)
		}
	}
	return edges
}

// events gives each sweep of the boundary one expansion and one contraction.
func (p *trader) events(steps int) (events []community.Event) {
	direction := 0
	for t := 1; t < steps; t++ {
		move := cmp.Compare(p.boundary(t), p.boundary(t-1))
		if move == 0 {
			continue
		}
		if move != direction {
			growing, shrinking := []int32{p.block}, []int32{p.block + 1}
			direction = move
			if move < 0 {
				growing, shrinking = shrinking, growing
			}
			events = append(events,
				community.Event{Start: t, Kind: community.Expansion, Before: growing, After: growing},
				community.Event{Start: t, Kind: community.Contraction, Before: shrinking, After: shrinking})
		}
		events[len(events)-2].Step, events[len(events)-1].Step = t, t
	}
	return events
}
