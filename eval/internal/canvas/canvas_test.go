package canvas

import (
	"context"
	"errors"
	"image/color"
	"testing"
)

func TestRenderStopsWithItsContext(t *testing.T) {
	for _, format := range []string{"png", "svg", "pdf"} {
		ctx, cancel := context.WithCancel(t.Context())
		var painted [2]bool
		file, err := Render(ctx, format, 20, 20, func(c *Canvas) {
			for i := range painted {
				c.Picture(Box{0, 0, 10, 10}, func(_, _ float64) color.NRGBA {
					painted[i] = true
					return color.NRGBA{A: 255}
				})
				cancel()
			}
		})
		cancel()
		if file != nil || !errors.Is(err, context.Canceled) || painted != [2]bool{true, false} {
			t.Errorf("%s: got %d bytes and %v, having painted %v", format, len(file), err, painted)
		}
	}
}
