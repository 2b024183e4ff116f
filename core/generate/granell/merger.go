package granell

import (
	"math"
	"math/rand/v2"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// A merger is a pair of blocks that merge and split (section 2B).
type merger struct {
	pair
	inside    []graph.Edge
	across    []graph.Edge // of the merged state, in the order in which they appear
	whenSplit int          // how many of those the unmerged state has
}

// drawMerger returns nil if a block is disconnected.
func drawMerger(p pair, random *rand.Rand) process {
	m := &merger{pair: p}
	first, middle, end := p.bounds()
	for _, from := range []int32{first, middle} {
		size := middle - first
		edges := drawWithin(random, p.PIn, from, from+size)
		if !staysConnected(edges, func(node int32) int32 { return node - from }, size, size) {
			return nil
		}
		m.inside = append(m.inside, edges...)
	}
	for u := first; u < middle; u++ {
		m.across = appendRow(m.across, random, p.PIn, u, middle, end)
	}
	random.Shuffle(len(m.across), func(i, j int) { m.across[i], m.across[j] = m.across[j], m.across[i] })
	// Thinning gives the binomial count for p_out, and never more than for p_in.
	for range m.across {
		if random.Float64()*p.PIn < p.POut {
			m.whenSplit++
		}
	}
	return m
}

// merged reports whether the density between the blocks has reached the detectability limit,
// which is the p that solves p_in − p = √((p_in + p)/n) (equation 4). It takes the expected
// density and not the drawn one, so that the truth does not depend on the seed.
func (m *merger) merged(t int) bool {
	n := float64(m.Size)
	limit := m.PIn - (math.Sqrt(1+float64(8*n*m.PIn))-1)/(2*n)
	return m.POut+float64(m.wave(t, 0)*(m.PIn-m.POut)) >= limit
}

func (m *merger) mergedLabel() int32 { return int32(m.Blocks + m.phase) }

func (m *merger) show(t int, edges []graph.Edge, labels []int32) []graph.Edge {
	first, middle, end := m.bounds()
	if m.merged(t) {
		fill(labels[first:end], m.mergedLabel())
	} else {
		fill(labels[first:middle], m.block)
		fill(labels[middle:end], m.block+1)
	}
	active := m.whenSplit + int(math.Round(m.wave(t, 0)*float64(len(m.across)-m.whenSplit)))
	return append(append(edges, m.inside...), m.across[:active]...)
}

func (m *merger) events(steps int) (events []community.Event) {
	two, one := []int32{m.block, m.block + 1}, []int32{m.mergedLabel()}
	for t := 1; t < steps; t++ {
		was, is := m.merged(t-1), m.merged(t)
		if is && !was {
			events = append(events, community.Event{Start: t, Step: t, Kind: community.Merge, Before: two, After: one})
		} else if was && !is {
			events = append(events, community.Event{Start: t, Step: t, Kind: community.Split, Before: one, After: two})
		}
	}
	return events
}
