package activity_test

import (
	"image/color"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
)

func mapOf(t *testing.T, o activity.Options, panels ...*community.Communities) *activity.Map {
	return fixture.Must(activity.New(t.Context(), panels, o))
}

// bands counts the runs of equal cells in a column.
func bands(column []int32) int { return len(slices.Compact(slices.Clone(column))) }

func TestCommunitiesFormBands(t *testing.T) {
	for words, want := range map[string][]int{
		"ABCABCABC":                   {3},
		"ABCABCABC ACCACCACC":         {3, 2},
		"ABCDABCD ABABABAB AAAAAAAA":  {4, 2, 1},
		"ABABABAB CDCDCDCD EFEFEFEF":  {2, 2, 2},
		"ABABABAB ?B?B?B?B ABCBABCB":  {2, 2, 3},
		"AB.AB. AB.AB. .BAABA .BAABA": {2, 2, 2, 2},
	} {
		var got []int
		for _, column := range mapOf(t, activity.Standard(), fixture.Spelled(words)).Panels[0].Cells {
			got = append(got, bands(slices.DeleteFunc(column, func(cell int32) bool { return cell == activity.Absent })))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v bands, want %v", words, got, want)
		}
	}
	_, noisy := fixture.Cliques(300, 10, 50)
	if got := bands(mapOf(t, activity.Standard(), noisy).Panels[0].Cells[0]); got != 30 {
		t.Errorf("30 noisy communities make %d bands", got)
	}
}

func TestAMergeThatEndsTheRunIsABand(t *testing.T) {
	words := strings.Repeat("A.B ", 45) + strings.Repeat("?.? ", 45) + "ACA"
	if nodes := mapOf(t, activity.Standard(), fixture.Spelled(words)).Nodes; nodes[1] == 1 {
		t.Errorf("the order %v parts the nodes that merge", nodes)
	}
}

func TestEveryCellHoldsItsNodesLabelsInEveryPanel(t *testing.T) {
	panels := []string{"ABAB?. B*AB?A", "xxyyzz.w x?yyzz.w xxxxxx.."}
	m := mapOf(t, activity.Standard(), fixture.Spelled(panels[0]), fixture.Spelled(panels[1]))
	if m.Total != 7 || len(m.Nodes) != 7 || m.Notes() != nil {
		t.Fatalf("got %d rows of %d nodes and the notes %q", len(m.Nodes), m.Total, m.Notes())
	}
	for i, p := range m.Panels {
		for step, word := range strings.Fields(panels[i]) {
			for row, node := range m.Nodes {
				cell := p.Cells[step][row]
				got := map[int32]string{activity.Absent: ".", activity.Unknown: "?"}[cell]
				for k := 0; cell >= 0 && k < len(p.Sets[cell]); k++ {
					got += p.Communities.Labels().Name(p.Sets[cell][k])
				}
				if want := strings.ReplaceAll((word + "..")[node:node+1], "*", "AB"); got != want {
					t.Errorf("panel %d, step %d, node %d: got %q, want %q", i, step, node, got, want)
				}
			}
		}
	}
}

func TestALabelInheritsTheColourThatItOverlapsMost(t *testing.T) {
	m := mapOf(t, activity.Standard(), fixture.Spelled("AAAAABBB"), fixture.Spelled("yyyzzxxx"))
	colour := func(panel int, name string) color.NRGBA {
		label, _ := m.Panels[panel].Communities.Labels().Find(name)
		return m.Panels[panel].Colour(label)
	}
	if a, b, z := colour(0, "A"), colour(0, "B"), colour(1, "z"); colour(1, "y") != a || colour(1, "x") != b || a == b || z == a || z == b {
		t.Errorf("A and B are %v and %v; x, y and z are %v, %v and %v", a, b, colour(1, "x"), colour(1, "y"), z)
	}
}

func TestHuesAreDistinct(t *testing.T) {
	seen := map[color.NRGBA]bool{activity.AbsentColour: true, activity.UnknownColour: true}
	for i := range 2000 {
		if seen[activity.Hue(i)] {
			t.Fatalf("hue %d is taken", i)
		}
		seen[activity.Hue(i)] = true
	}
}

func TestLargeInputIsSampledAndStillBanded(t *testing.T) {
	for _, c := range []struct {
		size, fewestBands, mostBands int
		note                         string
	}{
		{200, 15, 15, "The map shows an even sample of 300 of the 3000 nodes."},
		{10, 30, 61, "The map shows 300 of the 3000 nodes, from a sample of the communities."},
	} {
		_, labels := fixture.Cliques(3000, c.size, 3)
		builder := community.NewBuilder(labels.Names())
		for range 50 {
			builder.Add(labels.Step(0))
		}
		still := fixture.Must(builder.Communities(nil))
		m := mapOf(t, activity.Options{Rows: 300, Columns: 20, Wanted: []string{"1234", "none"}}, still)
		p := m.Panels[0]
		if want := []string{c.note, "The map shows 20 evenly spaced steps of 50."}; !slices.Equal(m.Notes(), want) {
			t.Errorf("got the notes %q", m.Notes())
		}
		if got := bands(p.Cells[0]); got < c.fewestBands || got > c.mostBands || len(m.Rows()) != 300 || p.Steps[19] != 49 {
			t.Errorf("size %d: got %d bands over %d distinct nodes, to step %d", c.size, got, len(m.Rows()), p.Steps[19])
		}
		if !slices.Contains(m.Nodes, 1234) {
			t.Error("the sample lacks the wanted node")
		}
	}
}

func TestASampleHasNoNodeTwice(t *testing.T) {
	for _, nodes := range []int{101, 102, 129, 131, 500} {
		_, labels := fixture.Cliques(nodes, 2, 2)
		t.Run(strconv.Itoa(nodes), func(t *testing.T) {
			if m := mapOf(t, activity.Options{Rows: 100, Columns: 2}, labels); len(m.Rows()) != 100 || !m.Clustered {
				t.Errorf("got %d distinct nodes", len(m.Rows()))
			}
		})
	}
}
