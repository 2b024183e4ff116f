package frontier

import (
	"context"

	"github.com/theseus-bench/theseus/algorithms/internal/live"
)

const (
	// tolerance is the gain, as a share of the volume that moves, that a move must exceed.
	// It is above the error of the running sums, so that ties cannot make nodes oscillate.
	tolerance = 1e-8
	// minSlack is the share of its degree that must change before a node is visited again.
	// It spreads the cost of a visit to a hub over many changes.
	minSlack = 1.0 / 64
	// pollInterval is the number of visits between two looks at the context.
	pollInterval = 1 << 12
)

// penalty returns what modularity charges, in weight, for each product of two degrees
// in one community.
func (d *Detector) penalty() float64 { return d.resolution / (2 * d.partition.TotalWeight()) }

// disturb uses up some of a node's slack.
func (d *Detector) disturb(v int32, weight float64) {
	d.nodes[v].slack -= weight
	if d.nodes[v].slack <= 0 {
		d.wake(v)
	}
}

func (d *Detector) wake(v int32) {
	if !d.nodes[v].queued {
		d.nodes[v].queued = true
		d.queue = append(d.queue, v)
	}
}

// moveNodes visits the queue, which grows as nodes move, until it is empty.
func (d *Detector) moveNodes(ctx context.Context) error {
	for i := 0; i < len(d.queue); i++ { //nolint:intrange // The list grows during the loop.
		if i%pollInterval == pollInterval-1 && ctx.Err() != nil {
			return ctx.Err()
		}
		d.visit(d.queue[i])
	}
	d.queue = d.queue[:0]
	return nil
}

// visit moves a node to the community that gains most from it. The node's slack becomes
// the lead of that community over the next best.
func (d *Detector) visit(v int32) {
	p := &d.partition
	d.nodes[v].queued = false
	if p.NumNeighbors(v) == 0 {
		d.place(v, live.None)
		return
	}
	own, degree := p.Label(v), p.Degree(v)
	d.tally.add(p, v)
	best, lead := d.tally.choose(p, own, degree, d.penalty())
	d.nodes[v].slack = max(lead, minSlack*degree)
	if best == own || best == alone && p.Size(own) == 1 {
		return
	}
	if best == alone {
		best = d.newCommunity()
	}
	d.noteChange(own, degree, degree)
	d.noteChange(best, degree, degree)
	d.place(v, best)
	d.disturbNeighbors(v)
}

// disturbNeighbors tells the nodes outside the community that v has just joined. Its edge
// may count twice for them, as a loss to their own community and a gain to another.
func (d *Detector) disturbNeighbors(v int32) {
	labels := d.partition.Labels()
	neighbors, weights := d.partition.Row(v)
	for i, u := range neighbors {
		if labels[u] != labels[v] {
			d.disturb(u, 2*live.WeightAt(weights, i))
		}
	}
}

// A tally sums the weight from some nodes to each community around them.
type tally struct {
	weight  []float64 // by community; all zero between uses
	touched []int32
}

func (t *tally) reserve(p *live.Partition) {
	if len(t.weight) < p.Bound() {
		t.weight = append(t.weight, make([]float64, p.Bound()-len(t.weight))...)
	}
}

func (t *tally) count(c int32, weight float64) {
	if t.weight[c] == 0 {
		t.touched = append(t.touched, c)
	}
	t.weight[c] += weight
}

// add counts the edges of a node.
func (t *tally) add(p *live.Partition, v int32) {
	t.reserve(p)
	labels := p.Labels()
	neighbors, weights := p.Row(v)
	for i, u := range neighbors {
		t.count(labels[u], live.WeightAt(weights, i))
	}
}

// alone stands for a community that is still empty.
const alone int32 = -2

// choose returns the best community for the tallied nodes, which have the given volume and
// are now in own, and its lead over the next best. It clears the tally.
func (t *tally) choose(p *live.Partition, own int32, volume, penalty float64) (best int32, lead float64) {
	cost := penalty * volume
	best = own
	bestGain := t.weight[own] - cost*max(p.Volume(own)-volume, 0) + tolerance*volume
	secondGain := 0.0
	if bestGain < 0 {
		best, bestGain = alone, 0
	}
	for _, c := range t.touched {
		gain := t.weight[c] - cost*p.Volume(c)
		t.weight[c] = 0
		switch {
		case c == own:
		case gain > bestGain:
			best, bestGain, secondGain = c, gain, bestGain
		case gain > secondGain:
			secondGain = gain
		}
	}
	t.touched = t.touched[:0]
	return best, bestGain - secondGain
}
