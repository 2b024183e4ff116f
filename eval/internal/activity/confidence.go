package activity

import (
	"context"
	"image/color"
	"math"
	"slices"
)

// Certain is the confidence, in per cent, of a cell that leaves no doubt or has no label.
const Certain = 100

// Confidence returns the probability of each cell's label in per cent, by column and then
// by the given nodes, or nil if the communities have none. An overlap takes its highest.
func (p *Panel) Confidence(ctx context.Context, nodes []int32) ([][]uint8, error) {
	if p.Communities.Confidence(0) == nil {
		return nil, nil
	}
	columns := make([][]uint8, len(p.Steps))
	cursor := p.Communities.Cursor()
	for column, t := range p.Steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		step, probabilities := cursor.Step(t), p.Communities.Confidence(t)
		columns[column] = slices.Repeat([]uint8{Certain}, len(nodes))
		for row, node := range nodes {
			first, labelled := slices.BinarySearch(step.Nodes, node)
			if !labelled {
				continue
			}
			highest := float64(slices.Max(probabilities[first : first+len(LabelsOf(step, node))]))
			if math.IsNaN(highest) {
				highest = 0
			}
			columns[column][row] = uint8(math.Round(Certain * max(0, min(highest, 1))))
		}
	}
	return columns, nil
}

// Paled mixes a colour with white as confidence falls. A trace is left even at 0, so that
// an unsure node does not look absent.
func Paled(c color.NRGBA, confidence uint8) color.NRGBA {
	const mostWhite = 0.85
	white := mostWhite * float64(Certain-confidence) / Certain
	mix := func(channel uint8) uint8 { return channel + uint8(white*float64(255-channel)) }
	return color.NRGBA{mix(c.R), mix(c.G), mix(c.B), 255}
}
