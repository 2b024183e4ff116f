package persist

import (
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

const (
	// shiftPenalty is the log-likelihood that a node must gain, for each step, to have its label
	// change moved away from the boundary between two epochs. It keeps noise from scattering one
	// change over many steps.
	shiftPenalty = 2.0
	// maxCommunityDensity bounds what one missing edge can count against membership of a clique.
	maxCommunityDensity = 0.95
)

// A change is a node whose label differs between two successive epochs.
type change struct {
	row  int32 // in the later epoch
	step int   // the first with the new label
}

// An unpooler turns the epochs back into steps.
type unpooler struct {
	cursor         *graph.Cursor
	earlier, later epochFit // the two epochs at the boundary in hand
	changes        []change // at that boundary
	changeOf       []int32  // by node: its index in changes, plus one; all zero between boundaries

	// The step in hand.
	edges []graph.Edge
	links []linkWeights // by change
}

// linkWeights holds a node's weight, at one step, to its old community and to its new one.
type linkWeights struct{ toOld, toNew float64 }

// unpool labels the nodes present at each step. Between the middles of two epochs
// a node changes label at their boundary, unless its edges clearly show another step.
func unpool(ctx context.Context, g *graph.Graph, epochs []*epoch) (*community.Communities, error) {
	nodes := g.Names().Len()
	u := &unpooler{cursor: g.Cursor(), changeOf: make([]int32, nodes)}
	u.earlier.communityOf = make([]int32, nodes)
	u.later.communityOf = make([]int32, nodes)
	builder := community.NewBuilder(g.Names())
	present := g.Cursor()
	labelOf := make([]int32, nodes) // by node: its label at step t
	var step community.Step
	t := 0
	// Each turn writes the steps from the middle of the epoch before to the middle of e.
	for k, e := range epochs {
		u.changes = u.changes[:0]
		for row, node := range e.nodes {
			label := e.label[e.community[row]]
			if e.previousRow[row] == absent {
				labelOf[node] = label
			} else if labelOf[node] != label {
				u.changes = append(u.changes, change{row: int32(row), step: e.first})
			}
		}
		end := e.first + (e.steps+1)/2
		// Only a sparse epoch makes a span longer than maxEpochSteps, and its single steps say too little.
		span := end - t
		if len(u.changes) > 0 && span > 1 && span <= maxEpochSteps {
			u.findChangePoints(epochs[k-1], e, t, end)
		}
		if k == len(epochs)-1 {
			end = g.Len()
		}
		slices.SortFunc(u.changes, func(a, b change) int { return a.step - b.step })
		pending := u.changes
		for ; t < end; t++ {
			for len(pending) > 0 && pending[0].step == t {
				row := pending[0].row
				labelOf[e.nodes[row]] = e.label[e.community[row]]
				pending = pending[1:]
			}
			step.Nodes, step.Labels = present.Nodes(t), step.Labels[:0]
			for _, node := range step.Nodes {
				step.Labels = append(step.Labels, labelOf[node])
			}
			builder.Add(&step)
			if err := progress(ctx, "time", t+1, g.Len()); err != nil {
				return nil, err
			}
		}
	}
	return builder.Communities(nil)
}

// findChangePoints moves each change to its likeliest step, from start to before end.
//
// It sums, step by step, the log-likelihood of the node's edges in its new community less that in
// its old one. The sum falls while the old community fits better and rises afterwards, so the
// change comes just after its lowest point.
func (u *unpooler) findChangePoints(previous, e *epoch, start, end int) {
	u.earlier.load(previous)
	u.later.load(e)
	type cumulativeSum struct {
		inOld, inNew stepLikelihood
		sum, lowest  float64
	}
	sums := make([]cumulativeSum, len(u.changes))
	for i, c := range u.changes {
		u.changeOf[e.nodes[c.row]] = int32(i) + 1
		u.changes[i].step = start
		sums[i].inOld = u.earlier.stepLikelihood(e.previousRow[c.row])
		sums[i].inNew = u.later.stepLikelihood(c.row)
	}
	for t := start; t < end-1; t++ {
		u.weighLinks(t)
		// The penalty slopes down to the boundary and up after it, which draws the lowest point there.
		penalty := shiftPenalty
		if t < e.first {
			penalty = -shiftPenalty
		}
		for i, link := range u.links {
			s := &sums[i]
			newLikelihood := s.inNew.perWeight*link.toNew - s.inNew.fixedLoss
			logRatio := newLikelihood - s.inOld.perWeight*link.toOld + s.inOld.fixedLoss
			s.sum += logRatio + penalty
			if s.sum < s.lowest {
				s.lowest = s.sum
				u.changes[i].step = t + 1
			}
		}
	}
	for _, c := range u.changes {
		u.changeOf[e.nodes[c.row]] = 0
	}
}

// weighLinks sets links from the edges of step t.
func (u *unpooler) weighLinks(t int) {
	u.links = kernel.Zeroed(u.links, len(u.changes))
	u.edges = compressWeights(u.edges, u.cursor.Edges(t))
	for _, edge := range u.edges {
		if u.changeOf[edge.U]|u.changeOf[edge.V] != 0 { // Either end changes label.
			u.addLink(edge.U, edge.V, edge.Weight)
			u.addLink(edge.V, edge.U, edge.Weight)
		}
	}
}

func (u *unpooler) addLink(node, neighbor int32, weight float64) {
	if u.changeOf[node] == 0 {
		return
	}
	link := &u.links[u.changeOf[node]-1]
	link.toOld += weight * delta(u.earlier.communityOf[node], u.earlier.communityOf[neighbor])
	link.toNew += weight * delta(u.later.communityOf[node], u.later.communityOf[neighbor])
}

// An epochFit is the fit of an epoch's final partition, against which single steps are scored.
type epochFit struct {
	fit
	communityOf []int32 // by node: its community plus one, or 0 if the epoch lacks it
}

func (f *epochFit) load(e *epoch) {
	if f.epoch != nil {
		for _, node := range f.epoch.nodes {
			f.communityOf[node] = 0
		}
	}
	f.set(e, e.community)
	for row, node := range e.nodes {
		f.communityOf[node] = e.community[row] + 1
	}
}

// A stepLikelihood gives the log-likelihood that a node's edges at one step gain, over the
// background, by its being in a community: perWeight·w − fixedLoss, for a weight w to the other members.
type stepLikelihood struct{ perWeight, fixedLoss float64 }

// stepLikelihood returns that of a row in its own community. If the community has density q and the
// background p, each unit of possible weight loses ln((1 − p)/(1 − q)). Each unit of actual weight
// wins that back, and ln(q/p) besides.
func (f *epochFit) stepLikelihood(row int32) stepLikelihood {
	e, b := f.epoch, f.blocks[f.community[row]]
	// One more pair at the background density keeps the estimate defined for a single node.
	density := min((b.weight+f.density)/(b.possibleWeight()+1), maxCommunityDensity)
	if density <= f.density {
		return stepLikelihood{}
	}
	lossPerPair := f.logUnlinked - math.Log1p(-density)
	gainPerEdge := math.Log(density) - f.logLinked + lossPerPair
	activity := e.activity[row]
	return stepLikelihood{
		perWeight: gainPerEdge * e.scale * float64(e.steps), // This puts one step on the scale of the epoch.
		fixedLoss: lossPerPair * activity * (b.activity - activity),
	}
}
