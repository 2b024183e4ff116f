package report

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/timeaxis"
	"github.com/theseus-bench/theseus/eval/plot"
)

const (
	mostPanels = 16
	// Nodes that have no row on the map are still listed, for the search, as far as
	// these bounds allow. They keep a page to a few megabytes.
	mostUndrawnNodes = 40_000
	mostUndrawnCells = 2_000_000
)

type explorerPart struct {
	graph  *graph.Graph
	panels []plot.Panel
	words  plot.AnnotationOptions
	// flows adds an alluvial diagram, after the maps unless flowsFirst.
	flows, flowsFirst bool
}

// Explorer is the map of plot.TAM for each panel, to hover, zoom and click, with
// the graph (unless it is nil) played through time, its nodes following the
// communities of the first panel. All must have the same number of steps. A panel's Marks are not drawn. The reader can search for a
// node to see its path, and choose a community to see its members.
func Explorer(g *graph.Graph, panels ...plot.Panel) Part {
	return explorerPart{graph: g, panels: panels}
}

// AnnotatedExplorer is Explorer with names for communities and marked moments.
func AnnotatedExplorer(g *graph.Graph, words plot.AnnotationOptions, panels ...plot.Panel) Part {
	return explorerPart{graph: g, panels: panels, words: words}
}

// AlluvialExplorer is AnnotatedExplorer with an alluvial diagram of the last panel, before the
// maps or after them. A click on a flow lists its nodes, and highlights them on the maps.
func AlluvialExplorer(g *graph.Graph, words plot.AnnotationOptions, before bool, panels ...plot.Panel) Part {
	return explorerPart{g, panels, words, true, before}
}

// explorerData is what assets/explorer.js reads.
type explorerData struct {
	Nodes      []string        `json:"nodes"` // by row, then those that are not drawn
	Rows       int             `json:"rows"`
	Total      int             `json:"total"` // of nodes, listed or not
	Moments    []momentData    `json:"moments"`
	Steps      []int           `json:"steps"` // by column
	Times      []string        `json:"times"` // by column, if they are not the steps
	Axis       *axisData       `json:"axis"`  // nil unless the times are real
	Attributes []attributeData `json:"attributes"`
	Unknown    uint32          `json:"unknown"`
	Panels     []panelData     `json:"panels"`
	Network    *networkData    `json:"network"`
	Flows      *flowsData      `json:"flows"`
}

type momentData struct {
	Text   string `json:"text"`
	Column int    `json:"column"`
}

func (e explorerPart) render(ctx context.Context, p *page) error {
	m, err := e.layOut(ctx)
	if err != nil {
		return err
	}
	data := explorerData{Nodes: []string{}, Steps: m.Panels[0].Steps, Unknown: packed(activity.UnknownColour)}
	if err := e.words.Check(e.panels[0].Communities.Len()); err != nil {
		return err
	}
	for _, moment := range e.words.Moments {
		column, _ := slices.BinarySearch(data.Steps, moment.Step)
		data.Moments = append(data.Moments, momentData{moment.Text, column})
	}
	undrawn, err := m.Undrawn(ctx, min(mostUndrawnNodes, mostUndrawnCells/max(len(data.Steps)*len(m.Panels), 1)))
	if err != nil {
		return err
	}
	data.Rows, data.Total = len(m.Nodes), m.Total
	nodes := slices.Concat(m.Nodes, undrawn.Nodes)
	var ids []string
	for _, node := range nodes {
		ids, data.Nodes = append(ids, m.Names.Name(node)), append(data.Nodes, m.Title(node))
	}
	if last := m.Panels[len(m.Panels)-1]; e.flows && len(last.Steps) > 1 {
		if data.Flows, err = describeFlows(ctx, last, nodes); err != nil {
			return err
		}
		data.Flows.First = e.flowsFirst
	}
	for i := range m.Panels {
		panel, err := e.describePanel(ctx, i, m, undrawn)
		if err != nil {
			return err
		}
		data.Panels = append(data.Panels, panel)
	}
	notes, times := m.Notes(), e.times()
	if len(data.Nodes) < m.Total {
		notes = append(notes, fmt.Sprintf("The search and the lists of members know %d of the %d nodes.", len(data.Nodes), m.Total))
	}
	data.Times, data.Attributes = timeLabels(times, data.Steps), e.describeAttributes(m, ids)
	if len(ids) > 0 && !slices.Equal(ids, data.Nodes) {
		data.Attributes = slices.DeleteFunc(data.Attributes, func(a attributeData) bool { return slices.Equal(a.Values, data.Nodes) })
		data.Attributes = append(data.Attributes, attributeData{"id", ids})
	}
	if axis := timeaxis.New(times); axis != nil {
		data.Axis = describeAxis(axis, data.Steps)
		if axis.Note != "" {
			notes = append(notes, axis.Note)
		}
	}
	if e.graph != nil {
		data.Network, err = describeNetwork(ctx, e.graph, ids[:data.Rows], m.Panels[0])
		if err != nil {
			return err
		}
		if len(m.Nodes) < m.Total {
			notes = append(notes, "The network shows the nodes of the map and the edges among them.")
		}
		if thinning := data.Network.thinning; thinning > 1 {
			notes = append(notes, fmt.Sprintf("The network shows the edges of one pair of nodes in %d, chosen at random.", thinning))
		}
	}
	var file bytes.Buffer
	packer := gzip.NewWriter(&file)
	if err := errors.Join(json.NewEncoder(packer).Encode(data), packer.Close()); err != nil {
		return err
	}
	p.markup(`<section class="explorer"><script type="application/gzip">%s</script>`+"\n"+
		`<noscript>This map needs JavaScript: open the file in a browser.</noscript></section>`+"\n", base64.StdEncoding.EncodeToString(file.Bytes()))
	for _, note := range notes {
		p.note(note)
	}
	return nil
}

func (e explorerPart) layOut(ctx context.Context) (*activity.Map, error) {
	if len(e.panels) > mostPanels {
		return nil, fmt.Errorf("got %d panels, want at most %d", len(e.panels), mostPanels)
	}
	var panels []*community.Communities
	for _, panel := range e.panels {
		c := panel.Communities
		switch panels = append(panels, c); {
		case c == nil:
			return nil, errors.New("a panel has no communities")
		case e.graph != nil && c.Len() != e.graph.Len():
			return nil, fmt.Errorf("the graph and the communities differ in steps: %d and %d", e.graph.Len(), c.Len())
		case c.Len() != panels[0].Len():
			return nil, fmt.Errorf("the panels differ in steps: %d and %d", panels[0].Len(), c.Len())
		}
	}
	options := activity.Standard()
	options.Graph, options.Fold = e.graph, true
	return activity.New(ctx, panels, options)
}
