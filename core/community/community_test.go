package community_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

func Example() {
	builder := community.NewBuilder(graph.Numbered(4))
	builder.Add(community.StepOf([]community.Group{{Label: 0, Nodes: []int32{0, 1}}, {Label: 1, Nodes: []int32{1, 2, 3}}}))
	builder.Update([]community.Membership{{Node: 3, Label: community.Unknown}}, []community.Membership{{Node: 3, Label: 1}})
	c, _ := builder.Communities(nil)
	fmt.Println(c.Step(0).Groups(), c.Step(1).Groups(), c.Step(1).Unknown)
	// Output: [{0 [0 1]} {1 [1 2 3]}] [{0 [0 1]} {1 [1 2]}] [3]
}

func TestCrosstabCountsEveryIntersection(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() *community.Step {
		groups := make([]community.Group, random.IntN(6))
		for i := range groups {
			groups[i].Label = random.Int32N(40)
			for range random.IntN(9) {
				groups[i].Nodes = append(groups[i].Nodes, random.Int32N(20))
			}
		}
		return community.StepOf(groups)
	}
	var table community.Crosstab
	for range 300 {
		a, b := draw(), draw()
		want, got := map[[2]int32]int32{}, map[[2]int32]int32{}
		for _, x := range a.Groups() {
			for _, y := range b.Groups() {
				for _, node := range x.Nodes {
					if slices.Contains(y.Nodes, node) {
						want[[2]int32{x.Label, y.Label}]++
					}
				}
			}
		}
		table.Count(a, b)
		for _, cell := range table.Cells {
			got[[2]int32{table.Rows[cell.Row].Label, table.Cols[cell.Col].Label}] = cell.Count
		}
		if !maps.Equal(got, want) {
			t.Fatalf("%v against %v: got %v, want %v", a, b, got, want)
		}
	}
}

func TestOnMatchesNodesByName(t *testing.T) {
	mine, _ := graph.NewNames([]string{"a", "b", "d"})
	other, _ := graph.NewNames([]string{"b", "c", "d"})
	builder := community.NewBuilder(mine)
	builder.Add(&community.Step{Nodes: []int32{0, 1}, Labels: []int32{4, 5}, Unknown: []int32{2}})
	c, _ := builder.Communities(nil)
	if got := fmt.Sprint(*c.On(other).Step(0), *c.On(other).On(mine).Step(0)); got != "{[0] [5] [2]} {[1] [5] [2]}" {
		t.Error(got)
	}
	builder.Add(&community.Step{Nodes: []int32{3}, Labels: []int32{0}})
	if _, err := builder.Communities(nil); err == nil {
		t.Error("a node outside the names is accepted")
	}
}

func TestCursorAgreesWithStepsInAnyOrderOfCalls(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, nodes := range []int32{30, 600} {
		builder := community.NewBuilder(graph.Numbered(int(nodes)))
		draw := func(count int) (list []community.Membership) {
			for range count {
				list = append(list, community.Membership{Node: random.Int32N(nodes), Label: random.Int32N(2)})
			}
			return list
		}
		builder.Update(draw(int(nodes)), nil)
		for range 200 {
			builder.Update(draw(random.IntN(3)*4), draw(random.IntN(3)*4))
		}
		c, _ := builder.Communities(nil)
		cursor, last, held := c.Cursor(), -1, map[community.Membership]bool{}
		for range 1000 {
			at := (last + 1 + max(random.IntN(40)-33, 0)*29) % c.Len()
			if last = at; random.IntN(3) == 0 {
				cursor.Step(at)
			}
			joined, left := cursor.Changes(at)
			for i, m := range slices.Concat(left, joined) {
				if held[m] != (i < len(left)) {
					t.Fatalf("step %d: %v is no change", at, m)
				}
				held[m] = i >= len(left)
			}
			maps.DeleteFunc(held, func(_ community.Membership, is bool) bool { return !is })
			want := c.Step(at)
			for i, node := range want.Nodes {
				if !held[community.Membership{Node: node, Label: want.Labels[i]}] || len(held) != len(want.Nodes) {
					t.Fatalf("step %d: the changes do not add up to it", at)
				}
			}
			if random.IntN(3) == 0 && !slices.Equal(cursor.Step(at).Nodes, want.Nodes) {
				t.Fatalf("step %d differs through the cursor", at)
			}
		}
	}
}
