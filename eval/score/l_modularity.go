package score

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// LModularityOptions choose the form of LModularity.
type LModularityOptions struct {
	// Expectation is "mm" (mean membership), "jm" (joint membership) or "cm" (co-membership).
	Expectation       string
	Omega, Resolution float64
	// Fill keeps a node in a community while it has neither links nor a label, if its
	// labels before and after agree. Without it, leaving idle nodes out raises the score.
	Fill bool
}

// LModularity is the longitudinal modularity of Brabant et al. (2025), which reads a
// plain graph as a link stream of total weight m that lasts D instants (Times.Instants):
//
//	Q = inside/m − γ·Σ_c E_c/(4·m²·D) − ω·switches/(2·links)
//
// With k_u the degree of u over all time, and T_uc the instants that it spends in c, E_c is
//
//	mm: (Σ_u k_u·√|T_uc|)²
//	jm: (Σ_{u ever in c} k_u)²·|∪_u T_uc|
//	cm: Σ_t (Σ_{u in c at t} k_u)²
//
// A switch is a change of label between two successive instants at which a node has
// links. The score of a graph without edges is NaN.
func LModularity(ctx context.Context, g *graph.Graph, found *community.Communities, o LModularityOptions) (float64, error) {
	expected, known := longitudinalExpectations[o.Expectation]
	if !known {
		return 0, fmt.Errorf(`expectation is %q, want "mm", "jm" or "cm"`, o.Expectation)
	}
	for _, err := range []error{
		checkFactor("omega", o.Omega), checkFactor("resolution", o.Resolution), g.Kind().Within(graph.Plain),
	} {
		if err != nil {
			return 0, err
		}
	}
	found, err := aligned(found, g.Names(), g.Len(), "the graph")
	if err != nil {
		return 0, err
	}
	s, err := tallyStream(ctx, g, found, o.Fill)
	if err != nil {
		return 0, err
	}
	if s.links == 0 {
		return math.NaN(), nil
	}
	sum := 0.0
	for _, stays := range s.stays {
		sum += expected(stays, s.degree)
	}
	nullModel := sum / (4 * s.weight * s.weight * s.duration)
	return s.inside/s.weight - o.Resolution*nullModel - o.Omega*(s.switches/(2*s.links)), nil
}

// A sojourn is a node's unbroken stay in one community: the instants from start to end-1.
type sojourn struct {
	node       int32
	start, end int64
}

// A streamTally holds what LModularity needs. Weights are shares of the heaviest one.
type streamTally struct {
	weight, inside, links, switches, duration float64

	degree []float64   // by node
	stays  [][]sojourn // by label, in order of start
}

func tallyStream(ctx context.Context, g *graph.Graph, found *community.Communities, fill bool) (*streamTally, error) {
	nodes, instants := g.Names().Len(), g.Times().Instants()
	s := &streamTally{degree: make([]float64, nodes), stays: make([][]sojourn, found.Labels().Len())}
	cursor, labels := g.Cursor(), found.Cursor()
	heaviest := 0.0
	for t := 0; t < g.Len() && ctx.Err() == nil; t++ {
		for _, e := range cursor.Edges(t) {
			heaviest = max(heaviest, e.Weight)
		}
	}
	type history struct {
		label       int32 // at the step labelledAt
		labelledAt  int
		stay        int   // the index of its latest stay among those of label
		activeLabel int32 // at the last step at which it had a link
	}
	histories := slices.Repeat([]history{{label: none, activeLabel: none}}, nodes)
	for t, now := range instants {
		step, err := partition(labels, found, t)
		if err != nil {
			return nil, err
		}
		for i, node := range step.Nodes {
			h, label := &histories[node], step.Labels[i]
			continues := h.label == label && (fill || h.labelledAt == t-1)
			if !continues {
				h.label, h.stay = label, len(s.stays[label])
				s.stays[label] = append(s.stays[label], sojourn{node: node, start: now})
			}
			h.labelledAt, s.stays[label][h.stay].end = t, now+1
		}
		for _, e := range cursor.Edges(t) {
			weight := e.Weight / heaviest
			for _, node := range [...]int32{e.U, e.V} {
				h := &histories[node]
				if h.labelledAt != t {
					h.label = none
				}
				if h.label != none && h.activeLabel != none && h.label != h.activeLabel {
					s.switches++
				}
				h.activeLabel = h.label
				s.degree[node] += weight
			}
			s.links++
			s.weight += weight
			if label := histories[e.U].label; label != none && label == histories[e.V].label {
				s.inside += weight
			}
		}
		s.duration = float64(now + 1)
		if err := work.Progress(ctx, "l_modularity", t+1, g.Len()); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// longitudinalExpectations give E_c from the stays of one community, in order of start.
var longitudinalExpectations = map[string]func(stays []sojourn, degree []float64) float64{
	"mm": meanMembership, "jm": jointMembership, "cm": coMembership,
}

// timeOfMembers returns the nodes that have stays, and the total length of each one's.
func timeOfMembers(stays []sojourn) (members []int32, length map[int32]int64) {
	length = map[int32]int64{}
	for _, s := range stays {
		if length[s.node] == 0 {
			members = append(members, s.node)
		}
		length[s.node] += s.end - s.start
	}
	return members, length
}

func meanMembership(stays []sojourn, degree []float64) float64 {
	members, length := timeOfMembers(stays)
	mass := 0.0
	for _, node := range members {
		mass += degree[node] * math.Sqrt(float64(length[node]))
	}
	return mass * mass
}

func jointMembership(stays []sojourn, degree []float64) float64 {
	members, _ := timeOfMembers(stays)
	mass := 0.0
	for _, node := range members {
		mass += degree[node]
	}
	var life, coveredUntil int64
	for _, s := range stays {
		life += max(0, s.end-max(s.start, coveredUntil))
		coveredUntil = max(coveredUntil, s.end)
	}
	return mass * mass * float64(life)
}

func coMembership(stays []sojourn, degree []float64) float64 {
	change := map[int64]float64{}
	var moments []int64
	for _, s := range stays {
		change[s.start] += degree[s.node]
		change[s.end] -= degree[s.node]
		moments = append(moments, s.start, s.end)
	}
	slices.Sort(moments)
	var sum, mass float64
	var last int64
	for _, moment := range slices.Compact(moments) {
		sum += mass * mass * float64(moment-last)
		mass += change[moment]
		last = moment
	}
	return sum
}
