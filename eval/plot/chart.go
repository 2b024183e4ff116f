package plot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/eval/internal/scorerange"
	"github.com/theseus-bench/theseus/eval/stats"
	"github.com/theseus-bench/theseus/eval/table"
)

// A Chart says which columns of a table Lines, Bars and Radar draw, and how. The
// rows that agree on X, By and Panels are repeats, summed up as one point.
type Chart struct {
	Page
	X      string
	Y      []string // a panel for each
	By     string   // if not empty, a series for each value
	Panels string   // if not empty, a panel for each value
	// Median sums up repeats by their median, with a bootstrap interval, instead
	// of their mean, with Student's (cut to the range of the score).
	Median bool
	// Level is the confidence of the intervals, such as 0.95; 0 draws none.
	Level float64
	// Low and High, if given, name for each Y the columns with its interval.
	Low, High []string
	LogX      bool
	LogY      []string  // the columns of Y that have a logarithmic axis
	XLabel    string    // replaces the name of X
	YLabels   []string  // replace the names of Y: one for all, or one for each
	YRange    []float64 // if not nil, the two ends of the vertical axis
}

const (
	mostSeries = 60
	resamples  = 1000
)

// A point sums up repeats. What could not be computed is NaN.
type point struct {
	x, y, low, high float64
	repeats         int
	cut             bool // the interval went beyond the range of the score
}

// A facet is the data of one panel.
type facet struct {
	column, value string    // of Y, and of Panels
	series        [][]point // by series, then by rising x
}

// A summary is a table reduced to points.
type summary struct {
	Chart
	x       axis // if it has names, a point's x is an index in them
	names   []string
	styles  []style
	facets  []facet
	values  int // of Panels
	skipped map[string]*skips
	// ownScales gives each panel its own vertical axis.
	ownScales bool
}

type skips struct{ missing, infinite, undefined, notPositive int }

func (c Chart) check() error {
	switch {
	case len(c.Y) == 0:
		return errors.New("y names no column")
	case !(c.Level >= 0 && c.Level < 1):
		return fmt.Errorf("got the level %v, want a number from 0 to below 1", c.Level)
	case len(c.Low) != len(c.High) || len(c.Low) != 0 && len(c.Low) != len(c.Y):
		return fmt.Errorf("low and high name %d and %d columns, want %d each, as y does", len(c.Low), len(c.High), len(c.Y))
	case len(c.YLabels) > 1 && len(c.YLabels) != len(c.Y):
		return fmt.Errorf("got %d labels for %s of y, want one for all or one for each", len(c.YLabels), english.Count(len(c.Y), "column"))
	}
	for _, column := range c.LogY {
		if !slices.Contains(c.Y, column) {
			return fmt.Errorf("a log axis is asked for %q, which y does not name", column)
		}
	}
	if c.YRange == nil {
		return nil
	}
	y := axis{log: len(c.LogY) > 0}
	if r := c.YRange; len(r) != 2 || !y.shows(r[0]) || !y.shows(r[1]) || !(r[1]-r[0] > max(1e-12*math.Abs(r[1]), 1/largest)) {
		return fmt.Errorf("got the range %v, want a lower and a higher number, above 0 on a log axis", r)
	}
	return nil
}

// summarise treats X as categories if asked to, or if it holds anything but numbers.
func summarise(ctx context.Context, t *table.Table, chart Chart, categories bool) (*summary, error) {
	if err := chart.check(); err != nil {
		return nil, err
	}
	x, errX := newFactor(t, chart.X)
	by, errBy := newFactor(t, chart.By)
	panels, errPanels := newFactor(t, chart.Panels)
	if err := cmp.Or(errX, errBy, errPanels, chart.Page.check(len(chart.Y)*len(panels.names))); err != nil {
		return nil, err
	}
	if len(by.names) > mostSeries {
		return nil, fmt.Errorf("column %q has %d values, and more than %d series cannot be told apart", chart.By, len(by.names), mostSeries)
	}
	s := &summary{Chart: chart, names: by.names, styles: stylesFor(chart.By, by.names), values: len(panels.names), skipped: map[string]*skips{}}
	colourInOrder(s.styles, s.names)
	places, err := s.placeLevels(t, x, categories)
	if err != nil {
		return nil, err
	}
	type group struct{ panel, series, level int }
	rowsOf, groups := map[group][]int{}, []group{}
	for row := range t.Len() {
		switch g := (group{panels.levels[row], by.levels[row], x.levels[row]}); {
		case g.panel < 0:
			s.skip(chart.Panels, math.NaN())
		case g.series < 0:
			s.skip(chart.By, math.NaN())
		case g.level < 0:
			s.skip(chart.X, math.NaN())
		case !s.x.shows(places[g.level]):
			s.skip(chart.X, places[g.level])
		default:
			if rowsOf[g] == nil {
				groups = append(groups, g)
			}
			rowsOf[g] = append(rowsOf[g], row)
		}
	}
	slices.SortStableFunc(groups, func(a, b group) int { return a.level - b.level })
	for i, column := range chart.Y {
		estimate, err := s.estimator(ctx, t, i)
		if err != nil {
			return nil, err
		}
		for _, value := range panels.names {
			s.facets = append(s.facets, facet{column, value, make([][]point, len(by.names))})
		}
		for _, g := range groups {
			p, err := estimate(rowsOf[g])
			if err != nil {
				return nil, err
			}
			p.x = places[g.level]
			series := s.facets[i*s.values+g.panel].series
			series[g.series] = append(series[g.series], p)
		}
	}
	return s, nil
}

