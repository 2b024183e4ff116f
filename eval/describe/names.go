package describe

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/describe/internal/words"
)

// shortNamesOf returns a short, unique text for each label, indexed by its number. It is
// the attribute values that mark the community out, such as "2B" or "3A+3B", or else
// "group" and the label. Of communities with the same values, the one with the most
// memberships is "2B" and the next "2B (2)". The graph only adds attributes, and may be nil.
func shortNamesOf(ctx context.Context, found *community.Communities, g *graph.Graph) ([]string, error) {
	tenures, err := tenuresByNode(ctx, found)
	if err != nil {
		return nil, err
	}
	rosters := rostersOf(tenures, found.Labels().Len())
	marks, err := findMarks(ctx, nodeAttributes(found, g), found.Names(), tenures, rosters)
	if err != nil {
		return nil, err
	}
	return uniqueShortNames(marks, rosters, found.Labels()), nil
}

func uniqueShortNames(marks []groupMark, rosters []roster, labels *graph.Names) []string {
	order, memberships := make([]int32, len(marks)), make([]float64, len(marks))
	for label := range order {
		order[label], memberships[label] = int32(label), rosters[label].memberships()
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(memberships[b], memberships[a]) })
	names, uses := make([]string, len(marks)), map[string]int{}
	for _, label := range order {
		stem := cmp.Or(marks[label].short, "group "+labels.Name(label))
		name := stem
		for uses[name] > 0 {
			uses[stem]++
			name = fmt.Sprintf("%s (%d)", stem, uses[stem])
		}
		names[label], uses[name] = name, 1
	}
	return names
}

// A groupMark is what sets a community apart. The zero value says that nothing does.
type groupMark struct {
	name, short string
	information float64 // how much it tells about a member, in nats; the highest is chosen
}

// findMarks returns, for each label, the best mark that any attribute gives it.
func findMarks(
	ctx context.Context, attributes *graph.Attributes, names *graph.Names, tenures [][]tenure, rosters []roster,
) ([]groupMark, error) {
	marks, titles := make([]groupMark, len(rosters)), attributes.Columns()
	comparisons := float64(countUsedLabels(tenures, len(rosters)) * len(titles))
	for i, title := range titles {
		if err := work.Progress(ctx, "naming communities", i, len(titles)); err != nil {
			return nil, err
		}
		column := newAttributeColumn(attributes, title, names, tenures)
		for label, members := range rosters {
			sample := column.sample(members, falseNameRate/comparisons)
			for _, mark := range []groupMark{sample.markByValues(), sample.markByRange()} {
				if mark.information > marks[label].information {
					marks[label] = mark
				}
			}
		}
	}
	return marks, nil
}

const (
	// falseNameRate bounds, roughly, the chance that attributes which have nothing to
	// do with the communities give a name to any of them.
	falseNameRate = 0.05

	// mostNamedValues is the longest list of values that still reads as a name.
	mostNamedValues = 5

	// minorValueRatio leaves out of a name a value that is this many times rarer in
	// the community than its first.
	minorValueRatio = 4

	// rangeTail is the share of the members that a range may leave out at either end.
	rangeTail = 0.1
)

// markByValues names a community by its most frequent over-represented values.
func (s *valueSample) markByValues() groupMark {
	column := s.column
	byWeight := slices.Clone(s.values)
	slices.SortStableFunc(byWeight, func(a, b valueWeight) int { return cmp.Compare(b.weight, a.weight) })
	var codes []int32
	weight, holders := 0.0, 0
	for _, value := range byWeight[:min(len(byWeight), mostNamedValues)] {
		isMinor := len(codes) > 0 && value.weight*minorValueRatio < byWeight[0].weight
		if !isMinor && s.beyondChance(value.weight, column.holders(value.code, value.code), float64(len(column.values))) {
			codes = append(codes, value.code)
			weight += value.weight
			holders += column.holders(value.code, value.code)
		}
	}
	information := s.information(weight, holders)
	if information == 0 {
		return groupMark{}
	}
	slices.Sort(codes)
	texts := make([]string, len(codes))
	for i, code := range codes {
		texts[i] = column.values[code]
	}
	name, short := words.Values(column.title, texts, weight/s.allWeight)
	return groupMark{name, short, information}
}

// markByRange names a community by the range of a quantity that holds most of its members.
func (s *valueSample) markByRange() groupMark {
	column := s.column
	if !column.isQuantity || len(s.values) == 0 {
		return groupMark{}
	}
	kept, tail := s.values, rangeTail*s.knownWeight
	below, above := 0.0, 0.0
	for below+kept[0].weight <= tail {
		below, kept = below+kept[0].weight, kept[1:]
	}
	for above+kept[len(kept)-1].weight <= tail {
		above, kept = above+kept[len(kept)-1].weight, kept[:len(kept)-1]
	}
	low, high := kept[0].code, kept[len(kept)-1].code
	weight, holders := s.knownWeight-below-above, column.holders(low, high)

	// The range was fitted to the members, so every possible range counts as tried.
	ranges := float64(len(column.values)) * float64(len(column.values)-1) / 2
	if low == high || !s.beyondChance(weight, holders, ranges) {
		return groupMark{}
	}
	name, short := words.Range(column.title, column.values[low], column.values[high], weight/s.allWeight)
	return groupMark{name, short, s.information(weight, holders)}
}
