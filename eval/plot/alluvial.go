package plot

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/alluvial"
	"github.com/theseus-bench/theseus/eval/internal/canvas"
	"github.com/theseus-bench/theseus/eval/internal/timeaxis"
)

// A Selection says what Alluvial shows. The zero value suits a page.
type Selection struct {
	Steps []int // at most MaxSelected; if nil, up to 20, evenly spaced
	Top   int   // the most communities, up to MaxSelected; 30 if 0
}

// MaxSelected bounds the steps and the communities of a Selection.
const MaxSelected = 100

// Alluvial draws communities as blocks at each step, joined by flows of the nodes
// that they share, as their events.Table has them: a node that is merely absent
// stays in its community. Of too many it shows the most significant over those
// steps, by equation 2 of Greene et al. (2010), and says so in the figure's Notes.
func Alluvial(ctx context.Context, panels []Panel, selection Selection, page Page) (*Figure, error) {
	return AnnotatedAlluvial(ctx, panels, selection, AnnotationOptions{}, page)
}

// AnnotatedAlluvial is Alluvial with names for communities and marked moments.
func AnnotatedAlluvial(ctx context.Context, panels []Panel, selection Selection, words AnnotationOptions, page Page) (*Figure, error) {
	const usualSteps, usualTop = 20, 30
	if err := page.check(len(panels)); err != nil {
		return nil, err
	}
	if selection.Top < 0 || max(selection.Top, len(selection.Steps)) > MaxSelected {
		return nil, fmt.Errorf("got %d communities and %d steps to show, want at most %d of each", selection.Top, len(selection.Steps), MaxSelected)
	}
	if err := words.Check(panels[0].Communities.Len()); err != nil {
		return nil, err
	}
	options := activity.Standard()
	options.Unordered, options.Fold = true, slices.ContainsFunc(words.Names, func(names map[string]string) bool { return len(names) > 0 })
	m, err := activity.New(ctx, communitiesOf(panels), options)
	if err != nil {
		return nil, err
	}
	f := &Figure{kind: "alluvial diagram", page: page, columns: 1, panelWidth: textWidth, aspect: 0.6}
	unknown := false
	for i, p := range m.Panels {
		subject := "The figure"
		if len(panels) > 1 {
			subject = fmt.Sprintf("Panel %d", i+1)
		}
		d := flowDrawing{Communities: p.Communities, steps: slices.Clone(selection.Steps), colours: map[int32]color.NRGBA{community.Unknown: activity.UnknownColour}}
		if selection.Steps != nil {
			if err := checkSteps(d.steps, d.Len(), "the communities have"); err != nil {
				return nil, err
			}
		} else if d.steps = activity.Spread(d.Len(), usualSteps); d.Len() > usualSteps {
			f.note("The figure shows %d evenly spaced steps of %d.", usualSteps, d.Len())
		}
		flows, err := events.NewTable(ctx, d.Communities)
		if err != nil {
			return nil, err
		}
		steps := flows.Steps(d.steps)
		labels, err := alluvial.BySignificance(ctx, steps)
		if err != nil {
			return nil, err
		}
		// Those with a name come first, and keep the colours that they have on a map.
		unnamed := func(label int32) bool { return words.Name(i, d.Labels().Name(label)) == "" }
		named := slices.DeleteFunc(slices.Clone(labels), unnamed)
		labels = append(named, slices.DeleteFunc(labels, func(label int32) bool { return !unnamed(label) })...)
		shown := labels[:min(len(labels), cmp.Or(selection.Top, usualTop))]
		if len(shown) < len(labels) && len(named) > 0 {
			f.note("%s shows %d of the %d communities.", subject, len(shown), len(labels))
		} else if len(shown) < len(labels) {
			f.note("%s shows the %d most significant of %d communities.", subject, len(shown), len(labels))
		}
		for rank, label := range shown {
			// A few out of very many need the best colours more than those of the map.
			if d.colours[label] = p.Colour(label); len(labels) > MaxSelected && len(named) == 0 {
				d.colours[label] = activity.Hue(rank)
			}
		}
		if d.columns, err = alluvial.Trace(ctx, d.Communities, steps, shown); err != nil {
			return nil, err
		}
		alluvial.Untangle(d.columns)
		alluvial.Stack(d.columns)
		if slices.ContainsFunc(slices.Concat(d.columns...), func(b *alluvial.Block) bool { return b.Label == community.Unknown }) {
			unknown = true
		}
		d.moments, d.names = words.Moments, map[int32]string{}
		for _, label := range shown {
			if name := words.Name(i, d.Labels().Name(label)); name != "" {
				if d.names[label] = name; len(d.names) <= words.mostInLegend() {
					f.legend = append(f.legend, swatch(name, d.colours[label]))
				}
			}
		}
		d.times = f.timeAxis(timesOf(panels, i))
		f.panels = append(f.panels, panel{panels[i].Title, d.draw})
	}
	if unknown {
		f.legend = append(f.legend, swatch("unknown", activity.UnknownColour))
	}
	f.explainMoments(words.Moments)
	return f, nil
}

