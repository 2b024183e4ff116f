package plot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/canvas"
	"github.com/theseus-bench/theseus/eval/internal/layout"
	"github.com/theseus-bench/theseus/eval/internal/nodenames"
	"github.com/theseus-bench/theseus/eval/internal/timeaxis"
)

const (
	mostNodes     = 5000
	mostEdges     = 30_000
	mostNamed     = 40 // nodes, for their names to be written
	mostInLegend  = 16
	edgesInStroke = 16 // keeps files small, while crossings still darken
)

// A scene is the part of a graph that a figure shows.
type scene struct {
	layout.Layout
	names    []string
	titles   []string // what to call them
	index    []int32  // from the graph's nodes to names and Points; -1 if left out
	kind     graph.Kind
	isTarget []bool // as names, in a two-mode graph
}

// Network draws the given steps of a graph, for each panel of communities if there
// are any. A node has one place in all panels, and a label its colour in TAM.
// Directed edges are arrows, negative ones red and dashed, and the targets of a
// two-mode graph squares. Of over 100 panels, the figure can only be written as a GIF.
func Network(ctx context.Context, g *graph.Graph, steps []int, panels []Panel, page Page) (*Figure, error) {
	return network(ctx, g, steps, panels, "", page)
}

// NetworkBy is Network with the nodes coloured by one of their attributes.
func NetworkBy(ctx context.Context, g *graph.Graph, steps []int, attribute string, page Page) (*Figure, error) {
	return network(ctx, g, steps, nil, attribute, page)
}

func network(ctx context.Context, g *graph.Graph, steps []int, panels []Panel, attribute string, page Page) (*Figure, error) {
	if err := checkSteps(steps, g.Len(), "the graph has"); err != nil {
		return nil, err
	}
	asked := len(steps) * max(len(panels), 1)
	if err := page.check(max(len(panels), 1)); err != nil {
		return nil, err
	}
	colours, err := networkColours(ctx, steps, panels)
	if err != nil {
		return nil, err
	}
	f := &Figure{kind: "network", page: page, columns: 3, panelWidth: 0.7 * textWidth, aspect: 1}
	if len(panels) > 1 && len(steps) > 1 {
		f.columns = len(steps)
	}
	if across := f.across(len(steps) * max(len(panels), 1)); across > 1 {
		f.panelWidth = textWidth / float64(min(across, 4))
	}
	if len(steps) > mostFilmSteps {
		f.note("The animation shows %d evenly spaced steps of %d.", mostFilmSteps, len(steps))
		all := steps
		steps = activity.Spread(len(all), mostFilmSteps)
		for i, place := range steps {
			steps[i] = all[place]
		}
	}
	s, err := newScene(ctx, f, g, steps)
	if err != nil {
		return nil, err
	}
	var byAttribute [][]color.NRGBA
	if attribute != "" {
		byAttribute, err = s.attributeFills(f, g, attribute)
		if err != nil {
			return nil, err
		}
	}
	f.film = &film{scene: s, asked: asked, stills: make([][]still, max(len(panels), 1))}
	unknown, times := false, timeaxis.New(g.Times())
	for _, t := range steps {
		one := still{fills: byAttribute}
		one.nodes, one.edges = s.contents(f, g, t)
		when := ""
		if times != nil {
			when = strings.TrimSpace(times.Label(t) + " " + times.Zone())
		} else if len(steps) > 1 {
			when = fmt.Sprintf("step %d", t)
		}
		for p := range f.film.stills {
			if one.title = when; len(panels) > 0 {
				one.title = strings.TrimSuffix(strings.TrimPrefix(panels[p].Title+", "+when, ", "), ", ")
				one.fills, one.groups = s.fills(colours.Panels[p], t)
			} else if attribute == "" {
				one.fills = slices.Repeat([][]color.NRGBA{{activity.Hue(0)}}, len(s.names))
			}
			unknown = unknown || slices.ContainsFunc(one.nodes, func(node int32) bool { return one.fills[node][0] == activity.UnknownColour })
			f.film.stills[p] = append(f.film.stills[p], one)
		}
	}
	if asked <= mostPanels {
		for _, one := range slices.Concat(f.film.stills...) {
			f.panels = append(f.panels, s.panel(one, s.Layout))
		}
	}
	if len(panels) == 1 {
		f.legend = labelLegend(colours.Panels[0], steps)
	}
	if unknown {
		f.legend = append(f.legend, swatch("unknown", activity.UnknownColour))
	}
	f.legend = append(f.legend, kindLegend(g.Kind())...)
	return f, nil
}

// A still is the network at one step, in the colours of one panel. Its nodes are numbered as in the scene.
type still struct {
	title  string
	nodes  []int32
	edges  []graph.Edge
	fills  [][]color.NRGBA
	groups []int32 // by node, as layout.Follow takes them; nil without communities
}

func (s *scene) panel(one still, places layout.Layout) panel {
	placed := *s
	placed.Layout = places
	return panel{one.title, func(c *canvas.Canvas, area canvas.Box) { placed.draw(c, area, one.nodes, one.edges, one.fills) }}
}

func checkSteps(steps []int, length int, owner string) error {
	if len(steps) == 0 {
		return errors.New("no step to draw")
	}
	for _, t := range steps {
		if t < 0 || t >= length {
			return fmt.Errorf("there is no step %d: %s %s", t, owner, english.Count(length, "step"))
		}
	}
	return nil
}

