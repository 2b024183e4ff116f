package plot

import (
	"errors"
	"fmt"
	"math"

	"github.com/theseus-bench/theseus/eval/internal/canvas"
)

// An XMark is a labelled vertical line at a value of X, such as a threshold.
type XMark struct {
	Label string
	X     float64
}

// makeRoomFor widens the horizontal axis to any mark that lies beyond it.
func (s *summary) makeRoomFor(marks []XMark) error {
	for _, mark := range marks {
		if s.x.names != nil {
			return errors.New("marks need numbers along the horizontal axis, not categories")
		}
		if math.IsNaN(mark.X) || math.IsInf(mark.X, 0) || !s.x.shows(mark.X) {
			return fmt.Errorf("the mark %q is at %v, which the horizontal axis cannot show", mark.Label, mark.X)
		}
		s.x.include(mark.X)
	}
	return nil
}

// drawXMarks writes each label along the top of its line, on the left unless the axis is in the way.
func (f frame) drawXMarks(c *canvas.Canvas, marks []XMark) {
	stroke := canvas.Stroke{Colour: noteText.Colour, Width: 0.6, Dashes: markDashes[1]}
	text := noteText
	text.Angle = 90
	for _, mark := range marks {
		x := f.xOf(mark.X)
		c.Lines(stroke, []canvas.Point{{X: x, Y: f.Y}, {X: x, Y: f.Bottom()}})
		labelX := x - text.Size
		if labelX-text.Size < f.X {
			labelX = x + text.Size
		}
		c.Write(text.At(canvas.End), labelX, f.Y+tickLength, mark.Label)
	}
}
