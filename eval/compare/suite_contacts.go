package compare

import (
	"context"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/contacts"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A plot is a history of communities. The nodes are cut into equal blocks, and each phase
// has a letter for each block, which names its community.
type plot []string

var (
	// Each phase begins with a merge and a split, in which the larger side keeps its letter.
	mergesAndSplits = plot{"aaabbcccccddee", "aaaaacccffddee", "ggaaacccffccee", "ggaaahhcaaccee"}
	// Four classes regroup into the same three clubs for the last third of every day.
	schoolDay = plot{"aaabbbcccddd", "aaabbbcccddd", "xyzxyzxyzxyz"}
)

// A contactSetting draws contacts from a plot, whose phases repeat until the steps run out.
// A large graph has many copies of the plot side by side.
type contactSetting struct {
	plot                             plot
	nodes, steps, phaseSteps, copies int
	swaps                            int // the pairs of nodes that trade places after each step
	degree, inside                   float64
	bursts, ties, meetings           float64
}

// flawedContacts is the setting that the benchmarks of meetings, bursts and ties share.
func flawedContacts(inside, bursts, ties, meetings float64) seededGenerator {
	return contactSetting{
		plot: mergesAndSplits, nodes: 140, steps: 40, phaseSteps: 10, copies: 1,
		degree: 3, inside: inside, bursts: bursts, ties: ties, meetings: meetings,
	}.generate
}

func (s contactSetting) generate(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error) {
	truth, err := s.truth(seed)
	if err != nil {
		return nil, nil, err
	}
	o := contacts.Defaults()
	o.Degree, o.Inside, o.Bursts, o.Ties, o.Meetings = s.degree, s.inside, s.bursts, s.ties, s.meetings
	o.Uneven, o.Seed = 0.5, work.Seed(seed, 1)
	g, err := contacts.Generate(ctx, truth, o)
	return g, truth, err
}

// truth deals the nodes to the blocks at random, so that their numbers give nothing away.
func (s contactSetting) truth(seed uint64) (*community.Communities, error) {
	random := work.Rand(seed)
	places := random.Perm(s.nodes)
	builder, labels := community.NewBuilder(graph.Numbered(s.nodes)), map[[2]int]int32{}
	for t := range s.steps {
		phase := s.plot[t/s.phaseSteps%len(s.plot)]
		var step community.Step
		for node, place := range places {
			block := place * s.copies * len(phase) / s.nodes
			copyAndLetter := [2]int{block / len(phase), int(phase[block%len(phase)])}
			if _, known := labels[copyAndLetter]; !known {
				labels[copyAndLetter] = int32(len(labels))
			}
			step.Nodes, step.Labels = append(step.Nodes, int32(node)), append(step.Labels, labels[copyAndLetter])
		}
		builder.Add(&step)
		for range s.swaps {
			u, v := random.IntN(s.nodes), random.IntN(s.nodes)
			places[u], places[v] = places[v], places[u]
		}
	}
	return builder.Communities(nil)
}
