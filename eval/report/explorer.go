package report

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"image/color"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/timeaxis"
	"github.com/theseus-bench/theseus/eval/plot"
)

const mostPanels = 16

type explorerPart struct {
	graph  *graph.Graph
	panels []plot.Panel
	words  plot.AnnotationOptions
}

// Explorer is the map of plot.TAM for each panel, to hover, zoom and click, with
// the graph (unless it is nil) played through time on one layout. All must have
// the same number of steps. Marks are not drawn.
func Explorer(g *graph.Graph, panels ...plot.Panel) Part {
	return explorerPart{graph: g, panels: panels}
}

// AnnotatedExplorer is Explorer with names for communities and marked moments.
func AnnotatedExplorer(g *graph.Graph, words plot.AnnotationOptions, panels ...plot.Panel) Part {
	return explorerPart{g, panels, words}
}

// explorerData is what assets/explorer.js reads.
type explorerData struct {
	Nodes      []string        `json:"nodes"` // by row
	Steps      []int           `json:"steps"` // by column
	Times      []string        `json:"times"` // by column, if they are not the steps
	Axis       *axisData       `json:"axis"`  // nil unless the times are real
	Attributes []attributeData `json:"attributes"`
	Unknown    uint32          `json:"unknown"`
	Panels     []panelData     `json:"panels"`
	Network    *networkData    `json:"network"`
}

type panelData struct {
	Title   string   `json:"title"`
	Labels  []string `json:"labels"`
	Colours []uint32 `json:"colours"` // by label, as 0xRRGGBB
	Sets    [][]int  `json:"sets"`    // the labels of each cell
	Runs    []int32  `json:"runs"`    // row by row, pairs of a cell and a number of columns
}

func (e explorerPart) render(ctx context.Context, p *page) error {
	m, err := e.layOut(ctx)
	if err != nil {
		return err
	}
	data := explorerData{Nodes: []string{}, Steps: m.Panels[0].Steps, Unknown: packed(activity.UnknownColour)}
	for _, node := range m.Nodes {
		data.Nodes = append(data.Nodes, m.Names.Name(node))
	}
	for i, panel := range m.Panels {
		data.Panels = append(data.Panels, describePanel(e.panels[i].Title, panel, len(m.Nodes)))
	}
	notes, times := m.Notes(), e.times()
	data.Times, data.Attributes = timeLabels(times, data.Steps), e.describeAttributes(m, data.Nodes)
	if axis := timeaxis.New(times); axis != nil {
		data.Axis = describeAxis(axis, data.Steps)
		if axis.Note != "" {
			notes = append(notes, axis.Note)
		}
	}
	if e.graph != nil {
		if data.Network, err = describeNetwork(ctx, e.graph, data.Nodes, data.Steps); err != nil {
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
	options.Graph = e.graph
	return activity.New(ctx, panels, options)
}

func packed(c color.NRGBA) uint32 { return uint32(c.R)<<16 | uint32(c.G)<<8 | uint32(c.B) }

func describePanel(title string, p *activity.Panel, rows int) panelData {
	data := panelData{Title: title, Labels: []string{}, Colours: []uint32{}, Sets: make([][]int, len(p.Sets)), Runs: []int32{}}
	number := make(map[int32]int, len(p.Labels))
	for i, label := range p.Labels {
		number[label] = i
		data.Labels, data.Colours = append(data.Labels, p.Communities.Labels().Name(label)), append(data.Colours, packed(p.Colour(label)))
	}
	for cell, set := range p.Sets {
		for _, label := range set {
			data.Sets[cell] = append(data.Sets[cell], number[label])
		}
	}
	for row := range rows {
		for i, column := range p.Cells {
			if i > 0 && column[row] == p.Cells[i-1][row] {
				data.Runs[len(data.Runs)-1]++
			} else {
				data.Runs = append(data.Runs, column[row], 1)
			}
		}
	}
	return data
}
