package report

import (
	"context"
	"image/color"

	"github.com/theseus-bench/theseus/eval/internal/activity"
)

// panelData is one panel of an explorer. Its rows are those of the map, followed by those
// of the nodes that can be searched for but are not drawn.
type panelData struct {
	Title   string   `json:"title"`
	Labels  []string `json:"labels"`
	Names   []string `json:"names"`   // by label, empty for one that has none
	Colours []uint32 `json:"colours"` // by label, as 0xRRGGBB
	Folded  []bool   `json:"folded"`  // by label
	Sets    [][]int  `json:"sets"`    // the labels of each cell
	Runs    []int32  `json:"runs"`    // row by row, pairs of a cell and a number of columns
	// Confidence is in per cent, row by row. It is nil if the communities have none.
	Confidence []uint8   `json:"confidence"`
	Fold       *foldData `json:"fold"`
}

type foldData struct {
	Name   string    `json:"name"`
	Colour uint32    `json:"colour"`
	Shares []float32 `json:"shares"` // by column
}

func packed(c color.NRGBA) uint32 { return uint32(c.R)<<16 | uint32(c.G)<<8 | uint32(c.B) }

// describePanel joins the rows that panel i has in some maps.
func (e explorerPart) describePanel(ctx context.Context, i int, maps ...*activity.Map) (panelData, error) {
	data := panelData{Title: e.panels[i].Title, Labels: []string{}, Sets: [][]int{}, Runs: []int32{}}
	number := map[int32]int{}
	for _, m := range maps {
		p := m.Panels[i]
		for _, label := range p.Labels {
			if _, known := number[label]; known {
				continue
			}
			number[label] = len(data.Labels)
			text := p.Communities.Labels().Name(label)
			data.Labels = append(data.Labels, text)
			data.Names = append(data.Names, e.words.Name(i, text))
			data.Colours = append(data.Colours, packed(p.Colour(label)))
			data.Folded = append(data.Folded, p.Folds(label))
		}
		data.addRows(p, len(m.Nodes), number)
		confidence, err := p.Confidence(ctx, m.Nodes)
		if err != nil {
			return data, err
		}
		for row := range m.Nodes {
			for _, column := range confidence {
				data.Confidence = append(data.Confidence, column[row])
			}
		}
	}
	if fold := maps[0].Panels[i].Fold; fold != nil {
		data.Fold = &foldData{Name: fold.Name(), Colour: packed(activity.FoldedColour)}
		for column := range fold.All {
			data.Fold.Shares = append(data.Fold.Shares, float32(fold.Share(column)))
		}
	}
	return data, nil
}

// addRows appends the cells of a panel, whose labels have the given numbers in the page.
func (data *panelData) addRows(p *activity.Panel, rows int, number map[int32]int) {
	firstCell := int32(len(data.Sets))
	for _, set := range p.Sets {
		labels := make([]int, len(set))
		for i, label := range set {
			labels[i] = number[label]
		}
		data.Sets = append(data.Sets, labels)
	}
	for row := range rows {
		for i, column := range p.Cells {
			switch cell := column[row]; {
			case i > 0 && cell == p.Cells[i-1][row]:
				data.Runs[len(data.Runs)-1]++
			case cell < 0:
				data.Runs = append(data.Runs, cell, 1)
			default:
				data.Runs = append(data.Runs, firstCell+cell, 1)
			}
		}
	}
}
