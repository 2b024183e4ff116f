package track

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// none stands for a sighting, timeline or label that does not exist.
const none int32 = -1

// maxRecords bounds the step communities plus the matches of one lineage, and
// the memberships of one cover.
const maxRecords = 50_000_000

// A lineage is all step communities and the matches between them. Timelines are
// paths through it, so it stays small however they multiply.
type lineage struct {
	steps *community.Communities
	death int // as in Options
	// sightings are in order of step, then of label. Those of step t are
	// sightings[starts[t]:starts[t+1]].
	sightings []sighting
	starts    []int32
	links     []link  // in order of to, then of from
	latest    []int32 // by label: its sighting at the latest step that has it
}

// A sighting is one step community.
type sighting struct {
	step, label, size  int32
	next               int32 // its first match at a later step, or none
	firstLink, endLink int32 // the links to it
	ignored            bool  // it is in no timeline
}

// A link matches a front with a later step community.
type link struct {
	from, to   int32
	similarity float64
}

func newLineage(steps *community.Communities, death int) (*lineage, error) {
	if death < 0 {
		return nil, fmt.Errorf("death is %d, want 1 or more, or 0 for never", death)
	}
	latest := slices.Repeat([]int32{none}, steps.Labels().Len())
	return &lineage{steps: steps, death: death, starts: []int32{0}, latest: latest}, nil
}

// observe appends the sightings of the next step and returns their range.
func (l *lineage) observe(ctx context.Context, step *community.Step) (first, end int32, err error) {
	t := len(l.starts) - 1
	first = l.starts[t]
	for _, label := range step.Labels {
		if l.latest[label] < first { // The label is new to this step.
			l.latest[label] = int32(len(l.sightings))
			l.sightings = append(l.sightings, sighting{step: int32(t), label: label, next: none})
		}
		l.sightings[l.latest[label]].size++
	}
	end = int32(len(l.sightings))
	slices.SortFunc(l.sightings[first:], func(a, b sighting) int { return cmp.Compare(a.label, b.label) })
	for id := first; id < end; id++ {
		l.latest[l.sightings[id].label] = id
	}
	l.starts = append(l.starts, end)
	return first, end, cmp.Or(l.checkSize(), work.Progress(ctx, "track", t+1, l.steps.Len()))
}

func (l *lineage) checkSize() error {
	if len(l.sightings)+len(l.links) > maxRecords {
		return fmt.Errorf("step %d: more than %d step communities and matches, the limit; "+
			"track fewer steps or raise the threshold", len(l.starts)-2, maxRecords)
	}
	return nil
}

// connect records all the links to one sighting. Sightings must come in order.
func (l *lineage) connect(to int32, links []link) {
	slices.SortFunc(links, func(a, b link) int { return cmp.Compare(a.from, b.from) })
	l.sightings[to].firstLink = int32(len(l.links))
	for _, k := range slices.Compact(links) {
		if l.sightings[k.from].next == none {
			l.sightings[k.from].next = to
		}
		l.links = append(l.links, k)
	}
	l.sightings[to].endLink = int32(len(l.links))
}

func (l *lineage) linksTo(id int32) []link {
	return l.links[l.sightings[id].firstLink:l.sightings[id].endLink]
}

// dead reports whether a front that is not matched up to step t has died by then.
func (l *lineage) dead(front int32, t int) bool {
	return l.death > 0 && t-int(l.sightings[front].step) >= l.death
}

// eachGroup visits the sightings of the first steps in order, with its nodes.
func (l *lineage) eachGroup(ctx context.Context, steps int, visit func(id int32, nodes []int32)) error {
	cursor := l.steps.Cursor()
	var groups []community.Group
	for t := range steps {
		if !cursor.Same(t) {
			groups = cursor.Step(t).Groups()
		}
		for i, group := range groups {
			visit(l.starts[t]+int32(i), group.Nodes)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// measure fills in the similarities of links that did not come from matching.
func (l *lineage) measure(ctx context.Context) error {
	uses := make([]int32, len(l.sightings)) // by sighting: the links from it that are still to be measured
	held := map[int32][]int32{}             // by sighting: its nodes, kept only while it has such links
	for _, k := range l.links {
		uses[k.from]++
	}
	return l.eachGroup(ctx, l.steps.Len(), func(id int32, nodes []int32) {
		links := l.linksTo(id)
		for i, k := range links {
			shared := countShared(held[k.from], nodes)
			links[i].similarity = jaccard(shared, l.sightings[k.from].size, l.sightings[id].size)
			uses[k.from]--
			if uses[k.from] == 0 {
				delete(held, k.from)
			}
		}
		if uses[id] > 0 {
			held[id] = nodes
		}
	})
}

func jaccard(shared, a, b int32) float64 { return float64(shared) / float64(a+b-shared) }

// countShared returns the number of nodes in both of two ascending lists.
func countShared(a, b []int32) (shared int32) {
	if len(a) > len(b) {
		a, b = b, a
	}
	for _, node := range a {
		at, found := slices.BinarySearch(b, node)
		b = b[at:]
		if found {
			shared++
		}
	}
	return shared
}

// relabel returns the step communities under the label given for each sighting.
func (l *lineage) relabel(ctx context.Context, labels []int32) (*community.Communities, error) {
	builder, cursor := community.NewBuilder(l.steps.Names()), l.steps.Cursor()
	renamed := make([]int32, len(l.latest))
	var out community.Step
	for t := range l.steps.Len() {
		for id := l.starts[t]; id < l.starts[t+1]; id++ {
			renamed[l.sightings[id].label] = labels[id]
		}
		step := cursor.Step(t)
		out.Nodes, out.Labels, out.Unknown = out.Nodes[:0], out.Labels[:0], step.Unknown
		for i, label := range step.Labels {
			if renamed[label] != none {
				out.Nodes = append(out.Nodes, step.Nodes[i])
				out.Labels = append(out.Labels, renamed[label])
			}
		}
		builder.Add(&out)
		if err := work.Progress(ctx, "label", t+1, l.steps.Len()); err != nil {
			return nil, err
		}
	}
	labelled, err := builder.Communities(nil)
	if err != nil {
		return nil, err
	}
	return labelled.Like(l.steps), nil
}
