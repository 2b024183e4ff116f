package describe

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// NodesOptions are the choices of Nodes.
type NodesOptions struct {
	System     string // an attribute whose values group the nodes, for Recruitment and Integration
	AcrossGaps bool   // compares each appearance of a node with the one before, however long ago
}

// A Node holds the measures of one node, over the steps at which it has a community.
type Node struct {
	Node        int32 // numbered as in the communities' Names
	Community   int32 // the label that it has most often; of equals, the one that it had first
	Steps       int
	Communities int // its distinct labels
	Transitions int // pairs of successive steps at both of which it has a community
	Changes     int // transitions at which its labels change

	Flexibility      float64 // Changes over Transitions (Bassett et al., 2011)
	Promiscuity      float64 // the share of the other communities that it visits (Papadopoulos et al., 2016)
	Cohesion         float64 // the part of Flexibility made together with another node (Telesford et al., 2017)
	Disjointedness   float64 // the part of Flexibility made alone
	CohesionStrength int     // its companions, summed over its changes
	Confidence       float64 // the mean probability of its likeliest label

	// These need a graph. Participation and Z are those of Guimerà and Amaral (2005).
	Degree, Participation, Z float64 // means over its steps
	Bridging                 float64 // participation summed over its steps, so that it grows with the evidence
	OutsideEdges             int     // edges to members of other communities, summed over its steps

	// These need a system. They are the shares of the nodes of its own system, and of
	// the other systems, that are in its community (Mattar et al., 2015).
	Recruitment, Integration float64
}

// Nodes measures, in order, each node that ever has a community. The graph may be nil;
// its edges count without direction or sign. The time is linear in memberships and edges.
func Nodes(ctx context.Context, found *community.Communities, g *graph.Graph, o NodesOptions) ([]Node, error) {
	reader, err := newLinkReader(found, g)
	if err != nil {
		return nil, err
	}
	tenures, err := tenuresByNode(ctx, found)
	if err != nil {
		return nil, err
	}
	tally := nodeTally{
		sums: make([]nodeSums, found.Names().Len()), spreads: make([]weightSpread, found.Labels().Len()),
		acrossGaps: o.AcrossGaps,
	}
	if o.System != "" {
		attributes := nodeAttributes(found, g)
		if !attributes.Has(o.System) {
			return nil, fmt.Errorf("the nodes have no attribute %q; they have %q", o.System, attributes.Columns())
		}
		tally.systems = newAttributeColumn(attributes, o.System, found.Names(), tenures)
	}
	cursor := found.Cursor()
	for t := range found.Len() {
		if err := work.Progress(ctx, "describing nodes", t, found.Len()); err != nil {
			return nil, err
		}
		step := cursor.Step(t)
		tally.addMoves(t, step, found.Confidence(t))
		if reader != nil {
			reader.read(t, step)
			tally.addLinks(step, reader)
		}
		if tally.systems != nil {
			tally.addSystems(step)
		}
	}
	return tally.results(tenures), nil
}

// nodeSums is what has been seen of one node so far.
type nodeSums struct {
	labels                                 []int32 // at lastStep
	lastStep, steps, transitions           int
	changes, cohesive, companions, outside int
	confidence, degree, participation, z   runningMean
	recruitment, integration               runningMean
}

type nodeTally struct {
	sums       []nodeSums     // by node
	spreads    []weightSpread // by label, for the step at hand
	systems    *attributeColumn
	acrossGaps bool
}

// addMoves counts the changes of label that end at step t, and who makes them together.
func (n *nodeTally) addMoves(t int, step *community.Step, confidence []float32) {
	type mover struct{ node, move int32 }
	var (
		movers     []mover
		partySizes []int // by move
		key        []byte
	)
	moves := map[string]int32{}
	for node, run := range memberRuns(step) {
		sums, labels := &n.sums[node], step.Labels[run.from:run.to]
		if confidence != nil {
			sums.confidence.add(float64(slices.Max(confidence[run.from:run.to])))
		}
		isTransition := sums.steps > 0 && (n.acrossGaps || sums.lastStep == t-1)
		sums.steps++
		sums.lastStep = t
		if isTransition {
			sums.transitions++
		}
		if slices.Equal(sums.labels, labels) {
			continue
		}
		if isTransition {
			key = appendMoveKey(key[:0], sums.labels, labels)
			move, known := moves[string(key)]
			if !known {
				move = int32(len(partySizes))
				moves[string(key)], partySizes = move, append(partySizes, 0)
			}
			partySizes[move]++
			movers = append(movers, mover{node, move})
		}
		sums.labels = append(sums.labels[:0], labels...)
	}
	for _, m := range movers {
		sums, companions := &n.sums[m.node], partySizes[m.move]-1
		sums.changes++
		sums.companions += companions
		if companions > 0 {
			sums.cohesive++
		}
	}
}

