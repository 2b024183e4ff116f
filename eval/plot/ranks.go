package plot

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/eval/internal/canvas"
	"github.com/theseus-bench/theseus/eval/stats"
)

// RanksOptions say what a ranking was made from, for the diagram's labels.
type RanksOptions struct {
	Page
	Methods    []string // in the order of the ranking's MeanRanks
	Score      string
	Setting    string // if not empty, which runs were ranked, such as "tuned"
	Benchmarks int
	Alpha      float64 // the level of significance; 0 means 0.05
	Failures   int     // pairs of a method and a benchmark that ranked last for want of a score
}

// The sizes of a critical-difference diagram, in points.
const (
	rankAxisTop     = 26 // the room for the axis's name and numbers
	rankBarSpacing  = 5
	rankRowHeight   = 11.5
	rankLabelGap    = 8 // between an end of the axis and the labels
	rankBarOverhang = 1.5
)

const mostRankedMethods = 200

// A rankDiagram has its methods in order, the best first.
type rankDiagram struct {
	labels []string
	ranks  []float64
	bars   []rankBar
	levels int // how many rows the bars take
}

// A rankBar joins the methods from first to last, which cannot be told apart.
type rankBar struct{ first, last, level int }

// Ranks draws the critical-difference diagram of Demšar (2006): an axis of mean ranks with a
// line to each method's name, and a bar across each run of methods of which no two differ.
func Ranks(ranking *stats.Ranking, o RanksOptions) (*Figure, error) {
	if err := o.check(1); err != nil {
		return nil, err
	}
	if ranking == nil || len(ranking.Order) < 2 || len(o.Methods) != len(ranking.Order) {
		return nil, errors.New("want a ranking of at least 2 methods, and a name for each")
	}
	if len(o.Methods) > mostRankedMethods {
		return nil, fmt.Errorf("got %d methods, want at most %d", len(o.Methods), mostRankedMethods)
	}
	d := &rankDiagram{}
	for _, method := range ranking.Order {
		d.labels = append(d.labels, o.Methods[method])
		d.ranks = append(d.ranks, ranking.MeanRanks[method])
	}
	for _, run := range ranking.Runs {
		first := slices.Index(ranking.Order, run[0])
		d.addBar(first, first+len(run)-1)
	}

	f := &Figure{kind: "ranks", page: o.Page, columns: 1, panelWidth: textWidth}
	const fewMethods = 8 // which need less than the width of a page
	if len(d.ranks) <= fewMethods {
		f.panelWidth = 0.75 * textWidth
	}
	f.aspect = d.height() / (f.panelWidth - 2*margin)
	f.panels = []panel{{draw: d.draw}}
	f.explain("Mean ranks by %s over n = %s; 1 is the best. A bar joins methods of which no two differ by "+
		"Wilcoxon's signed-rank test with Holm's correction at α = %v. Friedman's test gives p = %s.",
		printed(o.Score), english.Count(o.Benchmarks, "benchmark"), cmp.Or(o.Alpha, 0.05),
		tidy(fmt.Sprintf("%.2g", ranking.Friedman.P)))
	f.explainSetting(o.Setting)
	if o.Failures > 0 {
		f.explain("A method ranks last where it failed or has no score (%s).", english.Count(o.Failures, "case"))
	}
	return f, nil
}

// addBar puts a bar in the highest row where it stays clear of the earlier ones.
func (d *rankDiagram) addBar(first, last int) {
	const clearance = 0.05 // as a share of the axis
	start := d.ranks[first] - clearance*float64(len(d.ranks)-1)
	level := 0
	for slices.ContainsFunc(d.bars, func(b rankBar) bool { return b.level == level && d.ranks[b.last] >= start }) {
		level++
	}
	d.bars = append(d.bars, rankBar{first, last, level})
	d.levels = max(d.levels, level+1)
}

// onLeft is how many methods have their names on the left.
func (d *rankDiagram) onLeft() int { return (len(d.ranks) + 1) / 2 }

func (d *rankDiagram) height() float64 {
	return rankAxisTop + rankBarSpacing*float64(d.levels+1) + rankRowHeight*float64(d.onLeft()) + margin
}

func (d *rankDiagram) label(method int) string {
	return fmt.Sprintf("%s (%.2f)", smallText.Fit(d.labels[method], 0.75*longestName), d.ranks[method])
}

func (d *rankDiagram) draw(c *canvas.Canvas, area canvas.Box) {
	var leftWidth, rightWidth float64
	for method := range d.ranks {
		width := min(smallText.Width(d.label(method))+1, area.W/3)
		if method < d.onLeft() {
			leftWidth = max(leftWidth, width)
		} else {
			rightWidth = max(rightWidth, width)
		}
	}
	inside := area.Inset(leftWidth+rankLabelGap, rankAxisTop, rightWidth+rankLabelGap, 0)
	scale := axis{low: 1, high: float64(len(d.ranks)), whole: true}
	place := func(rank float64) float64 { return inside.X + inside.W*scale.share(rank) }
	stretch := inside.H / (d.height() - rankAxisTop) // for a page whose size the user chose

	c.Write(labelText, inside.Centre().X, area.Y+6, "mean rank")
	c.Segment(axisLine, inside.X, inside.Y, inside.Right(), inside.Y)
	const numberRoom = 14
	stride := int(math.Ceil(numberRoom * (scale.high - 1) / inside.W))
	for i := range d.ranks {
		x := place(float64(i + 1))
		c.Segment(axisLine, x, inside.Y-tickLength, x, inside.Y)
		if i%stride == 0 {
			c.Write(smallText.At(canvas.Middle), x, inside.Y-8.5, fmt.Sprint(i+1))
		}
	}

	// The outermost methods take the highest rows, so that no two lines cross.
	leader := canvas.Stroke{Colour: noteText.Colour, Width: 0.5}
	for method, rank := range d.ranks {
		row, edge, outward, text, room := method, inside.X, -1.0, smallText.At(canvas.End), leftWidth
		if method >= d.onLeft() {
			row, edge, outward, text, room = len(d.ranks)-1-method, inside.Right(), 1, smallText, rightWidth
		}
		x := place(rank)
		y := inside.Y + stretch*(rankBarSpacing*float64(d.levels+1)+rankRowHeight*(float64(row)+0.5))
		c.Lines(leader, []canvas.Point{{X: x, Y: inside.Y}, {X: x, Y: y}, {X: edge + outward*rankLabelGap/2, Y: y}})
		c.Write(text, edge+outward*rankLabelGap, y, text.Fit(d.label(method), room))
	}
	for _, bar := range d.bars {
		y := inside.Y + stretch*rankBarSpacing*float64(bar.level+1)
		from, to := place(d.ranks[bar.first])-rankBarOverhang, place(d.ranks[bar.last])+rankBarOverhang
		c.Fill(ink, canvas.Box{X: from, Y: y - 1.1, W: to - from, H: 2.2}.Corners())
	}
}
