package score

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// An ONMIVariant is a way to normalise overlapping mutual information.
type ONMIVariant string

// The variants of overlapping NMI.
const (
	// ONMILFK is that of Lancichinetti, Fortunato and Kertész (2009), in which
	// each community counts equally.
	ONMILFK ONMIVariant = "lfk"
	// ONMIMax is that of McDaid, Greene and Hurley (2011), which divides by the
	// larger entropy and is harder on missing or surplus communities.
	ONMIMax ONMIVariant = "max"
)

// ONMI returns the overlapping NMI at each step, weighted by the nodes scored.
// Unlike the scores for partitions, it scores every node that either side puts
// in a community, except those that the truth marks unknown; a node that one
// side lacks is in none of that side's communities. A step without true
// communities is not scored.
//
// The value is that of comparing all pairs of communities, but the time is
// near-linear in the memberships.
func ONMI(ctx context.Context, truth, found *community.Communities, variant ONMIVariant) (Series, error) {
	truth, found, err := alignedCovers(truth, found, variant)
	if err != nil {
		return Series{}, err
	}
	var series Series
	var known community.Step
	var x, y cover
	trueSteps, foundSteps := truth.Cursor(), found.Cursor()
	for t := range truth.Len() {
		if trueSteps.Same(t) && foundSteps.Same(t) && t > 0 {
			series.repeat()
			continue
		}
		planted := trueSteps.Step(t)
		copyWithout(&known, foundSteps.Step(t), planted.Unknown)
		x.load(planted)
		y.load(&known)
		value, nodes, err := compareCovers(ctx, &x, &y, variant)
		if err = cmp.Or(err, work.Progress(ctx, "overlapping NMI", t+1, truth.Len())); err != nil {
			return Series{}, err
		}
		series.add(value, float64(nodes*min(len(planted.Nodes), 1)))
	}
	return series, nil
}

// alignedCovers checks the arguments of an overlapping NMI, and numbers the nodes of both sides alike.
func alignedCovers(truth, found *community.Communities, variant ONMIVariant) (x, y *community.Communities, err error) {
	if variant != ONMILFK && variant != ONMIMax {
		return nil, nil, fmt.Errorf("variant is %q, want %q or %q", variant, ONMILFK, ONMIMax)
	}
	if err := checkSharedNode(found, truth.Names(), "the truth"); err != nil {
		return nil, nil, err
	}
	names := truth.Names().Union(found.Names())
	y, err = aligned(found, names, truth.Len(), "the truth")
	return truth.On(names), y, err
}

// OverlapSmoothness is SM-P as tnetwork computes it: the LFK overlapping NMI of
// each step and the next, weighted by the mean of their membership counts.
func OverlapSmoothness(ctx context.Context, found *community.Communities) (Series, error) {
	var series Series
	previous, current := new(cover), new(cover)
	cursor := found.Cursor()
	for t := range found.Len() {
		if cursor.Same(t) && t > 0 {
			series.add(1, float64(len(current.nodes)))
			continue
		}
		previous, current = current, previous
		if current.load(cursor.Step(t)); t == 0 {
			continue
		}
		value, _, err := compareCovers(ctx, previous, current, ONMILFK)
		if err = cmp.Or(err, work.Progress(ctx, "smoothness", t+1, found.Len())); err != nil {
			return Series{}, err
		}
		series.add(value, float64(len(previous.nodes)+len(current.nodes))/2)
	}
	return series, nil
}

func copyWithout(to, from *community.Step, ascending []int32) {
	to.Nodes, to.Labels = to.Nodes[:0], to.Labels[:0]
	for i, node := range from.Nodes {
		for len(ascending) > 0 && ascending[0] < node {
			ascending = ascending[1:]
		}
		if len(ascending) == 0 || ascending[0] != node {
			to.Nodes, to.Labels = append(to.Nodes, node), append(to.Labels, from.Labels[i])
		}
	}
}

// A cover is one side of a comparison. It reuses its memory from step to step.
type cover struct {
	nodes, setOf []int32 // by membership, in order of node
	sets         []coverSet
	slot         []int32 // by label: index in sets, plus one; all zero between uses
}

type coverSet struct {
	label     int32
	size      int
	entropy   float64 // H(x)
	remaining float64 // H(x|Y): the least that a community of the other side leaves
	twinned   bool    // the other side has the same community
}

func (c *cover) load(step *community.Step) {
	c.nodes, c.setOf, c.sets = append(c.nodes[:0], step.Nodes...), c.setOf[:0], c.sets[:0]
	for _, label := range step.Labels {
		if int(label) >= len(c.slot) {
			c.slot = append(c.slot, make([]int32, int(label)+1)...)
		}
		if c.slot[label] == 0 {
			c.sets = append(c.sets, coverSet{label: label})
			c.slot[label] = int32(len(c.sets))
		}
		c.setOf = append(c.setOf, c.slot[label]-1)
		c.sets[c.slot[label]-1].size++
	}
	for _, set := range c.sets {
		c.slot[set.label] = 0
	}
}

