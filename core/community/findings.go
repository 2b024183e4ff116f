package community

import "slices"

// A Fact is something that a method chose or estimated. Its Value is a bool, an int,
// a float64, a string, a []float64, or a []Fact for a group of further facts.
type Fact struct {
	Name  string
	Value any
}

// WithAbout returns the communities with the given facts in place of their own.
// The facts are not copied, and must not change afterwards.
func (c *Communities) WithAbout(facts []Fact) *Communities {
	view := *c
	view.about = slices.Clip(facts)
	return &view
}

// About returns, in order and for reading only, what the method chose or estimated.
// Most methods report nothing.
func (c *Communities) About() []Fact { return c.about }

// Fact returns the value of the first fact of About that has the name, or nil.
func (c *Communities) Fact(name string) any {
	for _, fact := range c.about {
		if fact.Name == name {
			return fact.Value
		}
	}
	return nil
}

// WithConfidence returns the communities with a probability for each membership:
// confidence[t] is parallel to the Nodes of step t. If it has any other shape, the
// result has no confidence. The table is not copied, and must not change afterwards.
func (c *Communities) WithConfidence(confidence [][]float32) *Communities {
	view := *c
	view.confidence = nil
	if len(confidence) != c.steps {
		return &view
	}
	cursor := c.Cursor()
	for t, row := range confidence {
		if len(row) != len(cursor.Step(t).Nodes) {
			return &view
		}
	}
	view.confidence = confidence
	return &view
}

// Confidence returns, for reading only, the probability of each membership of step t,
// parallel to its Nodes. It is nil only if the method gave none, or there is no such step.
func (c *Communities) Confidence(t int) []float32 {
	if t < 0 || t >= len(c.confidence) {
		return nil
	}
	if c.confidence[t] == nil {
		return []float32{}
	}
	return c.confidence[t]
}

// confidenceWithin returns the confidence of the memberships that remain in a view
// of c which leaves nodes out. All tables of names agree on the order of the rest.
func (c *Communities) confidenceWithin(view *Communities) [][]float32 {
	if c.confidence == nil {
		return nil
	}
	remains := make([]bool, c.names.Len())
	for stored, node := range view.renumber {
		if node < 0 {
			continue
		}
		if c.renumber == nil {
			remains[stored] = true
		} else {
			remains[c.renumber[stored]] = true
		}
	}
	if !slices.Contains(remains, false) {
		return c.confidence
	}
	kept, cursor := make([][]float32, c.steps), c.Cursor()
	for t := range kept {
		for i, node := range cursor.Step(t).Nodes {
			if remains[node] {
				kept[t] = append(kept[t], c.confidence[t][i])
			}
		}
	}
	return kept
}
