package describe

import (
	"cmp"
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A Community holds the measures of one label over its life.
type Community struct {
	Label      int32
	Name       string  // what marks it out, such as "92% class 2B"; "" if nothing does
	ShortName  string  // unique among the communities, such as "2B", "2B (2)" or "group 7"
	Start, End int     // its first step, and the step after its last
	Steps      int     // the steps at which it has members
	Members    int     // the nodes that are ever in it
	Size       float64 // the mean number of its members, over its steps

	// Stationarity is the mean Jaccard similarity of its members at successive steps
	// at both of which it exists (Palla et al., 2007).
	Stationarity float64

	// Core lists the nodes that are in it for at least half as many steps as its
	// longest-standing member, longest first.
	Core []int32

	Confidence float64 // the mean probability of its memberships
	Inside     float64 // the share of its members' edge weight that goes to other members; it needs a graph
}

// Communities measures each community, and orders them by falling mean size. The graph
// may be nil; its edges count without direction or sign.
func Communities(ctx context.Context, found *community.Communities, g *graph.Graph) ([]Community, error) {
	lives, err := followLives(ctx, found, g)
	if err != nil {
		return nil, err
	}
	tenures, err := tenuresByNode(ctx, found)
	if err != nil {
		return nil, err
	}
	rosters := rostersOf(tenures, len(lives))
	marks, err := findMarks(ctx, nodeAttributes(found, g), found.Names(), tenures, rosters)
	if err != nil {
		return nil, err
	}
	shortNames := uniqueShortNames(marks, rosters, found.Labels())
	var described []Community
	for label, life := range lives {
		if life.size.weight == 0 {
			continue
		}
		described = append(described, Community{
			Label: int32(label), Name: marks[label].name, ShortName: shortNames[label],
			Start: life.start, End: life.end, Steps: int(life.size.weight),
			Members: len(rosters[label]), Size: life.size.value(), Core: rosters[label].core(),
			Stationarity: life.stationarity.value(), Confidence: life.confidence.value(), Inside: life.inside.value(),
		})
	}
	slices.SortStableFunc(described, func(a, b Community) int {
		return cmp.Or(cmp.Compare(b.Size, a.Size), cmp.Compare(b.Steps, a.Steps))
	})
	return described, nil
}

// lifeSums is what has been seen of one community so far.
type lifeSums struct {
	start, end                             int
	lastSize                               int // at the step before end
	members, joined                        int // at the step at hand
	size, stationarity, confidence, inside runningMean
}

// closeStep ends step t, at which the community has members.
func (l *lifeSums) closeStep(t int) {
	if l.size.weight == 0 {
		l.start = t
	} else if l.end == t {
		stayed, union := l.members-l.joined, l.lastSize+l.joined
		l.stationarity.add(float64(stayed) / float64(union))
	}
	l.size.add(float64(l.members))
	l.end, l.lastSize = t+1, l.members
	l.members, l.joined = 0, 0
}

// followLives returns the sums of each label over all steps.
func followLives(ctx context.Context, found *community.Communities, g *graph.Graph) ([]lifeSums, error) {
	reader, err := newLinkReader(found, g)
	if err != nil {
		return nil, err
	}
	lives, cursor := make([]lifeSums, found.Labels().Len()), found.Cursor()
	for t := range found.Len() {
		if err := work.Progress(ctx, "describing communities", t, found.Len()); err != nil {
			return nil, err
		}
		joined, _ := cursor.Changes(t)
		for _, m := range joined {
			if m.Label != community.Unknown {
				lives[m.Label].joined++
			}
		}
		step, confidence := cursor.Step(t), found.Confidence(t)
		if reader != nil {
			reader.read(t, step)
		}
		for i, label := range step.Labels {
			life := &lives[label]
			life.members++
			if confidence != nil {
				life.confidence.add(float64(confidence[i]))
			}
			if reader != nil {
				life.inside.sum += reader.inside[i]
				life.inside.weight += reader.links[step.Nodes[i]].strength
			}
		}
		for _, label := range step.Labels {
			if lives[label].members > 0 {
				lives[label].closeStep(t)
			}
		}
	}
	return lives, nil
}

// A roster lists the nodes that are ever in a community, with their steps in it.
type roster []rosterEntry

type rosterEntry struct{ node, steps int32 }

func rostersOf(tenures [][]tenure, labels int) []roster {
	rosters := make([]roster, labels)
	for node, held := range tenures {
		for _, one := range held {
			rosters[one.label] = append(rosters[one.label], rosterEntry{int32(node), one.steps})
		}
	}
	return rosters
}

func (r roster) memberships() (total float64) {
	for _, member := range r {
		total += float64(member.steps)
	}
	return total
}

// core measures members against the longest-standing one, and not against the
// community's life, because in sparse data nobody is present for half of that.
func (r roster) core() []int32 {
	longestFirst := func(a, b rosterEntry) int {
		return cmp.Or(cmp.Compare(b.steps, a.steps), cmp.Compare(a.node, b.node))
	}
	longest := slices.MinFunc(r, longestFirst).steps
	kept := slices.DeleteFunc(slices.Clone(r), func(member rosterEntry) bool { return member.steps < (longest+1)/2 })
	slices.SortFunc(kept, longestFirst)
	nodes := make([]int32, len(kept))
	for i, member := range kept {
		nodes[i] = member.node
	}
	return nodes
}