func networkColours(ctx context.Context, steps []int, panels []Panel) (*activity.Map, error) {
	if len(panels) == 0 {
		return &activity.Map{}, nil
	}
	m, err := activity.New(ctx, communitiesOf(panels), activity.Standard())
	for i := 0; i < len(panels) && err == nil; i++ {
		err = checkSteps(steps, panels[i].Communities.Len(), "the communities have")
	}
	return m, err
}

func newScene(ctx context.Context, f *Figure, g *graph.Graph, steps []int) (*scene, error) {
	degree, cursor := make([]int, g.Names().Len()), g.Cursor()
	var nodes []int32
	for _, t := range steps {
		for _, node := range cursor.Nodes(t) {
			if degree[node]++; degree[node] == 1 {
				nodes = append(nodes, node)
			}
		}
		for _, e := range cursor.Edges(t) {
			degree[e.U]++
			degree[e.V]++
		}
	}
	if len(nodes) > mostNodes {
		f.note("The figure shows %d of the %d nodes: a region around the node with the most edges.", mostNodes, len(nodes))
		slices.SortFunc(nodes, func(a, b int32) int { return cmp.Or(degree[b]-degree[a], int(a-b)) })
		nodes = layout.Region(cursor.Snapshot(steps[0]), nodes, mostNodes)
	}
	s := &scene{kind: g.Kind(), index: slices.Repeat([]int32{-1}, len(degree))}
	title := nodenames.Of(g.Names(), g.Attributes())
	for i, node := range nodes {
		s.titles = append(s.titles, title(node))
		s.index[node], s.names = int32(i), append(s.names, g.Names().Name(node))
		s.isTarget = append(s.isTarget, g.IsTarget(node))
	}
	var err error
	s.Layout, err = layout.Place(ctx, g, steps, s.index, len(nodes))
	return s, err
}

// contents returns the nodes and edges of a step, numbered as in the scene.
func (s *scene) contents(f *Figure, g *graph.Graph, t int) (nodes []int32, edges []graph.Edge) {
	cursor := g.Cursor()
	for _, node := range cursor.Nodes(t) {
		if s.index[node] >= 0 {
			nodes = append(nodes, s.index[node])
		}
	}
	all := slices.DeleteFunc(cursor.Edges(t), func(e graph.Edge) bool { return s.index[e.U] < 0 || s.index[e.V] < 0 })
	if len(all) > mostEdges {
		f.note("Step %d shows an even sample of %d of its %d edges.", t, mostEdges, len(all))
	}
	for _, i := range activity.Spread(len(all), mostEdges) {
		edges = append(edges, graph.Edge{U: s.index[all[i].U], V: s.index[all[i].V], Weight: all[i].Weight})
	}
	return nodes, edges
}

// fills returns the colours of each node, which are several where communities overlap, and its first label.
func (s *scene) fills(p *activity.Panel, t int) (fills [][]color.NRGBA, groups []int32) {
	fills, groups = make([][]color.NRGBA, len(s.names)), slices.Repeat([]int32{layout.Absent}, len(s.names))
	step := p.Communities.Step(t)
	for i, name := range s.names {
		fills[i] = []color.NRGBA{activity.UnknownColour}
		node, known := p.Communities.Names().Find(name)
		if !known {
			continue
		}
		if _, isUnknown := slices.BinarySearch(step.Unknown, node); isUnknown {
			groups[i] = layout.Unknown
		}
		for k, label := range activity.LabelsOf(step, node) {
			if k == 0 {
				fills[i], groups[i] = nil, label
			}
			fills[i] = append(fills[i], p.Colour(label))
		}
	}
	return fills, groups
}

func labelLegend(p *activity.Panel, steps []int) []legendEntry {
	var labels []int32
	for _, t := range steps {
		labels = append(labels, p.Communities.Step(t).Labels...)
		slices.Sort(labels)
		if labels = slices.Compact(labels); len(labels) > mostInLegend {
			return nil
		}
	}
	var entries []legendEntry
	for _, label := range labels {
		entries = append(entries, swatch(p.Communities.Labels().Name(label), p.Colour(label)))
	}
	return entries
}

func (s *scene) draw(c *canvas.Canvas, area canvas.Box, nodes []int32, edges []graph.Edge, fills [][]color.NRGBA) {
	side, centre := 0.96*min(area.W, area.H), area.Centre()
	at := func(node int32) canvas.Point {
		return canvas.Point{X: centre.X + side*(s.Points[node].X-0.5), Y: centre.Y + side*(s.Points[node].Y-0.5)}
	}
	radius := side * s.Radius
	s.drawEdges(c, edges, at, radius)
	for _, node := range nodes {
		if s.isTarget[node] {
			drawSquare(c, at(node), radius, fills[node])
			continue
		}
		c.Sector(white, at(node), 1.15*radius, 0, 1)
		for i, fill := range fills[node] {
			slice := 1 / float64(len(fills[node]))
			c.Sector(fill, at(node), radius, float64(i)*slice, float64(i+1)*slice)
		}
	}
	if len(s.names) > mostNamed {
		return
	}
	style := noteText.At(canvas.Middle)
	style.Size = max(min(style.Size, 1.1*radius), 4)
	above := slices.ContainsFunc(s.titles, func(name string) bool { return style.Width(name) > 1.8*radius })
	for _, node := range nodes {
		p := at(node)
		if style.Colour = inkOn(fills[node][0]); above {
			style.Colour, style.Anchor, p.Y = ink, s.Points[node].X, p.Y-radius-style.Size/2-1
		}
		c.Write(style, p.X, p.Y, style.Fit(s.titles[node], side/4))
	}
}
