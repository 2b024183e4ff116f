package verdict

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

// In a gradient, such as people along a street, any cut makes groups that predict well. What gives it
// away is that a group is not one place: two members who lean towards the same neighbouring group meet
// more than two who lean different ways. A node's leaning is the direction of its contacts with other
// groups. It is read in every second slice of time, and tested on the contacts inside groups in the others.

const (
	// minLean is the share of the possible likeness of leanings that contacts must show, beyond chance, in
	// the median group. Planted groups show under 0.03, school classes 0.06, and a lattice 0.15.
	minLean = 0.08
	// directions is the length of a leaning. Groups beyond that many share a direction, which only adds noise.
	directions = 32
)

type leaning [directions]float32

func (a *leaning) dot(b *leaning) (sum float64) {
	for i, x := range a {
		sum += float64(x * b[i])
	}
	return sum
}

// likeness sums up one group's contacts, against what they would show if partners were drawn by degree.
type likeness struct{ weight, excess, possible, variance float64 }

// Gradient reports whether the borders of groups found on the record look arbitrary. It needs three
// groups and two steps. Nodes that drift keep a leaning only for a while, so it also tries each quarter.
func (v *Verdict) Gradient(ctx context.Context, found *community.Communities) (bool, error) {
	cuts := slicesOf(v.Record, briefSlices)
	for _, parts := range [...]int{1, quarters} {
		groups, count := make([]likeness, found.Labels().Len()), len(cuts)-1
		for part := range parts {
			v.compareLeanings(found, cuts[part*count/parts:(part+1)*count/parts+1], groups)
			if err := ctx.Err(); err != nil {
				return false, err
			}
		}
		if leansWidely(groups) {
			return true, nil
		}
	}
	return false, nil
}

func leansWidely(groups []likeness) bool {
	groups = slices.DeleteFunc(groups, func(g likeness) bool { return g.weight == 0 })
	// Members whose leanings are all but equal have nothing to show.
	lean := func(g likeness) float64 { return g.excess / max(g.possible, minLean*g.weight) }
	slices.SortFunc(groups, func(a, b likeness) int { return cmp.Compare(lean(a), lean(b)) })
	var all likeness
	for _, g := range groups {
		all.weight, all.excess, all.variance = all.weight+g.weight, all.excess+g.excess, all.variance+g.variance
	}
	below := 0.0
	for _, g := range groups {
		if below += g.weight; 2*below >= all.weight {
			return lean(g) >= minLean && all.excess >= faintZ*math.Sqrt(all.variance)
		}
	}
	return false
}

// eachContact visits the edges of the steps from to to-1, with the labels of their ends.
func (v *Verdict) eachContact(
	steps *community.Cursor, labels []int32, from, to int32, visit func(u, w int32, amount float32),
) {
	r := v.Record
	for t := from; t < to; t += v.trial.table.stride {
		step := steps.Step(int(t))
		for i, node := range step.Nodes {
			labels[node] = step.Labels[i]
		}
		for i := r.StepStart[t]; i < r.StepStart[t+1]; i++ {
			visit(r.Edges[i].U, r.Edges[i].V, v.Amounts[i])
		}
	}
}

// compareLeanings adds to each group what the slices between the given cuts show.
func (v *Verdict) compareLeanings(found *community.Communities, cuts []int32, groups []likeness) {
	labels, steps := make([]int32, v.Record.Nodes()), found.Cursor()
	var leanings [2][]leaning // from the even slices, and from the odd
	for parity := range leanings {
		leanings[parity] = make([]leaning, len(labels))
	}
	for slice := range len(cuts) - 1 {
		of := leanings[slice%2]
		v.eachContact(steps, labels, cuts[slice], cuts[slice+1], func(u, w int32, amount float32) {
			if labels[u] != labels[w] {
				of[u][labels[w]%directions] += amount
				of[w][labels[u]%directions] += amount
			}
		})
	}
	for _, of := range leanings {
		for node := range of {
			normalise(&of[node])
		}
	}
	inside := insideContacts{groups: map[int32]*insideGroup{}, degree: make([]float64, len(labels))}
	steps = found.Cursor()
	for slice := range len(cuts) - 1 {
		v.eachContact(steps, labels, cuts[slice], cuts[slice+1], func(u, w int32, amount float32) {
			if labels[u] == labels[w] {
				inside.add(labels[u], u, w, amount, leanings[1-slice%2])
			}
		})
		inside.settle(groups)
	}
}

// normalise gives a leaning the length 1. One without contacts is marked by a negative entry.
func normalise(a *leaning) {
	largest := slices.Max(a[:])
	if largest == 0 {
		a[0] = -1
		return
	}
	for i := range a {
		a[i] /= largest
	}
	length := float32(math.Sqrt(a.dot(a)))
	for i := range a {
		a[i] /= length
	}
}

// insideContacts are those of one slice.
type insideContacts struct {
	groups map[int32]*insideGroup
	degree []float64
	active []int32
}

type insideGroup struct {
	sum                   leaning    // of the ends
	weight, like, selfish float64    // selfish is the sum of the squares of the degrees
	moments               [3]float64 // of the likeness, weighted by the square of the amount
}

func (c *insideContacts) add(label, u, w int32, amount float32, leanings []leaning) {
	a, b := &leanings[u], &leanings[w]
	if a[0] < 0 || b[0] < 0 {
		return
	}
	g := c.groups[label]
	if g == nil {
		g = new(insideGroup)
		c.groups[label] = g
	}
	for i := range g.sum {
		g.sum[i] += amount * (a[i] + b[i])
	}
	weight, like := float64(amount), a.dot(b)
	for _, node := range [...]int32{u, w} {
		if c.degree[node] == 0 {
			c.active = append(c.active, node)
		}
		g.selfish += weight * (2*c.degree[node] + weight)
		c.degree[node] += weight
	}
	g.weight, g.like = g.weight+weight, g.like+weight*like
	for power, term := 0, weight*weight; power < len(g.moments); power, term = power+1, term*like {
		g.moments[power] += term
	}
}

func (c *insideContacts) settle(groups []likeness) {
	for label, g := range c.groups {
		chance := (g.sum.dot(&g.sum) - g.selfish) / (4*g.weight*g.weight - g.selfish)
		total := &groups[label]
		total.weight += g.weight
		total.excess += g.like - g.weight*chance
		total.possible += g.weight * (1 - chance)
		total.variance += g.moments[2] - 2*chance*g.moments[1] + chance*chance*g.moments[0]
	}
	for _, node := range c.active {
		c.degree[node] = 0
	}
	clear(c.groups)
	c.active = c.active[:0]
}
