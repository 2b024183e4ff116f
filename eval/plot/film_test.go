package plot_test

import (
	"bytes"
	"image/gif"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/plot"
)

func TestAGIFGlidesBetweenStepsWithinItsLimit(t *testing.T) {
	for _, c := range []struct{ steps, frames int }{{2, 2 + 8}, {150, 100 + 99*3}} {
		g, _ := fixture.Cliques(6, 3, c.steps)
		var groups strings.Builder
		steps := make([]int, c.steps)
		for step := range steps {
			steps[step] = step
			groups.WriteString([]string{"AABBCC ", "ABCABC ", "ABBCCA "}[step%3])
		}
		panels := []plot.Panel{{Communities: fixture.Spelled(groups.String())}}
		figure := fixture.Must(plot.Network(t.Context(), g, steps, panels, plot.Page{Width: 1, Height: 1, HideNotes: true}))
		var file bytes.Buffer
		fixture.Must(0, figure.Write(t.Context(), &file, "gif"))
		frames := fixture.Must(gif.DecodeAll(&file)).Image
		if len(frames) != c.frames || slices.Equal(frames[1].Pix, frames[2].Pix) {
			t.Errorf("%d steps make %d frames, want %d that differ", c.steps, len(frames), c.frames)
		}
		tooMany := c.steps > 100
		if err := figure.Write(t.Context(), io.Discard, "svg"); (err != nil) != tooMany || (len(figure.Notes()) > 0) != tooMany {
			t.Errorf("%d steps: got the notes %q, and on a page the error %v", c.steps, figure.Notes(), err)
		}
	}
}
