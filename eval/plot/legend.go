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
	lefts   []float64 // by entry
	rows    []int     // by entry
	width   float64
}

// arrangeLegend uses the grid with the fewest rows that fits a width. Where a few long entries
// would leave only one column, it fills each row as text does.
func arrangeLegend(entries []legendEntry, width float64) legend {
	var fitted []legendEntry
	var widths []float64
	for _, e := range entries {
		text := smallText.Fit(e.text, width-keyWidth-keyGap)
		fitted, widths = append(fitted, legendEntry{text, e.key}), append(widths, keyWidth+keyGap+smallText.Width(text))
	}
	for rows := 1; rows < len(entries); rows++ {
		columns := make([]float64, (len(entries)+rows-1)/rows)
		for i, w := range widths {
			columns[i%len(columns)] = max(columns[i%len(columns)], w)
		}
		l := legend{entries: fitted}
		for i := range entries {
			l.place(columns[i%len(columns)], columns[(i+len(columns)-1)%len(columns)], i%len(columns) == 0)
		}
		if l.width <= width {
			return l
		}
	}
	l := legend{entries: fitted}
	for i, w := range widths {
		before := widths[max(i-1, 0)]
		l.place(w, before, i == 0 || l.lefts[i-1]+before+entryGap+w > width)
	}
	return l
}

// place gives the next entry its room, in a new row or after the room of the one before.
func (l *legend) place(room, before float64, newRow bool) {
	left, row := 0.0, 0
	if last := len(l.rows) - 1; last >= 0 && newRow {
		row = l.rows[last] + 1
	} else if last >= 0 {
		left, row = l.lefts[last]+before+entryGap, l.rows[last]
	}
	l.lefts, l.rows, l.width = append(l.lefts, left), append(l.rows, row), max(l.width, left+room)
}

func (l *legend) height() float64 {
	if len(l.entries) == 0 {
		return 0
	}
	return 2 + legendRow*float64(l.rows[len(l.rows)-1]+1)
}

func (l *legend) draw(c *canvas.Canvas, centre, top float64) {
	for i, e := range l.entries {
		x, y := centre-l.width/2+l.lefts[i], top+2+legendRow*(float64(l.rows[i])+0.5)
		e.key(c, canvas.Box{X: x, Y: y - 4, W: keyWidth, H: 8})
		c.Write(smallText, x+keyWidth+keyGap, y, e.text)
	}
}
