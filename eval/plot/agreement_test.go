package plot

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/eval/internal/alluvial"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
)

// randomHistory has sudden events, churn and absence in random amounts. If it is wild, it also has
// overlap, unknown nodes, empty steps and shuffled labels.
func randomHistory(seed uint64, wild bool) *community.Communities {
	random := work.Rand(seed)
	oneOf := func(chances ...float64) float64 { return chances[random.IntN(len(chances))] }
	labels, groups := make([]int32, 2+random.IntN(80)), 1+random.Int32N(8)
	churn, absence, oddity := oneOf(0, 0.02, 0.3), oneOf(0, 0.05, 0.7), 0.0
	if wild {
		oddity = oneOf(0.02, 0.3)
	}
	builder := community.NewBuilder(graph.Numbered(len(labels)))
	for at := range 1 + random.IntN(30) {
		from, to, part := random.Int32N(groups), random.Int32N(groups), oneOf(0, 0, 0.5, 1)
		hidden, shift := random.Int32N(4*groups), int32(0)
		if random.Float64() < oddity {
			shift = random.Int32N(groups)
		}
		var step community.Step
		for node := range int32(len(labels)) {
			if at == 0 || random.Float64() < churn {
				labels[node] = random.Int32N(groups)
			} else if labels[node] == from && random.Float64() < part {
				labels[node] = to
			}
			switch {
			case labels[node] == hidden || random.Float64() < absence:
			case random.Float64() < oddity:
				step.Unknown = append(step.Unknown, node)
			case random.Float64() < oddity:
				step.Nodes, step.Labels = append(step.Nodes, node, node), append(step.Labels, labels[node], random.Int32N(groups))
			default:
				step.Nodes, step.Labels = append(step.Nodes, node), append(step.Labels, (labels[node]+shift)%groups)
			}
		}
		if random.Float64() < oddity/3 {
			step = community.Step{}
		}
		builder.Add(&step)
	}
	return fixture.Must(builder.Communities(graph.Numbered(int(groups))))
}

func TestEventsChangesAndDiagramsAgree(t *testing.T) {
	seeds, told := uint64(3000), 0
	if testing.Short() {
		seeds = 300
	}
	for seed := range seeds {
		c := randomHistory(seed, seed%2 == 1)
		table := fixture.Must(events.NewTable(t.Context(), c))
		if again := fixture.Must(events.NewTable(t.Context(), c)); !reflect.DeepEqual(table.Events(), again.Events()) {
			t.Fatalf("seed %d: two runs differ", seed)
		}
		for _, e := range fixture.Must(describe.Episodes(t.Context(), c, nil)) {
			told += len(e.Events)
			for _, event := range e.Events {
				if !slices.ContainsFunc(table.Events(), func(other events.Event) bool { return reflect.DeepEqual(event, other) }) {
					t.Fatalf("seed %d: %q is no event", seed, e.What)
				}
			}
			if e.What == "" || e.Kind == "" || !(e.Strength > 0 && e.Strength <= 1) {
				t.Fatalf("seed %d: got %+v", seed, e)
			}
		}
		if err := checkFlows(t, c, table); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if told < int(seeds) {
		t.Errorf("only %d events were told", told)
	}
}

// checkFlows holds the diagram's blocks against the communities, and the flows and events against the blocks.
func checkFlows(t *testing.T, c *community.Communities, table *events.Table) error {
	var shown []int
	for step := range c.Len() {
		if s := c.Step(step); len(s.Nodes)+len(s.Unknown) > 0 {
			shown = append(shown, step)
		}
	}
	steps := table.Steps(shown)
	has := func(s *community.Step, node, label int32) bool {
		for i := range s.Nodes {
			if s.Nodes[i] == node && s.Labels[i] == label {
				return true
			}
		}
		return false
	}
	plain := true
	for i, step := range shown {
		seen := c.Step(step)
		for k, node := range seen.Nodes {
			if !has(steps[i], node, seen.Labels[k]) {
				return fmt.Errorf("step %d lacks node %d in %d", step, node, seen.Labels[k])
			}
		}
		_, overlaps := seen.Overlap()
		plain = plain && !overlaps && len(seen.Unknown) == 0 && len(seen.Nodes) == c.Names().Len()
	}
	moved := map[int32][]int{}
	for _, flow := range table.Flows() {
		for _, node := range flow.Nodes {
			moved[node] = append(moved[node], flow.Step)
		}
	}
	for _, e := range table.Events() {
		if e.Start < 1 || e.Start > e.Step || e.Step >= c.Len() || len(e.Before)+len(e.After) == 0 {
			return fmt.Errorf("got the event %+v", e)
		}
		for _, node := range e.Nodes() {
			if !slices.ContainsFunc(moved[node], func(step int) bool { return step > 0 }) {
				return fmt.Errorf("node %d of %+v is in no flow", node, e.Event)
			}
		}
	}
	if !plain {
		return nil
	}
	// Each flow is a ribbon of its size.
	labels := fixture.Must(alluvial.BySignificance(t.Context(), steps))
	columns := fixture.Must(alluvial.Trace(t.Context(), c, steps, labels))
	for _, f := range table.Flows() {
		drawn := f.Step == shown[0]
		for _, b := range columns[slices.Index(shown, f.Step)] {
			drawn = drawn || slices.ContainsFunc(b.In, func(ribbon *alluvial.Flow) bool {
				return b.Label == f.To && ribbon.From.Label == f.From && slices.Equal(ribbon.Nodes(), f.Nodes)
			})
		}
		if !drawn {
			return fmt.Errorf("the flow %+v is not drawn", f)
		}
	}
	return nil
}
