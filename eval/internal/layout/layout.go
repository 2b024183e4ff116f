// Package layout places the nodes of a graph so that dense groups stand apart, in
// time linear in the edges. It never sees labels, so a picture favours no result.
package layout

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A Point is a place in the unit square.
type Point struct{ X, Y float64 }

// A Layout holds a point for each node. Discs of the given Radius around them
// seldom touch.
type Layout struct {
	Points []Point
	Radius float64
}

// Place lays out the given nodes for all the given steps at once, so that they
// keep their places through time. index has each node of the graph's Names in
// [0, n), or -1 to leave it out.
func Place(ctx context.Context, g *graph.Graph, steps []int, index []int32, n int) (Layout, error) {
	lists, cursor := make([][]link, n), g.Cursor()
	for _, t := range steps {
		if err := ctx.Err(); err != nil {
			return Layout{}, err
		}
		for _, e := range cursor.Edges(t) {
			// A negative edge is no reason for two nodes to be close.
			if u, v := index[e.U], index[e.V]; u >= 0 && v >= 0 && e.Weight > 0 {
				// The root keeps a few heavy contacts from drowning the rest.
				weight := math.Sqrt(e.Weight)
				lists[u], lists[v] = add(lists[u], u, link{v, weight}), add(lists[v], v, link{u, weight})
			}
		}
	}
	for u := range lists {
		lists[u] = strongest(lists[u], int32(u), mostLinks)
	}
	points, err := embed(ctx, favourTriangles(lists))
	if err != nil {
		return Layout{}, err
	}
	return spread(ctx, points)
}

const mostLinks = 40 // of a node

type link struct {
	to     int32
	weight float64
}

// add bounds the memory of a node's links, however many steps are summed.
func add(links []link, from int32, l link) []link {
	if len(links) >= 16*mostLinks {
		links = strongest(links, from, 4*mostLinks)
	}
	return append(links, l)
}

// strongest sums repeated links and keeps the heaviest, heaviest first.
func strongest(links []link, from int32, most int) []link {
	slices.SortFunc(links, func(a, b link) int { return int(a.to - b.to) })
	summed := links[:0]
	for _, l := range links {
		if last := len(summed) - 1; last >= 0 && summed[last].to == l.to {
			summed[last].weight += l.weight
		} else {
			summed = append(summed, l)
		}
	}
	slices.SortFunc(summed, func(a, b link) int {
		if order := cmp.Compare(b.weight, a.weight); order != 0 {
			return order
		}
		return cmp.Compare(work.Seed(uint64(from^a.to)), work.Seed(uint64(from^b.to)))
	})
	return summed[:min(len(summed), most)]
}

// favourTriangles strengthens the links whose ends share neighbours, as those in a
// community do, and makes the weights of each node add up to 1.
func favourTriangles(lists [][]link) [][]link {
	favoured, mine := make([][]link, len(lists)), make([]float64, len(lists))
	for u, links := range lists {
		for _, l := range links {
			mine[l.to] = l.weight / links[0].weight
		}
		total := 0.0
		for _, l := range links {
			shared := 0.5
			for _, next := range lists[l.to] {
				shared += mine[next.to] * next.weight / lists[l.to][0].weight
			}
			weight := mine[l.to] * shared * shared
			favoured[u], total = append(favoured[u], link{l.to, weight}), total+weight
		}
		for i, l := range links {
			mine[l.to] = 0
			favoured[u][i].weight /= total
		}
	}
	return favoured
}

// embed pulls each node to its links and pushes it from a few random others, with
// the Cauchy kernel of LargeVis (Tang et al. 2016).
func embed(ctx context.Context, lists [][]link) ([]Point, error) {
	const rounds, pushes, pull = 400, 6, 2.5
	// Gravity keeps the components of a small graph from dwarfing its edges.
	gravity := 0.004 + 1/float64(len(lists)+10)
	random, points := work.Rand(0), make([]Point, len(lists))
	for u := range points {
		points[u] = Point{random.NormFloat64(), random.NormFloat64()}
	}
	for round := range rounds {
		if err := work.Progress(ctx, "layout", round+1, rounds); err != nil {
			return nil, err
		}
		rate := 1 - float64(round)/rounds
		for u, links := range lists {
			p := &points[u]
			for _, l := range links {
				q := &points[l.to]
				dx, dy := q.X-p.X, q.Y-p.Y
				force := min(rate*pull*l.weight/math.Sqrt(1+dx*dx+dy*dy), 0.4)
				p.X, p.Y, q.X, q.Y = p.X+force*dx, p.Y+force*dy, q.X-force*dx, q.Y-force*dy
			}
			for range pushes {
				q := points[random.IntN(len(points))]
				dx, dy := p.X-q.X, p.Y-q.Y
				square := dx*dx + dy*dy
				force := rate / ((0.1 + square) * math.Sqrt(1+square))
				p.X, p.Y = p.X+force*dx, p.Y+force*dy
			}
			p.X, p.Y = p.X*(1-rate*gravity), p.Y*(1-rate*gravity)
		}
	}
	return points, nil
}
