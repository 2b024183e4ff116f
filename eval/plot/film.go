package plot

import (
	"cmp"
	"context"
	"image"
	"image/color"
	"image/gif"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/internal/canvas"
	"github.com/theseus-bench/theseus/eval/internal/layout"
)

const (
	mostFilmSteps = 100
	mostFrames    = 400
	// mostBetween is the most frames in which nodes glide from one step to the next.
	mostBetween = 8
	// filmDPI holds up to filmPixels a frame.
	filmDPI, filmPixels = 100, 1e6
	// Delays are in hundredths of a second.
	glideDelay, lastDelay, wholeFilm = 4, 200, 2000
)

// A film is the steps of a network, one after another.
type film struct {
	scene  *scene
	stills [][]still // by panel, then step
	asked  int       // the panels that a page would need
}

// A shot is one frame of a film: a step, with its nodes on their way from the step before.
type shot struct {
	step   int
	places layout.Layout
	delay  int
}

// write makes a GIF whose frames have the titles, the legend and the notes of the figure.
func (m *film) write(ctx context.Context, w io.Writer, figure Figure) error {
	shots, err := m.shots(ctx)
	if err != nil {
		return err
	}
	figure.columns = 3
	figure.panelWidth = textWidth / max(float64(figure.across(len(m.stills))), 1.4)
	file := gif.GIF{Image: make([]*image.Paletted, len(shots)), Delay: make([]int, len(shots))}
	err = work.Each(ctx, len(shots), func(i int) error {
		frame := figure
		frame.panels = nil
		for _, stills := range m.stills {
			frame.panels = append(frame.panels, m.scene.panel(stills[shots[i].step], shots[i].places))
		}
		width, height, draw := frame.layOut()
		dpi := max(min(filmDPI, int(pointsPerInch*math.Sqrt(filmPixels/(width*height)))), 1)
		pixels, err := canvas.Raster(ctx, width, height, dpi, draw)
		file.Image[i], file.Delay[i] = paletted(pixels), shots[i].delay
		return cmp.Or(err, work.Progress(ctx, "frames", i+1, len(shots)))
	})
	if err != nil {
		return err
	}
	return gif.EncodeAll(w, &file)
}

// shots lets the nodes follow the communities of the first panel, if it has any.
func (m *film) shots(ctx context.Context) (shots []shot, err error) {
	stills := m.stills[0]
	var places []layout.Layout
	if stills[0].groups != nil {
		groups := make([][]int32, len(stills))
		for i, one := range stills {
			groups[i] = one.groups
		}
		if places, err = layout.Follow(ctx, m.scene.Layout, groups); err != nil {
			return nil, err
		}
	}
	if places == nil {
		places = slices.Repeat([]layout.Layout{m.scene.Layout}, len(stills))
	}
	// A move that is shorter than a node is wide needs no frames of its own.
	near := func(p, q layout.Point) bool { return math.Hypot(p.X-q.X, p.Y-q.Y) < 2*places[0].Radius }
	moves := func(step int) bool {
		return step > 0 && !slices.EqualFunc(places[step-1].Points, places[step].Points, near)
	}
	moving := 0
	for step := range stills {
		if moves(step) {
			moving++
		}
	}
	between, stay := min((mostFrames-len(stills))/max(moving, 1), mostBetween), min(wholeFilm/len(stills), 80)
	for step, to := range places {
		for k := 1; moves(step) && k <= between; k++ {
			share := (1 - math.Cos(math.Pi*float64(k)/float64(between+1))) / 2
			on := layout.Layout{Radius: to.Radius}
			for node, p := range places[step-1].Points {
				q := to.Points[node]
				on.Points = append(on.Points, layout.Point{X: p.X + share*(q.X-p.X), Y: p.Y + share*(q.Y-p.Y)})
			}
			shots = append(shots, shot{step, on, glideDelay})
		}
		shots = append(shots, shot{step, to, stay})
	}
	shots[len(shots)-1].delay = lastDelay
	return shots, nil
}

// paletted keeps the commonest colours of a picture exactly, so that a community's does not flicker.
func paletted(pixels *image.RGBA) *image.Paletted {
	const mostColours = 256
	at := func(i int) [3]uint8 { return [3]uint8(pixels.Pix[4*i:]) }
	counts := map[[3]uint8]int{}
	for i := 0; i < len(pixels.Pix)/4; {
		first := i
		for i < len(pixels.Pix)/4 && at(i) == at(first) {
			i++
		}
		counts[at(first)] += i - first
	}
	colours := slices.SortedFunc(maps.Keys(counts), func(a, b [3]uint8) int {
		return cmp.Or(counts[b]-counts[a], slices.Compare(a[:], b[:]))
	})
	picture, nearest := image.NewPaletted(pixels.Rect, nil), map[[3]uint8]uint8{}
	for rank, c := range colours {
		if colour := (color.RGBA{c[0], c[1], c[2], 255}); rank < mostColours {
			picture.Palette, nearest[c] = append(picture.Palette, colour), uint8(rank)
		} else {
			nearest[c] = uint8(picture.Palette.Index(colour))
		}
	}
	for i := range picture.Pix {
		if i > 0 && at(i) == at(i-1) {
			picture.Pix[i] = picture.Pix[i-1]
		} else {
			picture.Pix[i] = nearest[at(i)]
		}
	}
	return picture
}
