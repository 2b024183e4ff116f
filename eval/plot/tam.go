package plot

import (
	"cmp"
	"context"
	"image/color"
	"math"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/canvas"
	"github.com/theseus-bench/theseus/eval/internal/timeaxis"
	"github.com/theseus-bench/theseus/eval/table"
)

const mostNamedRows = 80

// A Panel is communities under a title.
type Panel struct {
	Title       string
	Communities *community.Communities
	// Marks, if not nil, lists places that TAM outlines, in the columns kind,
	// start, end (exclusive) and nodes (a list of names).
	Marks *table.Table
}

func communitiesOf(panels []Panel) []*community.Communities {
	list := make([]*community.Communities, len(panels))
	for i, p := range panels {
		list[i] = p.Communities
	}
	return list
}

// timesOf returns the times of a panel. One that has none takes those of a panel with
// as many steps, so that a truth and an answer side by side have the same axis.
func timesOf(panels []Panel, i int) graph.Times {
	own := panels[i].Communities.Times()
	for _, p := range panels {
		if other := p.Communities.Times(); !timeaxis.Own(own) && other.Len() == own.Len() && timeaxis.Own(other) {
			return other
		}
	}
	return own
}

// TAM draws temporal activity maps (Cazabet et al. 2020, figure 4a): a row for
// each node, a column for each step, a colour for each label, grey for unknown and
// white for absent. Panels share one order of the nodes, matched by name, in which
// the first panel's communities form bands. A label of a later panel takes the
// colour of the first panel's label that it overlaps most, if that is free.
// Cells are paler where the communities have a low confidence. Of too many nodes
// and communities, the largest communities are drawn and the rest folded into one band.
func TAM(ctx context.Context, panels []Panel, page Page) (*Figure, error) {
	return TAMBy(ctx, panels, "", page)
}

// TAMBy is TAM with the rows grouped and named by an attribute of the nodes, unless
// that is empty. The first panel that has the attribute gives its values.
func TAMBy(ctx context.Context, panels []Panel, attribute string, page Page) (*Figure, error) {
	return AnnotatedTAM(ctx, panels, attribute, AnnotationOptions{}, page)
}

// AnnotatedTAM is TAMBy with names for communities and marked moments.
func AnnotatedTAM(ctx context.Context, panels []Panel, attribute string, words AnnotationOptions, page Page) (*Figure, error) {
	if err := page.check(len(panels)); err != nil {
		return nil, err
	}
	options := activity.Standard()
	options.Fold = true
	marks, err := readMarks(panels)
	if err != nil {
		return nil, err
	}
	options.Wanted = marks.firstNodes()
	m, err := activity.New(ctx, communitiesOf(panels), options)
	if err != nil {
		return nil, err
	}
	if err := words.Check(panels[0].Communities.Len()); err != nil {
		return nil, err
	}
	rows := grouping{attribute: attribute}
	if attribute != "" {
		rows.groups, err = m.GroupRows(attribute)
		if err != nil {
			return nil, err
		}
	}
	f := &Figure{kind: "temporal activity map", page: page, notes: m.Notes(), columns: 1, panelWidth: textWidth, aspect: 0.36}
	if len(panels) > 3 {
		f.columns = 2
	}
	if across := f.across(len(panels)); across > 1 {
		f.panelWidth, f.aspect = textWidth/float64(min(across, 3)), 0.66
	} else if len(panels) == 1 {
		f.aspect = 0.55
	}
	drawings, unsure := make([]mapDrawing, len(panels)), false
	for i, p := range m.Panels {
		name := func(label string) string { return words.Name(i, label) }
		drawings[i] = mapDrawing{m: m, p: p, rows: rows, name: name, moments: words.Moments}
		drawings[i].confidence, err = p.Confidence(ctx, m.Nodes)
		if err != nil {
			return nil, err
		}
		unsure = unsure || drawings[i].confidence != nil
		f.explainBands(p, name, words.mostInLegend())
	}
	// A small map with named bands is made tall enough to name its rows too.
	if rows := len(m.Nodes); len(f.legend) > 0 && rows <= mostNamedRows {
		f.leastHeight = 6*float64(rows) + 70
	}
	if unsure {
		f.legend = append(f.legend, confidenceKey())
	}
	if m.Holds(activity.Unknown) {
		f.legend = append(f.legend, swatch("unknown", activity.UnknownColour))
	}
	if m.Holds(activity.Absent) {
		f.legend = append(f.legend, swatch("absent", activity.AbsentColour))
	}
	outlines, err := marks.place(f, m)
	if err != nil {
		return nil, err
	}
	for i, d := range drawings {
		d.outlines, d.times = outlines[i], f.timeAxis(timesOf(panels, i))
		f.panels = append(f.panels, panel{panels[i].Title, d.draw})
	}
	f.explainMoments(words.Moments)
	return f, nil
}

// A mapDrawing is one panel of a map, with all that is drawn on it.
type mapDrawing struct {
	m          *activity.Map
	p          *activity.Panel
	confidence [][]uint8 // nil if the communities have none
	outlines   []outline
	times      *timeaxis.Axis
	rows       grouping
	name       func(label string) string // empty for a label that has no name
	moments    []Moment
}

