package plot

import (
	"image/color"

	"github.com/theseus-bench/theseus/eval/internal/canvas"
)

const keyWidth, keyGap, entryGap, legendRow = 18, 4, 12, 12

type legendEntry struct {
	text string
	key  func(c *canvas.Canvas, area canvas.Box)
}

func swatch(text string, colour color.NRGBA) legendEntry {
	return legendEntry{text, func(c *canvas.Canvas, area canvas.Box) {
		square := area.Inset(area.W-area.H, 0, 0, 0).Corners()
		c.Fill(colour, square)
		c.Outline(canvas.Stroke{Colour: ink, Width: 0.3}, square)
	}}
}

// A legend stands under the panels, so that it hides no data.
type legend struct {
	entries []legendEntry
	widths  []float64 // by column
}

// arrangeLegend uses the fewest rows that fit a width.
func arrangeLegend(entries []legendEntry, width float64) legend {
	l := legend{}
	for _, e := range entries {
		l.entries = append(l.entries, legendEntry{smallText.Fit(e.text, width-keyWidth-keyGap), e.key})
	}
	for rows := 1; rows <= len(entries); rows++ {
		l.widths = make([]float64, (len(entries)+rows-1)/rows)
		for i, e := range l.entries {
			column := i % len(l.widths)
			l.widths[column] = max(l.widths[column], keyWidth+keyGap+smallText.Width(e.text)+entryGap)
		}
		if l.width() <= width {
			break
		}
	}
	return l
}

func (l legend) width() float64 {
	total := -float64(entryGap)
	for _, w := range l.widths {
		total += w
	}
	return total
}

func (l legend) height() float64 {
	if len(l.entries) == 0 {
		return 0
	}
	return 2 + legendRow*float64((len(l.entries)+len(l.widths)-1)/len(l.widths))
}

func (l legend) draw(c *canvas.Canvas, centre, top float64) {
	var x float64
	for i, e := range l.entries {
		column, y := i%len(l.widths), top+2+legendRow*(float64(i/len(l.widths))+0.5)
		if column == 0 {
			x = centre - l.width()/2
		}
		e.key(c, canvas.Box{X: x, Y: y - 4, W: keyWidth, H: 8})
		c.Write(smallText, x+keyWidth+keyGap, y, e.text)
		x += l.widths[column]
	}
}
