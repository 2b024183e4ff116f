package scenario

import (
	"fmt"
	"math"

	"github.com/theseus-bench/theseus/core/internal/portable"
)

// An ExternalRule decides how many edges run between communities.
type ExternalRule int

// The rules, for N nodes present.
const (
	// ExternalPaper links a share β·(N−1)^(α−1) of the pairs between communities.
	ExternalPaper ExternalRule = iota
	// ExternalTnetwork takes the ⌈β·⌈N(N−1)^α/2⌉⌉ pairs of highest affinity among
	// all, as the authors' library does, and links those between communities.
	ExternalTnetwork
	// ExternalByDegree makes ⌈N·ExternalDegree/2⌉ edges: large graphs stay sparse.
	ExternalByDegree
)

// A Model gives a scenario its edges.
type Model struct {
	// Alpha, in (0, 1], gives a community of n nodes ⌈n(n−1)^α/2⌉ edges.
	Alpha float64
	// Beta, in [0, 1], scales the edges between communities.
	Beta float64
	// Noise, in [0, 1], is the share of edges that move at each step.
	Noise          float64
	External       ExternalRule
	ExternalDegree float64
	// EdgesPerStep is how many edge changes an event makes a step; 0 means 1.
	EdgesPerStep int
	// Steps, if above 0, cuts the run short or lets its last state run on.
	Steps int
	// Seed decides the affinities, the order of changes and the noise.
	Seed uint64
}

func (m Model) check() error {
	switch {
	case !(m.Alpha > 0 && m.Alpha <= 1):
		return fmt.Errorf("alpha is %v, want a number above 0 and up to 1", m.Alpha)
	case !(m.Beta >= 0 && m.Beta <= 1):
		return fmt.Errorf("beta is %v, want a number from 0 to 1", m.Beta)
	case !(m.Noise >= 0 && m.Noise <= 1):
		return fmt.Errorf("noise is %v, want a number from 0 to 1", m.Noise)
	case !(m.ExternalDegree >= 0):
		return fmt.Errorf("the external degree is %v, want 0 or more", m.ExternalDegree)
	case m.EdgesPerStep < 0 || m.Steps < 0:
		return fmt.Errorf("got %d steps and %d edges per step, want neither below 0", m.Steps, m.EdgesPerStep)
	}
	return nil
}

// internalEdges is the number of edges in a community of n nodes: ⌈n(n−1)^α/2⌉, and at most all pairs.
func (m Model) internalEdges(nodes int) float64 {
	n := float64(nodes)
	return min(ceil(n*portable.Pow(max(n-1, 0), m.Alpha)/2), pairsOf(nodes))
}

// externalEdges is the number of edges between communities under the model's ExternalRule,
// given the nodes present and the number of free pairs to choose from.
func (m Model) externalEdges(nodes int, free float64) float64 {
	if free == 0 {
		return 0
	}
	edges := m.Beta * portable.Pow(float64(nodes-1), m.Alpha-1) * free
	switch m.External {
	case ExternalTnetwork:
		edges = m.Beta * m.internalEdges(nodes)
	case ExternalByDegree:
		edges = float64(nodes) * m.ExternalDegree / 2
	}
	return min(ceil(edges), free)
}

// ceil forgives rounding, which would otherwise make 0.07 × 100 round up to 8.
func ceil(x float64) float64 { return math.Ceil(x * (1 - 1e-14)) }

func pairsOf(nodes int) float64 { return float64(float64(nodes) * float64(nodes-1) / 2) }
