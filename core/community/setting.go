package community

import "github.com/theseus-bench/theseus/core/graph"

// FoundOn returns the communities with the times and the attributes of the graph that
// they describe. The times are taken only if the two have as many steps.
func (c *Communities) FoundOn(g *graph.Graph) *Communities {
	view := *c.WithTimes(g.Times())
	view.attributes = g.Attributes()
	return &view
}

// WithTimes returns the communities with the given times, if these have as many steps.
func (c *Communities) WithTimes(times graph.Times) *Communities {
	view := *c
	if times.Len() == c.steps {
		view.times = times
	}
	return &view
}

// Like returns the communities with the times and attributes of others, from which
// they were made. They keep their own confidence and facts.
func (c *Communities) Like(original *Communities) *Communities {
	view := *c.WithTimes(original.times)
	view.attributes = original.attributes
	return &view
}

// Times returns when the steps happen.
func (c *Communities) Times() graph.Times { return c.times }

// Attributes returns the attributes of the nodes; nil if there are none.
func (c *Communities) Attributes() *graph.Attributes { return c.attributes }

// Pick returns the communities of the given steps, in that order.
func (c *Communities) Pick(steps []int) *Communities {
	builder, cursor := NewBuilder(c.names), c.Cursor()
	for _, t := range steps {
		builder.Add(cursor.Step(t))
	}
	picked, _ := builder.Communities(c.labels) // the steps are valid
	picked.times, picked.attributes = c.times.Pick(steps), c.attributes
	picked.about = c.about
	if c.confidence != nil {
		for _, t := range steps {
			picked.confidence = append(picked.confidence, c.Confidence(t))
		}
	}
	return picked
}