// A nodeRun is the memberships of one node in a cover.
type nodeRun struct{ from, to int32 }

// joinCovers lists, for each community of x in turn, the run in y of each of its
// nodes. It also counts the nodes of either cover.
func joinCovers(x, y *cover) (runs []nodeRun, universe int) {
	next, total := make([]int32, len(x.sets)), int32(0)
	for i, set := range x.sets {
		next[i], total = total, total+int32(set.size)
	}
	runs = make([]nodeRun, total)
	for i, j := 0, 0; i < len(x.nodes) || j < len(y.nodes); universe++ {
		node := int32(math.MaxInt32)
		if i < len(x.nodes) {
			node = x.nodes[i]
		}
		from := j
		if j < len(y.nodes) {
			node = min(node, y.nodes[j])
		}
		for j < len(y.nodes) && y.nodes[j] == node {
			j++
		}
		for ; i < len(x.nodes) && x.nodes[i] == node; i++ {
			runs[next[x.setOf[i]]] = nodeRun{int32(from), int32(j)}
			next[x.setOf[i]]++
		}
	}
	return runs, universe
}

// compareCovers returns the overlapping NMI and the number of nodes scored.
func compareCovers(ctx context.Context, x, y *cover, variant ONMIVariant) (float64, int, error) {
	runs, universe := joinCovers(x, y)
	if len(x.sets) == 0 || len(y.sets) == 0 {
		return 0, universe, nil
	}
	h := entropyTerms{universe, make([]float64, universe+1)}
	h.start(x.sets)
	h.start(y.sets)
	largestFirst := make([]int32, len(y.sets))
	for j := range largestFirst {
		largestFirst[j] = int32(j)
	}
	slices.SortFunc(largestFirst, func(i, j int32) int { return cmp.Compare(y.sets[j].size, y.sets[i].size) })
	shared := make([]int32, len(y.sets))
	var met []int32
	for i := range x.sets {
		if i%64 == 0 && ctx.Err() != nil {
			return 0, 0, ctx.Err()
		}
		set := &x.sets[i]
		for _, run := range runs[:set.size] {
			for _, j := range y.setOf[run.from:run.to] {
				if shared[j]++; shared[j] == 1 {
					met = append(met, j)
				}
			}
		}
		// A disjoint pair with a share s of the nodes counts only if
		// h(1−s) > h(b) + h(c) ≥ h(s), which needs s > ½: few pairs are so large.
		for _, j := range largestFirst {
			if 2*(set.size+y.sets[j].size) < universe {
				break
			}
			if shared[j] == 0 {
				met = append(met, j)
			}
		}
		for _, j := range met {
			h.explain(set, &y.sets[j], int(shared[j]))
			shared[j] = 0
		}
		runs, met = runs[set.size:], met[:0]
	}
	return normaliseCovers(x.sets, y.sets, variant), universe, nil
}

// entropyTerms gives h(k/N) = −(k/N)·log₂(k/N) for k from 0 to N.
type entropyTerms struct {
	universe int       // N
	known    []float64 // the terms computed so far, by k; nil where N may be too large for a table
}

func (h entropyTerms) of(k int) float64 {
	if k == 0 {
		return 0
	}
	if k < len(h.known) && h.known[k] != 0 {
		return h.known[k]
	}
	p := float64(k) / float64(h.universe)
	term := -p * math.Log2(p)
	if k < len(h.known) {
		h.known[k] = term
	}
	return term
}

func (h entropyTerms) start(sets []coverSet) {
	for i := range sets {
		set := &sets[i]
		set.entropy = h.of(set.size) + h.of(h.universe-set.size)
		set.remaining, set.twinned = set.entropy, false
	}
}

// explain lowers the remaining entropy of each community to what the other
// leaves, unless one is more like the other's complement.
func (h entropyTerms) explain(x, y *coverSet, shared int) {
	if shared == x.size && shared == y.size {
		x.twinned, y.twinned = true, true
	}
	agree := h.of(h.universe-x.size-y.size+shared) + h.of(shared)
	if differ := h.of(x.size-shared) + h.of(y.size-shared); agree > differ {
		x.remaining = min(x.remaining, agree+differ-y.entropy)
		y.remaining = min(y.remaining, agree+differ-x.entropy)
	}
}

func normaliseCovers(x, y []coverSet, variant ONMIVariant) float64 {
	var explained, mutual, largest float64
	identical := true
	for _, sets := range [][]coverSet{x, y} {
		var shares, entropy float64
		for _, set := range sets {
			if set.entropy > 0 {
				shares += 1 - set.remaining/set.entropy
			}
			entropy += set.entropy
			mutual += (set.entropy - set.remaining) / 2
			identical = identical && set.twinned
		}
		explained += shares / float64(len(sets)) / 2
		largest = max(largest, entropy)
	}
	switch {
	case identical:
		return 1
	case variant == ONMIMax:
		return mutual / largest
	}
	return explained
}