// A flowDrawing is one panel of an alluvial diagram.
type flowDrawing struct {
	*community.Communities
	steps   []int
	times   *timeaxis.Axis // nil for numbered steps
	columns [][]*alluvial.Block
	colours map[int32]color.NRGBA
	names   map[int32]string
	moments []Moment
}

// placeOf puts a step in the ribbons that lead to the first column which shows its result.
func (d flowDrawing) placeOf(step int) float64 {
	column := slices.IndexFunc(d.steps, func(shown int) bool { return shown >= step })
	if column < 0 {
		return 1
	}
	return float64(column) / float64(len(d.steps))
}

func (d flowDrawing) draw(c *canvas.Canvas, area canvas.Box) {
	names := make([]string, len(d.steps))
	for i, t := range d.steps {
		names[i] = strconv.Itoa(t)
	}
	f := frame{Box: area.Inset(2, 4, 2, tickRoom+labelRoom+5), x: categoryAxis("step", names).timed(d.times)}
	f.x.steps = d.steps
	f.Box = f.roomForTimes()
	if len(d.moments) > 0 {
		f.Box = f.Inset(0, momentRoom, 0, 0)
	}
	f.drawBottomAxis(c)
	columns, pitch := f.Inset(0, 0, 0, 3), f.W/float64(len(d.columns))
	width := min(7, pitch/4)
	var blocks []*alluvial.Block
	boxes := map[*alluvial.Block]canvas.Box{}
	for i, column := range d.columns {
		for _, b := range column {
			x := columns.X + pitch*(float64(i)+0.5) - width/2
			blocks, boxes[b] = append(blocks, b), canvas.Box{X: x, Y: columns.Y + columns.H*b.Top, W: width, H: columns.H * b.Height}
		}
	}
	for _, b := range blocks {
		for _, out := range b.Out {
			from := canvas.Point{X: boxes[b].Right(), Y: columns.Y + columns.H*out.Start}
			to := canvas.Point{X: boxes[out.To].X, Y: columns.Y + columns.H*out.End}
			c.Ribbon(translucent(d.colours[b.Label], 0.45), from, to, columns.H*out.Thickness)
		}
	}
	for _, b := range blocks {
		c.Fill(d.colours[b.Label], boxes[b].Corners())
	}
	stems := placeMoments(f, d.moments, d.Len(), d.placeOf)
	f.drawGaps(c, stems...)
	drawMoments(c, f, area.Y+2+momentRadius, stems)
	named := map[int32]bool{community.Unknown: true}
	var written []canvas.Box
	for _, b := range blocks {
		if named[b.Label] {
			continue
		}
		box, style := boxes[b], noteText
		style.Colour, style.Size = ink, min(style.Size, box.H+1)
		name := style.Fit(d.names[b.Label], max(f.W/5, 70))
		if name == "" && (len(d.names) == 0 || !d.Labels().Numeric()) { // beside names, a number would say nothing
			name = style.Fit(d.Labels().Name(b.Label), max(pitch-box.W-3, 36))
		}
		room := canvas.Box{X: box.Right() + 2, Y: box.Centre().Y - style.Size/2, W: style.Width(name) + 1, H: style.Size}
		if room.Right() > area.Right() {
			room.X = box.X - 1 - room.W
		}
		// A name that would cover another waits for a later block.
		covers := func(other canvas.Box) bool {
			return room.X < other.Right() && other.X < room.Right() && room.Y < other.Bottom() && other.Y < room.Bottom()
		}
		if name == "" || style.Size < 5 || slices.ContainsFunc(written, covers) {
			continue
		}
		named[b.Label], written = true, append(written, room)
		if len(stems) > 0 { // a rule would strike the name through
			c.Fill(translucent(white, 0.8), room.Corners())
		}
		c.Write(style, room.X, box.Centre().Y, name)
	}
}
