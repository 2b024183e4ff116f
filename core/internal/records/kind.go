package records

import (
	"cmp"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/ask"
)

// A graphBuilder is a graph.Builder that knows how its kind of graph tells edges apart.
type graphBuilder struct {
	*graph.Builder
	ordered bool // (u, v) and (v, u) are different edges
}

func (s *Source) newBuilder(kind graph.Kind) (*graphBuilder, error) {
	builder := &graphBuilder{graph.NewBuilderOf(s.Names, kind), kind.Has(graph.Directed | graph.TwoMode)}
	if !kind.Has(graph.TwoMode) {
		return builder, nil
	}
	// A row of weight 0 makes no edge, but still shows the side of its target.
	for _, part := range s.Parts {
		for _, target := range part.B {
			if target == None {
				continue
			}
			if err := builder.MarkTargets(target); err != nil {
				return nil, err
			}
		}
	}
	return builder, s.Declared.markTargets(builder.Builder, s.Names)
}

// settleKind returns the kind of graph that the options ask for, makes the records
// fit it, and notes what a graph of that kind cannot hold.
func (s *Source) settleKind(o Options, notes *Notes) (graph.Kind, error) {
	s.foldSymmetric(o, notes)
	kind, err := s.settleSigns(o.Negative, notes)
	switch {
	case err != nil:
		return 0, err
	case isTrue(o.TwoMode):
		kind |= graph.TwoMode
		s.separateSides(notes)
	case o.TwoMode == nil && s.IfSidesUnsaid != nil:
		return 0, s.IfSidesUnsaid
	case isTrue(o.Directed):
		kind |= graph.Directed
		s.addReverseArcs(notes)
	}
	folds := !kind.Has(graph.Directed | graph.TwoMode)
	halved := folds && !s.Timed && s.MayBeMirrored && !s.SaysDirected && Halve(s.Parts)
	var counts Counts
	for _, part := range s.Parts {
		counts.Count(part)
	}
	notes.Drop(counts.SelfLoops, "self-loop", "self-loops")
	notes.Drop(counts.ZeroWeights, "edge of weight 0", "edges of weight 0")
	switch {
	case halved:
		notes.Remark("each edge is listed both ways and counts once")
	case folds && s.SaysDirected:
		notes.Remark("directed edges are folded: u→v and v→u add up (directed=True keeps them apart)")
	case folds && counts.Ascending && counts.Descending:
		notes.Remark("any direction is folded: u→v and v→u add up")
	}
	return kind, nil
}

// settleSigns keeps, drops or refuses negative weights.
func (s *Source) settleSigns(negative string, notes *Notes) (graph.Kind, error) {
	if negative == KeepNegative {
		return graph.Signed, nil
	}
	for _, part := range s.Parts {
		if !slices.ContainsFunc(part.Weight, func(w float64) bool { return w < 0 }) {
			continue
		}
		if negative != DropNegative {
			return 0, cmp.Or(s.IfNegative, NegativeQuestion(s.Name+": a weight is negative"))
		}
		notes.Drop(part.dropNegative(), "edge of negative weight", "edges of negative weight")
	}
	return graph.Plain, nil
}

// NegativeQuestion asks what becomes of negative weights.
func NegativeQuestion(problem string) error {
	return ask.Which(problem,
		ask.Pass("for a signed graph", ask.Set("negative", KeepNegative)),
		ask.Pass("to leave such edges out", ask.Set("negative", DropNegative)))
}

// dropNegative takes the weight from negative edges, which leaves only their nodes.
func (r *Records) dropNegative() (count int) {
	for i, weight := range r.Weight {
		if weight < 0 {
			r.Weight[i] = 0
			count += bit(r.B[i] != None && r.A[i] != r.B[i])
		}
	}
	r.emptied += count
	return count
}

// sidesShareNames reports whether some name is the source of one row and the target of another.
// A row that only lists a node does not make it a source.
func (s *Source) sidesShareNames() bool {
	isTarget := make([]bool, s.Names.Len())
	for _, part := range s.Parts {
		for _, target := range part.B {
			if target != None {
				isTarget[target] = true
			}
		}
	}
	for _, part := range s.Parts {
		for i, source := range part.A {
			if source != None && part.B[i] != None && isTarget[source] {
				return true
			}
		}
	}
	return false
}

// separateSides tells apart a source and a target that have one name.
func (s *Source) separateSides(notes *Notes) {
	if !s.sidesShareNames() {
		return
	}
	var sources, targets [][]int32
	for _, part := range s.Parts {
		sources, targets = append(sources, part.A), append(targets, part.B)
	}
	if separate := graph.SeparateSides(s.Names, sources, targets); separate != s.Names {
		s.Names = separate
		notes.Remark("the two sides share names, so the name of each target starts with %q", graph.TargetPrefix)
	}
}
