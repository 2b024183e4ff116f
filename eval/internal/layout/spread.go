package layout

import (
	"context"
	"math"
)

// spread fits the points to the unit square and pushes apart those that touch.
func spread(ctx context.Context, points []Point) (Layout, error) {
	const rounds = 80
	gap := min(0.48/math.Sqrt(float64(len(points))), 0.12)
	side := int(1/gap) + 1
	cellOf := func(x float64) int { return max(0, min(int(x/gap), side-1)) }
	cells := make([][]int32, side*side)
	for range rounds {
		if err := ctx.Err(); err != nil {
			return Layout{}, err
		}
		fit(points, gap/2)
		for i := range cells {
			cells[i] = cells[i][:0]
		}
		for u := range points {
			x, y := cellOf(points[u].X), cellOf(points[u].Y)
			for row := max(y-1, 0); row <= min(y+1, side-1); row++ {
				for _, cell := range cells[row*side+max(x-1, 0) : row*side+min(x+2, side)] {
					for _, v := range cell {
						separate(&points[u], &points[v], gap)
					}
				}
			}
			cells[y*side+x] = append(cells[y*side+x], int32(u))
		}
	}
	fit(points, gap/2)
	return Layout{points, min(0.3*gap, 0.022)}, nil
}

func separate(p, q *Point, gap float64) {
	dx, dy := p.X-q.X+1e-9, p.Y-q.Y
	if square := dx*dx + dy*dy; square < gap*gap && square > 0 {
		push := (gap/math.Sqrt(square) - 1) / 2
		p.X, p.Y, q.X, q.Y = p.X+push*dx, p.Y+push*dy, q.X-push*dx, q.Y-push*dy
	}
}

// fit centres the points and scales them, alike in both directions, to a margin.
func fit(points []Point, margin float64) {
	low, high := Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}
	for _, p := range points {
		low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	scale := (1 - 2*margin) / max(high.X-low.X, high.Y-low.Y, 1e-12)
	for i, p := range points {
		points[i] = Point{0.5 + scale*(p.X-(low.X+high.X)/2), 0.5 + scale*(p.Y-(low.Y+high.Y)/2)}
	}
}