// appendMoveKey encodes the labels that a node leaves, as negative numbers, and those that it joins.
func appendMoveKey(key []byte, before, after []int32) []byte {
	for _, label := range before {
		if _, kept := slices.BinarySearch(after, label); !kept {
			key = binary.AppendVarint(key, -1-int64(label))
		}
	}
	for _, label := range after {
		if _, kept := slices.BinarySearch(before, label); !kept {
			key = binary.AppendVarint(key, int64(label))
		}
	}
	return key
}

// A weightSpread is the mean and variance of the members' weights into their community,
// by Welford's recurrence.
type weightSpread struct{ count, mean, squares float64 }

func (s *weightSpread) add(weight float64) {
	s.count++
	deviation := weight - s.mean
	s.mean += deviation / s.count
	s.squares += deviation * (weight - s.mean)
}

func (s *weightSpread) z(weight float64) float64 {
	// Equal sums that were added in different orders differ by less than this share.
	const roundingError = 1e-12
	deviation := math.Sqrt(s.squares / s.count)
	if deviation <= roundingError*s.mean {
		return 0
	}
	return (weight - s.mean) / deviation
}

func (n *nodeTally) addLinks(step *community.Step, reader *linkReader) {
	for i, label := range step.Labels {
		n.spreads[label].add(reader.inside[i])
	}
	for node, run := range memberRuns(step) {
		var z runningMean
		for i := run.from; i < run.to; i++ {
			z.add(n.spreads[step.Labels[i]].z(reader.inside[i]))
		}
		sums, links := &n.sums[node], reader.links[node]
		sums.z.add(z.value())
		sums.degree.add(float64(links.degree))
		sums.participation.add(links.participation)
		sums.outside += links.outside
	}
	for _, label := range step.Labels {
		n.spreads[label] = weightSpread{}
	}
}

// addSystems needs only counts by system and label, never the matrix of pairs of nodes.
func (n *nodeTally) addSystems(step *community.Step) {
	present := 0.0
	inSystem, inLabel, inBoth := map[int32]float64{}, map[int32]float64{}, map[[2]int32]float64{}
	for node, run := range memberRuns(step) {
		system := n.systems.codes[node]
		if system == noValue {
			continue
		}
		present++
		inSystem[system]++
		for _, label := range step.Labels[run.from:run.to] {
			inLabel[label]++
			inBoth[[2]int32{system, label}]++
		}
	}
	for node, run := range memberRuns(step) {
		system, sums := n.systems.codes[node], &n.sums[node]
		if system == noValue {
			continue
		}
		labels := step.Labels[run.from:run.to]
		for _, label := range labels {
			fellows := inBoth[[2]int32{system, label}]
			sums.recruitment.sum += (fellows - 1) / float64(len(labels))
			sums.integration.sum += (inLabel[label] - fellows) / float64(len(labels))
		}
		sums.recruitment.weight += inSystem[system] - 1
		sums.integration.weight += present - inSystem[system]
	}
}

func (n *nodeTally) results(tenures [][]tenure) []Node {
	usedLabels := countUsedLabels(tenures, len(n.spreads))
	share := func(part, whole int) float64 { return runningMean{float64(part), float64(whole)}.value() }
	nodes := make([]Node, 0, len(tenures))
	for node, held := range tenures {
		if len(held) == 0 {
			continue
		}
		sums := &n.sums[node]
		longest := slices.MaxFunc(held, func(a, b tenure) int { return int(a.steps - b.steps) })
		nodes = append(nodes, Node{
			Node: int32(node), Community: longest.label, Communities: len(held),
			Steps: sums.steps, Transitions: sums.transitions, Changes: sums.changes,
			Flexibility:      share(sums.changes, sums.transitions),
			Promiscuity:      share(len(held)-1, usedLabels-1),
			Cohesion:         share(sums.cohesive, sums.transitions),
			Disjointedness:   share(sums.changes-sums.cohesive, sums.transitions),
			CohesionStrength: sums.companions, Confidence: sums.confidence.value(),
			Degree: sums.degree.value(), Participation: sums.participation.value(), Z: sums.z.value(),
			Bridging: sums.participation.sum, OutsideEdges: sums.outside,
			Recruitment: sums.recruitment.value(), Integration: sums.integration.value(),
		})
	}
	return nodes
}

func countUsedLabels(tenures [][]tenure, labels int) (count int) {
	used := make([]bool, labels)
	for _, held := range tenures {
		for _, one := range held {
			if !used[one.label] {
				used[one.label] = true
				count++
			}
		}
	}
	return count
}
