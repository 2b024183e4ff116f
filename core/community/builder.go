package community

import (
	"fmt"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/history"
)

// A Membership puts a node in a community, or marks it Unknown.
type Membership struct{ Node, Label int32 }

// A Builder makes Communities one step at a time. A mistake in a step is
// reported at the end, by Communities.
type Builder struct {
	names   *graph.Names
	writer  history.Writer
	members history.Set
	changes history.Set
	labels  int // one more than the highest label seen
	err     error
}

// NewBuilder returns a builder of communities over the given nodes.
func NewBuilder(names *graph.Names) *Builder { return &Builder{names: names} }

// Add appends a step, which is copied. Its memberships may be in any order.
func (b *Builder) Add(step *Step) {
	b.members.Reset()
	if len(step.Nodes) != len(step.Labels) {
		b.err = fmt.Errorf("step %d has %d nodes for %d labels", b.writer.Steps(), len(step.Nodes), len(step.Labels))
		return
	}
	for i, node := range step.Nodes {
		b.members.Keys = append(b.members.Keys, b.key(node, step.Labels[i]))
	}
	for _, node := range step.Unknown {
		b.members.Keys = append(b.members.Keys, b.key(node, Unknown))
	}
	b.members.KeepLast()
	b.writer.Put(b.members)
}

// Update appends a step that is the last one without the memberships in left
// and then with those in joined, in time proportional to them.
func (b *Builder) Update(joined, left []Membership) {
	b.changes.Reset()
	b.changes.Grow(len(left) + len(joined))
	for _, m := range left {
		b.changes.Append(b.key(m.Node, m.Label), 0)
	}
	for _, m := range joined {
		b.changes.Append(b.key(m.Node, m.Label), 1)
	}
	b.changes.KeepLast()
	b.writer.Change(b.changes)
}

func (b *Builder) key(node, label int32) uint64 {
	if uint32(node) >= uint32(b.names.Len()) || label < Unknown {
		b.refuse(node, label)
	}
	b.labels = max(b.labels, int(label)+1)
	return history.Key(node, label)
}

func (b *Builder) refuse(node, label int32) {
	b.err = fmt.Errorf("step %d: node number %d or label number %d is out of range", b.writer.Steps(), node, label)
}

// Communities returns the steps appended so far. If labels is nil, each label's
// name is its number.
func (b *Builder) Communities(labels *graph.Names) (*Communities, error) {
	if labels == nil {
		labels = graph.Numbered(b.labels)
	}
	if b.err != nil {
		return nil, b.err
	}
	if b.labels > labels.Len() {
		return nil, fmt.Errorf("label number %d is not among the %d labels", b.labels-1, labels.Len())
	}
	steps := b.writer.Steps()
	return &Communities{names: b.names, labels: labels, log: b.writer.Log(), steps: steps, times: graph.NumberedTimes(steps)}, nil
}