// placeLevels sets the horizontal axis, and returns the place of each level on it.
func (s *summary) placeLevels(t *table.Table, x factor, categories bool) ([]float64, error) {
	label, places := cmp.Or(s.XLabel, printed(s.X)), make([]float64, len(x.names))
	if categories || !x.numeric {
		if s.LogX {
			return nil, fmt.Errorf("column %q is drawn as categories, which have no logarithm", s.X)
		}
		for level := range places {
			places[level] = float64(level)
		}
		s.x = categoryAxis(label, append([]string{}, x.names...))
		return places, nil
	}
	values, err := t.Floats(s.X)
	if err != nil {
		return nil, err
	}
	for row, level := range x.levels {
		if level >= 0 {
			places[level] = values[row]
		}
	}
	s.x = emptyAxis(label, s.LogX)
	s.x.include(places...)
	s.x.pad()
	s.x.whole = !slices.ContainsFunc(places, func(x float64) bool { return x != math.Trunc(x) })
	return places, nil
}

// estimator returns the function that sums up rows of column Y[i].
func (s *summary) estimator(ctx context.Context, t *table.Table, i int) (func(rows []int) (point, error), error) {
	names, statistic := []string{s.Y[i]}, stats.Mean
	if len(s.Low) > 0 {
		names = append(names, s.Low[i], s.High[i])
	}
	if s.Median {
		statistic = stats.Median
	}
	columns := make([][]float64, len(names))
	for c, name := range names {
		var err error
		if columns[c], err = t.Floats(name); err != nil {
			return nil, err
		}
	}
	log := slices.Contains(s.LogY, s.Y[i])
	lowest, highest := scorerange.Of(s.Y[i], columns[0])
	return func(rows []int) (point, error) {
		p, err := point{low: math.NaN(), high: math.NaN()}, ctx.Err()
		samples := make([][]float64, len(names))
		for c, column := range columns {
			for _, row := range rows {
				// As in Table.Summary, infinite cells count. Without them, a method would
				// be judged by its worst runs alone.
				if value := column[row]; math.IsNaN(value) {
					s.skipsOf(names[c]).missing++
				} else {
					samples[c] = append(samples[c], value)
				}
			}
			slices.Sort(samples[c]) // so that the order of the rows does not matter
		}
		p.y, p.repeats = statistic(samples[0]), len(samples[0])
		switch {
		case math.IsNaN(p.y) && len(samples[0]) > 0:
			s.skipsOf(names[0]).undefined++ // it has infinite cells of both signs
		case log && p.y < 1/largest:
			s.skipsOf(names[0]).notPositive++
			p.y = math.NaN()
		case math.IsInf(p.y, 0): // it has no interval
		case len(names) > 1:
			p.low, p.high = statistic(samples[1]), statistic(samples[2])
		case s.Level == 0 || len(samples[0]) < 2:
		case s.Median:
			p.low, p.high, err = stats.BootstrapCI(ctx, samples[0], statistic, s.Level, resamples, 0)
		default:
			low, high := stats.MeanCI(samples[0], s.Level)
			p.low, p.high, p.cut = max(low, lowest), min(high, highest), low < lowest || high > highest
		}
		return p, err
	}, nil
}

func (p point) hasInterval() bool { return !math.IsNaN(p.y + p.low + p.high) }

func (s *summary) skipsOf(column string) *skips {
	if s.skipped[column] == nil {
		s.skipped[column] = new(skips)
	}
	return s.skipped[column]
}

// skip counts a cell that has no place on its axis.
func (s *summary) skip(column string, value float64) {
	switch counts := s.skipsOf(column); {
	case math.IsNaN(value):
		counts.missing++
	case math.Abs(value) > largest:
		counts.infinite++
	default:
		counts.notPositive++
	}
}

// figure starts a figure with the legend, the notes and the layout of a summary.
func (s *summary) figure(kind string, entry func(s style, name string) legendEntry) *Figure {
	f := &Figure{kind: kind, page: s.Page, columns: 3, panelWidth: textWidth / 2, aspect: 0.75}
	switch {
	case len(s.Y) > 1 && s.values > 1:
		f.columns = s.values
	case len(s.facets) == 4:
		f.columns = 2
	case len(s.facets) <= 1:
		f.panelWidth, f.aspect = 0.7*textWidth, 0.62
	}
	if across := f.across(len(s.facets)); across > 2 {
		f.panelWidth, f.aspect = textWidth/float64(min(across, 4)), 0.85
	}
	for i, name := range s.names {
		if s.By != "" {
			f.legend = append(f.legend, entry(s.styles[i], captioned(s.By, name)))
		}
	}
	var skipped []string
	for _, column := range slices.Concat([]string{s.X, s.By, s.Panels}, s.Y, s.Low, s.High) {
		if counts := s.skipped[column]; counts != nil {
			reasons := []string{"missing value", "infinite value", "undefined value", "non-positive value"}
			for i, n := range []int{counts.missing, counts.infinite, counts.undefined, counts.notPositive} {
				if n > 0 {
					skipped = append(skipped, english.Count(n, reasons[i])+" of "+column)
				}
			}
			delete(s.skipped, column)
		}
	}
	if skipped != nil {
		f.note("Skipped: %s.", strings.Join(skipped, ", "))
	}
	return f
}
