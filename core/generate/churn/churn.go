// Package churn adds steady comings and goings to any communities.
//
// Each node of the given communities is taken as a seat, whose occupant may change. So the
// communities keep their sizes and their events, while their members drift.
package churn

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/internal/draw"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// Options are the settings of Apply. The zero value changes nothing.
type Options struct {
	// Moves is the share of the members that trade seats with one of another community at each step.
	Moves float64
	// Turnover is the share of the nodes that leave for good at each step, each for a newcomer.
	Turnover float64
	// Attendance, if not nil, has for each step the share of the nodes that are present.
	Attendance []float64
	Seed       uint64
}

// habit is the chance that a node is as keen to attend as it was at the step before.
const habit = 0.7

// Apply returns the communities with churn. Newcomers are named by numbers that are not in use.
func Apply(ctx context.Context, c *community.Communities, o Options) (*community.Communities, error) {
	if o.Attendance != nil && len(o.Attendance) != c.Len() {
		return nil, fmt.Errorf("attendance has length %d, want %d: a share for each step of the truth", len(o.Attendance), c.Len())
	}
	for _, share := range append([]float64{o.Moves, o.Turnover}, o.Attendance...) {
		if !(share >= 0 && share <= 1) {
			return nil, fmt.Errorf("got a share of %v, want from 0 to 1", share)
		}
	}
	h := hall{Options: o, random: work.Rand(o.Seed)}
	for range c.Names().Len() {
		h.occupants, h.reluctance = append(h.occupants, h.newcomer()), append(h.reluctance, h.random.Float64())
	}
	steps, cursor, memberships := make([]*community.Step, c.Len()), c.Cursor(), 0
	for t := range steps {
		seats := cursor.Step(t)
		if t > 0 {
			h.stir(seats)
		}
		steps[t] = h.attending(seats, t)
		memberships += len(steps[t].Nodes)
		for _, err := range []error{
			work.Nodes.Check(ctx, float64(h.nodes)), work.Edges.Check(ctx, float64(memberships)),
			work.Progress(ctx, "churn", t+1, c.Len()),
		} {
			if err != nil {
				return nil, err
			}
		}
	}
	names, numbers := withNewcomers(c.Names(), int(h.nodes))
	builder := community.NewBuilder(names)
	for _, step := range steps {
		for _, nodes := range [][]int32{step.Nodes, step.Unknown} {
			for i, node := range nodes {
				nodes[i] = numbers[node]
			}
		}
		builder.Add(step)
	}
	churned, err := builder.Communities(c.Labels())
	if err != nil {
		return nil, err
	}
	if planted, recorded := c.Planted(); recorded {
		churned = churned.WithPlanted(planted)
	}
	return churned.Like(c), nil
}

// A hall knows who sits in each seat.
type hall struct {
	Options
	random     *rand.Rand
	nodes      int32
	occupants  []int32
	reluctance []float64 // a seat is taken if this is below the step's attendance
}

func (h *hall) newcomer() int32 {
	h.nodes++
	return h.nodes - 1
}

// stir changes the occupants of a step's seats.
func (h *hall) stir(seats *community.Step) {
	const tries = 64 // to find a member of another community, since there may be none
	members := len(seats.Nodes)
	for range draw.Poisson(h.random, float64(h.Moves*float64(members))/2) {
		i := h.random.IntN(members)
		for range tries {
			if j := h.random.IntN(members); seats.Labels[i] != seats.Labels[j] {
				a, b := seats.Nodes[i], seats.Nodes[j]
				h.occupants[a], h.occupants[b] = h.occupants[b], h.occupants[a]
				break
			}
		}
	}
	for _, seat := range slices.Compact(slices.Concat(seats.Nodes, seats.Unknown)) {
		if h.random.Float64() < h.Turnover {
			h.occupants[seat] = h.newcomer()
		}
		if h.random.Float64() >= habit {
			h.reluctance[seat] = h.random.Float64()
		}
	}
}

// attending returns the occupants of a step's seats that are present.
func (h *hall) attending(seats *community.Step, t int) *community.Step {
	attends := func(seat int32) bool { return h.Attendance == nil || h.reluctance[seat] < h.Attendance[t] }
	step := new(community.Step)
	for i, seat := range seats.Nodes {
		if attends(seat) {
			step.Nodes, step.Labels = append(step.Nodes, h.occupants[seat]), append(step.Labels, seats.Labels[i])
		}
	}
	for _, seat := range seats.Unknown {
		if attends(seat) {
			step.Unknown = append(step.Unknown, h.occupants[seat])
		}
	}
	return step
}

// withNewcomers extends a table of names to count nodes, and returns the new number of each.
func withNewcomers(names *graph.Names, count int) (*graph.Names, []int32) {
	texts := make([]string, names.Len(), count)
	for node := range texts {
		texts[node] = names.Name(int32(node))
	}
	for number := len(texts); len(texts) < count; number++ {
		if _, taken := names.Find(strconv.Itoa(number)); !taken {
			texts = append(texts, strconv.Itoa(number))
		}
	}
	return graph.NewNames(texts)
}
