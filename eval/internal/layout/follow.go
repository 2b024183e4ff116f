package layout

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
)

// What Follow takes in place of a node's group.
const (
	Absent  int32 = -2
	Unknown int32 = -1
)

// Follow returns a layout for each frame, in which every group is a disc of its members. Unlike
// Place it does see the labels: labels[frame][node] is a label, Absent or Unknown. A disc starts
// where its members were, and each node keeps its seat while it can, so that a split is seen as
// one disc that becomes two. It returns nil if no frame has two groups.
func Follow(ctx context.Context, start Layout, labels [][]int32) ([]Layout, error) {
	groups := seated(labels)
	// Lengths are in seats: a disc of n members has the radius √n. The start is spread over the
	// area that the fullest frame needs.
	fullest, apart := 1, false
	for _, frame := range groups {
		held := slices.DeleteFunc(slices.Clone(frame), func(group int32) bool { return group == Absent })
		fullest = max(fullest, len(held))
		apart = apart || len(held) > 0 && slices.Min(held) != slices.Max(held)
	}
	if !apart {
		return nil, nil
	}
	homes, side := make([]Point, len(start.Points)), 3*math.Sqrt(float64(fullest))
	for node, p := range start.Points {
		homes[node] = Point{side * p.X, side * p.Y}
	}
	discs, points := map[int32]*disc{}, slices.Clone(homes)
	var all []Point
	for i, frame := range groups {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if i == 0 || !slices.Equal(frame, groups[i-1]) {
			reseat(discs, frame, points)
			settle(discs, homes)
			for _, d := range discs {
				for seat, node := range d.members {
					points[node] = d.place(seat)
				}
			}
		}
		all = append(all, points...)
	}
	travel(all, labels)
	return framed(all, groups), nil
}

// seated keeps a node in its last group while it is unknown, or absent but seen again later.
func seated(groups [][]int32) [][]int32 {
	kept := make([][]int32, len(groups))
	for i, frame := range groups {
		kept[i] = slices.Clone(frame)
	}
	for i := len(kept) - 2; i >= 0; i-- {
		for node, group := range kept[i] {
			if group == Absent && kept[i+1][node] != Absent {
				kept[i][node] = Unknown
			}
		}
	}
	for i, frame := range kept {
		for node, group := range frame {
			switch {
			case group != Unknown:
			case i > 0 && kept[i-1][node] != Absent:
				frame[node] = kept[i-1][node]
			case groups[i][node] == Absent: // it has not been seen yet
				frame[node] = Absent
			}
		}
	}
	return kept
}

// A disc is one group. Its members sit on a sunflower's spiral, from the middle outwards.
type disc struct {
	centre  Point
	members []int32
}

func (d *disc) radius() float64 { return math.Sqrt(float64(len(d.members))) }

func (d *disc) place(seat int) Point {
	const goldenAngle = 2 * math.Pi / (math.Phi * math.Phi)
	sin, cos := math.Sincos(goldenAngle * float64(seat))
	distance := math.Sqrt(float64(seat) + 0.5)
	return Point{d.centre.X + distance*cos, d.centre.Y + distance*sin}
}

// reseat gives the seats of those who leave a disc to those who join it, or else to its outermost members.
func reseat(discs map[int32]*disc, frame []int32, points []Point) {
	joining, stays := map[int32][]int32{}, make([]bool, len(frame))
	for group, d := range discs {
		for _, node := range d.members {
			stays[node] = frame[node] == group
		}
	}
	for node, group := range frame {
		if group != Absent && !stays[node] {
			joining[group] = append(joining[group], int32(node))
			if discs[group] == nil {
				discs[group] = &disc{}
			}
		}
	}
	for group, d := range discs {
		seats := len(d.members)
		d.members = append(d.members, joining[group]...)
		if seats == 0 {
			d.centre = mean(points, d.members)
		}
		for seat := seats - 1; seat >= 0; seat-- {
			if last := len(d.members) - 1; !stays[d.members[seat]] {
				d.members[seat], d.members = d.members[last], d.members[:last]
			}
		}
		if len(d.members) == 0 {
			delete(discs, group)
		}
	}
}

// settle draws each disc towards its members' homes, and pushes apart those that touch.
func settle(discs map[int32]*disc, homes []Point) {
	const pulls, rounds, pull, clearance = 20, 50, 0.1, 2.2
	var list []*disc
	targets, widest := map[*disc]Point{}, 0.0
	for _, group := range slices.Sorted(maps.Keys(discs)) {
		d := discs[group]
		list, targets[d], widest = append(list, d), mean(homes, d.members), max(widest, d.radius())
	}
	for round := range rounds {
		slices.SortStableFunc(list, func(a, b *disc) int { return cmp.Compare(a.centre.X, b.centre.X) })
		for i, a := range list {
			if round < pulls {
				a.centre.X += pull * (targets[a].X - a.centre.X)
				a.centre.Y += pull * (targets[a].Y - a.centre.Y)
			}
			reach := a.radius() + clearance
			for _, b := range list[i+1:] {
				if b.centre.X-a.centre.X > reach+widest {
					break
				}
				dx, dy := b.centre.X-a.centre.X+1e-6, b.centre.Y-a.centre.Y
				distance, needed := math.Sqrt(dx*dx+dy*dy), reach+b.radius()
				if distance >= needed || distance == 0 {
					continue
				}
				// The smaller gives way.
				push, share := needed/distance-1, float64(len(b.members))/float64(len(a.members)+len(b.members))
				a.centre = Point{a.centre.X - push*share*dx, a.centre.Y - push*share*dy}
				b.centre = Point{b.centre.X + push*(1-share)*dx, b.centre.Y + push*(1-share)*dy}
			}
		}
	}
}

func mean(points []Point, nodes []int32) (centre Point) {
	for _, node := range nodes {
		centre.X += points[node].X / float64(len(nodes))
		centre.Y += points[node].Y / float64(len(nodes))
	}
	return centre
}

// travel lets a node go steadily from one seat to the next while its group is unknown, as during a slow merge.
func travel(all []Point, labels [][]int32) {
	n := len(labels[0])
	for node := range n {
		known := -1 // the last frame in which it is not unknown
		for i, frame := range labels {
			if frame[node] == Unknown {
				continue
			}
			for k := known + 1; known >= 0 && labels[known][node] != Absent && k < i; k++ {
				from, to, share := all[known*n+node], all[i*n+node], float64(k-known)/float64(i-known)
				all[k*n+node] = Point{from.X + share*(to.X-from.X), from.Y + share*(to.Y-from.Y)}
			}
			known = i
		}
	}
}

// framed fits the points of all frames to the unit square at one scale. A node that has not
// been seen yet waits at its first seat, so that it does not fly in.
func framed(all []Point, groups [][]int32) []Layout {
	n := len(groups[0])
	for node := range n {
		first := slices.IndexFunc(groups, func(frame []int32) bool { return frame[node] != Absent })
		for i := range first {
			all[i*n+node] = all[first*n+node]
		}
	}
	// One more point, a seat's length from the first, measures the scale.
	all = append(all, Point{all[0].X + 1, all[0].Y})
	fit(all, 0.04)
	radius := min(0.65*(all[len(all)-1].X-all[0].X), 0.022)
	layouts := make([]Layout, len(groups))
	for i := range layouts {
		layouts[i] = Layout{all[i*n : (i+1)*n], radius}
	}
	return layouts
}