func (d mapDrawing) draw(c *canvas.Canvas, area canvas.Box) {
	m, p, rows := d.m, d.p, d.rows
	f := frame{Box: area.Inset(labelRoom, 2, 8, tickRoom+labelRoom+5), x: stepAxis(p.Communities.Len()).timed(d.times)}
	f.Box = f.roomForTimes().Inset(rows.width(area), 0, 0, 0)
	if len(d.moments) > 0 {
		f.Box = f.Inset(0, momentRoom, 0, 0)
	}
	// Every panel leaves room for the first one's fold, so that their rows stay level.
	foldHeight := 0.0
	if m.Panels[0].Fold != nil {
		foldHeight = min(foldRoom, f.H/4)
	}
	f.Box = f.Inset(0, 0, 0, foldHeight)
	groupsEnd := f.X
	if rowHeight := f.H / float64(max(len(m.Nodes), 1)); rowHeight >= 5 {
		style, names := smallText.At(canvas.End), make([]tick, len(m.Nodes))
		style.Size = min(style.Size, rowHeight)
		for row, node := range m.Nodes {
			names[row].text = style.Fit(m.Title(node), area.W/5)
		}
		f.Box = f.Inset(widest(style, names)+tickLength, 0, 0, 0)
		for row, name := range names {
			c.Write(style, f.X-tickLength, f.Y+rowHeight*(float64(row)+0.5), name.text)
		}
	}
	whole := f
	whole.H += foldHeight
	if len(m.Nodes) > 0 && len(p.Cells) > 0 {
		c.Picture(f.Box, shader(p, d.confidence, f.H/float64(len(m.Nodes)) < 1))
		steps := p.Communities.Len()
		stems := placeMoments(f, d.moments, steps, func(step int) float64 { return float64(step) / float64(steps) })
		f.drawGaps(c, stems...)
		drawMoments(c, f, area.Y+2+momentRadius, stems)
		if len(d.outlines) == 0 { // names and outlines would hide each other
			d.nameBands(c, f.Box)
		}
	}
	if p.Fold != nil {
		drawFold(c, whole.Inset(0, f.H, 0, 0), p.Fold)
	}
	outside := -axisLine.Width / 2 // or the frame would hide the last step
	c.Outline(axisLine, whole.Inset(outside, outside, outside, outside).Corners())
	label := shareOf(len(m.Nodes), m.Total, "node")
	if rows.attribute != "" {
		label = labelText.Fit(label+" by "+rows.attribute, area.H)
	}
	c.Write(labelText.Turned(90), area.X+5, f.Centre().Y, label)
	rows.draw(c, area, f.Box, groupsEnd)
	whole.drawBottomAxis(c)
	drawOutlines(c, f, len(m.Nodes), d.outlines)
}

// shader hatches overlaps where rows are too thin for stripes.
func shader(p *activity.Panel, confidence [][]uint8, thin bool) canvas.Shader {
	plain := make([]color.NRGBA, len(p.Sets))
	for cell := range plain {
		plain[cell] = p.CellColour(int32(cell), 0)
	}
	return func(x, y float64) color.NRGBA {
		column := int(x * float64(len(p.Cells)))
		place := y * float64(len(p.Cells[column]))
		row := int(place)
		cell := p.Cells[column][row]
		if thin {
			place = 120*x + 50*y
		}
		var colour color.NRGBA
		if cell >= 0 && len(p.Sets[cell]) == 1 {
			colour = plain[cell]
		} else {
			colour = p.CellColour(cell, place-math.Floor(place))
		}
		if confidence != nil {
			return activity.Paled(colour, confidence[column][row])
		}
		return colour
	}
}

// nameBands writes each label once, in the tallest part of its band that has room.
func (d mapDrawing) nameBands(c *canvas.Canvas, area canvas.Box) {
	const lattice, padding = 3, 2
	p, style := d.p, smallText
	style.Size = 7
	rows := len(p.Cells[0])
	rowHeight := area.H / float64(rows)
	needed := int(math.Ceil((style.Size - 0.5) / rowHeight))
	columnAt := func(x float64) int { return int(x / area.W * float64(len(p.Cells))) }
	type spot struct {
		x, y float64
		rows int
	}
	spots := make([]spot, len(p.Sets))
	name := func(cell int32) string {
		label := p.Communities.Labels().Name(p.Sets[cell][0])
		return cmp.Or(style.Fit(d.name(label), area.W/3), label)
	}
	for x := 0.0; x < area.W; x += lattice {
		column := p.Cells[columnAt(x)]
		for from, to := 0, 0; from < rows; from = to {
			cell := column[from]
			for to < rows && column[to] == cell {
				to++
			}
			if cell < 0 || len(p.Sets[cell]) > 1 || p.Folds(p.Sets[cell][0]) {
				continue
			}
			if to-from < needed || 4*(to-from) <= 5*spots[cell].rows {
				continue
			}
			top, right := (from+to-needed)/2, x+style.Width(name(cell))+2*padding
			if right < area.W && uniform(p.Cells[columnAt(x):columnAt(right)+1], top, top+needed, cell) {
				spots[cell] = spot{x + padding, (float64(top) + float64(needed)/2) * rowHeight, to - from}
			}
		}
	}
	for cell, s := range spots {
		if s.rows > 0 {
			colour := p.CellColour(int32(cell), 0)
			if d.confidence != nil || len(d.moments) > 0 { // pale cells and rules would make the text hard to read
				backing := canvas.Box{X: area.X + s.x - 1, Y: area.Y + s.y - style.Size/2, W: style.Width(name(int32(cell))) + 2, H: style.Size}
				c.Fill(colour, backing.Corners())
			}
			style.Colour = inkOn(colour)
			c.Write(style, area.X+s.x, area.Y+s.y, name(int32(cell)))
		}
	}
}

func inkOn(background color.NRGBA) color.NRGBA {
	if activity.Dark(background) {
		return white
	}
	return ink
}

func uniform(columns [][]int32, from, to int, cell int32) bool {
	for _, column := range columns {
		for _, other := range column[from:to] {
			if other != cell {
				return false
			}
		}
	}
	return true
}
