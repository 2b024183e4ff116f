package format

import (
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/runs"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

func csvCell(name string) string    { return delimited.Quote(name, ',') }
func spacedCell(name string) string { return delimited.Quote(name, delimited.Spaces) }

func weighted(list []runs.Run) bool {
	return slices.ContainsFunc(list, func(r runs.Run) bool { return r.Weight != 1 })
}

func (o *output) graphIntervals(g *graph.Graph) error {
	edges, isolated, err := runs.Graph(o.ctx, g, true)
	if err != nil {
		return err
	}
	withWeights, name := weighted(edges), o.spelling(g.Names(), csvCell)
	if o.put("source,target,start,end"); withWeights {
		o.put(",weight")
	}
	for i, r := range isolated {
		if g.IsTarget(r.A) {
			isolated[i].A, isolated[i].B = -1, r.A
		}
	}
	return o.intervals(append(edges, isolated...), g.Len(), name, name, withWeights, o.kindColumn())
}

func (o *output) communityIntervals(c *community.Communities) error {
	members, err := runs.Memberships(o.ctx, c)
	if err != nil {
		return err
	}
	o.put("node,community,start,end")
	return o.intervals(members, c.Len(), o.spelling(c.Names(), csvCell), o.spelling(c.Labels(), csvCell), false, o.attributeColumns(c))
}

// intervals ends the header and writes the rows. If the first or the last step
// is empty, a row without names gives the whole span.
func (o *output) intervals(list []runs.Run, steps int, first, second func(int32) string, withWeights bool, more extraColumns) error {
	o.put(o.headerEnd(more))
	if o.Times {
		list = withEveryStep(list, steps)
	}
	starts := slices.ContainsFunc(list, func(r runs.Run) bool { return r.From == 0 })
	ends := slices.ContainsFunc(list, func(r runs.Run) bool { return int(r.To) == steps })
	if steps > 0 && (!starts || !ends) {
		list = append(list, runs.Run{A: -1, B: -1, To: int32(steps)})
	}
	for i, r := range list {
		o.put("\n", first(r.A), ",", second(r.B))
		o.integer(",", int(r.From))
		o.integer(",", int(r.To))
		if withWeights && r.A >= 0 && r.B >= 0 {
			o.put(",", formatWeight(r.Weight))
		} else if withWeights {
			o.put(",")
		}
		o.put(more.cells(r.A), o.timeCells(int(r.From), int(r.To)))
		if i%(1<<16) == 0 && o.stopped() != nil {
			return o.stopped()
		}
	}
	o.put("\n")
	return nil
}

func (o *output) stepDone(t, steps int) error {
	if err := work.Progress(o.ctx, "write", t+1, steps); err != nil {
		return err
	}
	return o.stopped()
}

func isolatedNodes(s *graph.Snapshot) (nodes []int32) {
	if s.Kind() != graph.Plain { // its rows leave out the negative edges
		linked := map[int32]bool{}
		for e := range s.Edges() {
			linked[e.U], linked[e.V] = true, true
		}
		return slices.DeleteFunc(slices.Clone(s.Nodes), func(node int32) bool { return linked[node] })
	}
	for i, node := range s.Nodes {
		if s.Offsets[i] == s.Offsets[i+1] {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// graphSteps needs a row without names only for an empty first or last step: step
// numbers show the other empty ones, though not their real times.
func (o *output) graphSteps(g *graph.Graph) error {
	more := o.kindColumn()
	o.put("step,source,target,weight", o.headerEnd(more), "\n")
	cursor, name := g.Cursor(), o.spelling(g.Names(), csvCell)
	for t := range g.Len() {
		s, step := cursor.Snapshot(t), strconv.Itoa(t)+","
		end := more.cells(-1) + o.timeCells(t, t+1) + "\n"
		for e := range s.Edges() {
			o.put(step, name(e.U), ",", name(e.V), ",", formatWeight(e.Weight), end)
		}
		for _, node := range isolatedNodes(s) {
			if g.IsTarget(node) {
				o.put(step, ",", name(node), ",", end)
			} else {
				o.put(step, name(node), ",,", end)
			}
		}
		if (t == 0 || t == g.Len()-1 || o.Times) && s.NumNodes() == 0 {
			o.put(step, ",,", end)
		}
		if err := o.stepDone(t, g.Len()); err != nil {
			return err
		}
	}
	return nil
}

func hasWeights(s *graph.Snapshot) bool {
	for e := range s.Edges() {
		if e.Weight != 1 {
			return true
		}
	}
	return false
}

// edgeList writes dynbench's "u v weight t", or "u v" with weights only if there are any.
func (o *output) edgeList(g *graph.Graph) error {
	cursor, name := g.Cursor(), o.spelling(g.Names(), spacedCell)
	o.noteKindUnsaid()
	for t := range g.Len() {
		s, end := cursor.Snapshot(t), "\n"
		if o.Layout == "dynbench" {
			end = " " + strconv.Itoa(t) + end
			if len(isolatedNodes(s)) == s.NumNodes() {
				o.lose("steps without edges")
			}
		}
		withWeights := o.Layout == "dynbench" || hasWeights(s)
		for e := range s.Edges() {
			if o.put(name(e.U), " ", name(e.V)); withWeights {
				o.put(" ", formatWeight(e.Weight))
			}
			o.put(end)
		}
		if len(isolatedNodes(s)) > 0 {
			o.lose("isolated nodes")
		}
		if err := o.stepDone(t, g.Len()); err != nil {
			return err
		}
	}
	return nil
}

// communitySteps writes our steps layout, or dynbench's "t node community".
func (o *output) communitySteps(c *community.Communities) error {
	ours, separator, cell := o.Layout == "steps", " ", spacedCell
	more := o.attributeColumns(c)
	if ours {
		separator, cell = ",", csvCell
		o.put("step,node,community", o.headerEnd(more), "\n")
	}
	cursor, name, label := c.Cursor(), o.spelling(c.Names(), cell), o.spelling(c.Labels(), cell)
	for t := range c.Len() {
		s, step := cursor.Step(t), strconv.Itoa(t)+separator
		end := o.timeCells(t, t+1) + "\n"
		for i, node := range s.Nodes {
			o.put(step, name(node), separator, label(s.Labels[i]), more.cells(node), end)
		}
		for i := 0; ours && i < len(s.Unknown); i++ {
			o.put(step, name(s.Unknown[i]), ",", more.cells(s.Unknown[i]), end)
		}
		switch {
		case ours && (t == 0 || t == c.Len()-1 || o.Times) && len(s.Nodes)+len(s.Unknown) == 0:
			o.put(step, ",", more.cells(-1), end)
		case !ours && len(s.Nodes) == 0:
			o.lose("steps without communities")
		case !ours && len(s.Unknown) > 0:
			o.lose("unknown nodes")
		}
		if err := o.stepDone(t, c.Len()); err != nil {
			return err
		}
	}
	return nil
}

// communityLines writes one community a line, in order of label, with the space
// after each node that Greene's generator writes.
func (o *output) communityLines(c *community.Communities) error {
	s, name := c.Step(0), o.spelling(c.Names(), spacedCell)
	for line, group := range s.Groups() {
		for _, node := range group.Nodes {
			o.put(name(node), " ")
		}
		if o.put("\n"); c.Labels().Name(group.Label) != strconv.Itoa(line) {
			o.lose("labels")
		}
	}
	if len(s.Unknown) > 0 {
		o.lose("unknown nodes")
	}
	return o.stopped()
}
