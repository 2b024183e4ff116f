package dynamic

import (
	"context"
	"encoding/binary"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// LabelSmoothing applies a static method (Louvain, if nil) to each step, links any
// two of the resulting communities whose Jaccard similarity exceeds the threshold,
// however far apart in time, and labels them by Louvain on that survival graph
// (Cazabet et al. 2020, after Falkowski and Spiliopoulou 2007). Communities of one
// step that get the same label unite. Identical communities are folded into one
// node, so time follows the pairs of distinct ones that overlap.
func LabelSmoothing(ctx context.Context, g *graph.Graph, static Static, o Options) (*community.Communities, error) {
	survivors := catalogue{index: map[string]int32{}}
	steps := community.NewBuilder(g.Names())
	record := func(step *community.Step) { steps.Add(survivors.add(step)) }
	if err := eachStep(ctx, g, static, o, "label_smoothing", record); err != nil {
		return nil, err
	}
	edges, err := survivors.link(ctx, g.Names().Len(), o.Threshold)
	if err != nil {
		return nil, err
	}
	var network kernel.Network
	network.Link(len(survivors.members), edges, 1)
	for c, copies := range survivors.copies {
		network.Degree[c] += copies * (copies - 1) // the links among its copies
	}
	network.SetResolution(1)
	var solver kernel.Solver
	solver.Seed(o.Seed)
	labels, err := solver.Louvain(ctx, &network, nil)
	if err != nil {
		return nil, err
	}
	return relabelled(ctx, g, steps, labels)
}

// relabelled returns the steps of a builder with each label replaced.
func relabelled(
	ctx context.Context, g *graph.Graph, steps *community.Builder, labels []int32,
) (*community.Communities, error) {
	old, err := steps.Communities(nil)
	if err != nil {
		return nil, err
	}
	result, cursor := community.NewBuilder(old.Names()), old.Cursor()
	var step community.Step
	for t := 0; t < old.Len() && ctx.Err() == nil; t++ {
		step.Set(cursor.Step(t))
		for i, label := range step.Labels {
			step.Labels[i] = labels[label]
		}
		result.Add(&step)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return communitiesOn(g, result)
}

// A catalogue lists the distinct node sets seen, and how often each was.
type catalogue struct {
	index   map[string]int32
	members [][]int32
	copies  []float64
	key     []byte
	entry   []int32
}

// add returns the step with each community labelled by its entry.
func (c *catalogue) add(step *community.Step) *community.Step {
	for _, group := range step.Groups() {
		c.key = c.key[:0]
		for _, node := range group.Nodes {
			c.key = binary.LittleEndian.AppendUint32(c.key, uint32(node))
		}
		entry, known := c.index[string(c.key)]
		if !known {
			entry = int32(len(c.members))
			c.index[string(c.key)] = entry
			c.members = append(c.members, append([]int32(nil), group.Nodes...))
			c.copies = append(c.copies, 0)
		}
		c.copies[entry]++
		if int(group.Label) >= len(c.entry) {
			c.entry = append(c.entry, make([]int32, group.Label+1)...)
		}
		c.entry[group.Label] = entry
	}
	labels := make([]int32, len(step.Labels))
	for i, label := range step.Labels {
		labels[i] = c.entry[label]
	}
	return &community.Step{Nodes: step.Nodes, Labels: labels}
}

// link returns the folded survival graph, finding overlaps through a node index.
func (c *catalogue) link(ctx context.Context, nodes int, threshold float64) ([]graph.Edge, error) {
	var edges []graph.Edge
	holders := make([][]int32, nodes)
	shared, touched := make([]int32, len(c.members)), make([]int32, len(c.members))
	for a, members := range c.members {
		count := 0
		for _, node := range members {
			for _, b := range holders[node] {
				touched[count] = b
				count += int(uint32(shared[b]-1) >> 31) // 1 if b is new, without a branch
				shared[b]++
			}
			holders[node] = append(holders[node], int32(a))
		}
		for _, b := range touched[:count] {
			similarity := float64(shared[b]) / float64(len(members)+len(c.members[b])-int(shared[b]))
			if shared[b] = 0; similarity > threshold {
				edges = append(edges, graph.Edge{U: int32(a), V: b, Weight: similarity * c.copies[a] * c.copies[b]})
			}
		}
		if err := work.Edges.Check(ctx, float64(len(edges))); err != nil {
			return nil, err
		}
		if err := work.Progress(ctx, "survival graph", a+1, len(c.members)); err != nil {
			return nil, err
		}
	}
	return edges, nil
}
