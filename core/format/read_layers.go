package format

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/markup"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// numberLayers makes each layer of a multilayer network a step. Layers that are numbers are the
// times of their steps. Named ones go in the order of their declarations, and then of their names.
func (d *document) numberLayers() error {
	if !d.Layered {
		return nil
	}
	if d.InterLayer > 0 {
		d.Drop(d.InterLayer, "link between layers", "links between layers")
	}
	if d.Repeats > 0 {
		d.Remark("%s once",
			records.Counted(d.Repeats, "edge that is listed again counts", "edges that are listed again count"))
	}
	d.Remark("each layer is a step")
	used, numbered := map[string]bool{}, d.Layers == nil
	d.EachSpell(func(s *markup.Spell) {
		if s.Instant {
			used[s.Start], numbered = true, numbered && cells.IsNumber(s.Start)
		}
	})
	if numbered {
		return nil
	}
	if d.inSeries {
		return fmt.Errorf("%s: its layers are steps, so it cannot be a step of a series; read one file at a time",
			d.file.Name)
	}
	undeclared, _ := graph.NewNames(slices.Collect(maps.Keys(used)))
	layers := slices.Clone(d.Layers)
	for i := range int32(undeclared.Len()) {
		layers = append(layers, undeclared.Name(i))
	}
	steps := map[string]string{}
	for _, layer := range layers {
		if steps[layer] != "" {
			continue
		}
		step := float64(len(steps))
		d.out.Add(cells.None, cells.None, step, step, 1) // A declared layer is a step even if it is empty.
		steps[layer] = strconv.Itoa(len(steps))
		d.traits.StepNames = append(d.traits.StepNames, layer)
	}
	d.EachSpell(func(s *markup.Spell) {
		if s.Instant {
			*s = markup.Instant(steps[s.Start])
		}
	})
	return nil
}

// namesLayers reports whether the steps of some elements are words, such as "work", and not times.
func namesLayers(elements []markup.Element) bool {
	return slices.ContainsFunc(elements, func(e markup.Element) bool {
		return len(e.Spells) > 0 && e.Spells[0].Instant && !cells.IsNumber(e.Spells[0].Start) && !cells.IsDate(e.Spells[0].Start)
	})
}

// addLayeredNodes is addNodes for a multilayer network. A node is in the layers in which it has
// edges and in those of its spells. One that is in none is kept in all, so that it is not lost.
func (d *document) addLayeredNodes() {
	linked := map[string]bool{}
	for _, e := range d.Edges {
		linked[e.Source], linked[e.Target] = true, true
	}
	for i := range d.Nodes {
		e := &d.Nodes[i]
		node := d.known[e.ID]
		node.life = []interval{always}
		layers, _ := d.takeSpells(e, 0)
		if e.Spells == nil && linked[e.ID] {
			continue
		}
		for _, v := range layers {
			d.out.Add(node.code, cells.None, v.start, v.end, 1)
		}
	}
}

// untimeSingleSteps handles a series of files that each hold only their own step 0, as Theseus
// writes a graph of one step. The order of the files then gives the times.
func (c *collection) untimeSingleSteps() {
	if len(c.parts) < 2 || !c.first.Timed || c.first.Dated || c.first.AddsAndRemoves {
		return
	}
	for _, part := range c.parts {
		extent := part.Extent()
		startsLater := slices.ContainsFunc(part.Start, func(start float64) bool { return start > 0 })
		if startsLater || extent.First < 0 || extent.Last > 1 || !extent.Whole {
			return
		}
	}
	for _, part := range c.parts {
		part.Start, part.End = nil, nil
	}
	c.first.Timing = records.Timing{}
}
