// Package plot draws communities, graphs and tables of results as figures for
// papers, in PNG, SVG or PDF, and temporal activity maps as text for a terminal.
package plot

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/canvas"
)

// A Page holds the options of every figure. The zero value suits the data.
type Page struct {
	Title         string
	Width, Height float64 // in inches, up to MaxInches
	Columns       int     // of the grid of panels
	// HideNotes leaves the notes and the key out of the picture, for a caption to give them.
	HideNotes bool
}

// MaxInches bounds Page.Width and Page.Height.
const MaxInches = 100

const (
	pointsPerInch = 72
	textWidth     = 7 * pointsPerInch // of a page of a journal
	margin        = 6
	mostPanels    = 100
)

var (
	ink       = activity.RGB(0x222222)
	white     = activity.RGB(0xffffff)
	titleText = canvas.Text{Size: 11, Bold: true, Colour: ink, Anchor: canvas.Middle}
	panelText = canvas.Text{Size: 9, Bold: true, Colour: ink, Anchor: canvas.Middle}
	labelText = canvas.Text{Size: 9, Colour: ink, Anchor: canvas.Middle}
	smallText = canvas.Text{Size: 8, Colour: ink}
	noteText  = canvas.Text{Size: 7, Colour: activity.RGB(0x555555)}
	axisLine  = canvas.Stroke{Colour: ink, Width: 0.6}
	gridLine  = canvas.Stroke{Colour: activity.RGB(0xe2e2e2), Width: 0.5}
)

// A Figure is a grid of panels above a legend. It is immutable, and safe for
// concurrent use.
type Figure struct {
	kind   string
	page   Page
	panels []panel
	legend []legendEntry
	notes  []string
	// key says how to read the figure, and caption is the user's own text. Both stand at the foot.
	key     []string
	caption string
	// hasGaps says that the legend explains gaps in time already.
	hasGaps bool
	// The layout that suits the data, where page does not give one.
	columns            int
	panelWidth, aspect float64 // aspect is a panel's height over its width
	leastHeight        float64 // of a panel
	// film, if not nil, is the figure as an animation. Too many steps for a page leave it no panels.
	film *film
}

type panel struct {
	title string
	draw  func(c *canvas.Canvas, area canvas.Box)
}

// Formats lists what Write can write of every figure.
func Formats() []string { return []string{"png", "svg", "pdf"} }

// Notes says what the figure leaves out: cells that are not numbers, or data
// beyond what a page can show.
func (f *Figure) Notes() []string { return slices.Clone(f.notes) }

// Key says in sentences how to read the figure: what its points and intervals are, and
// how many repeats are behind each.
func (f *Figure) Key() string { return strings.Join(f.key, " ") }

// WithCaption returns the figure with a text at its foot, which Page.HideNotes does not hide.
func (f *Figure) WithCaption(text string) *Figure {
	captioned := *f
	captioned.caption = text
	return &captioned
}

// WithPage returns the same figure on another page. A page with a bad size gives an error in Write.
func (f *Figure) WithPage(page Page) *Figure {
	moved := *f
	moved.page = page
	return &moved
}

func (f *Figure) explain(format string, args ...any) {
	f.key = append(f.key, fmt.Sprintf(format, args...))
}

// footLines returns the lines of text under the legend.
func (f *Figure) footLines(width float64) []string {
	paragraphs := []string{f.caption}
	if !f.page.HideNotes {
		paragraphs = slices.Concat(paragraphs, f.key, f.notes)
	}
	var lines []string
	for _, paragraph := range paragraphs {
		if paragraph != "" {
			lines = append(lines, noteText.Wrap(paragraph, width)...)
		}
	}
	return lines
}

// String describes the figure in a line.
func (f *Figure) String() string {
	text := f.kind
	if f.page.Title != "" {
		text += fmt.Sprintf(" %q", f.page.Title)
	}
	return text + ", " + english.Count(len(f.panels), "panel")
}

func (f *Figure) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(f.notes, note) {
		f.notes = append(f.notes, note)
	}
}

// across returns how many of some panels stand side by side.
func (f *Figure) across(panels int) int {
	return max(min(cmp.Or(f.page.Columns, f.columns), panels), 1)
}

func (p Page) check(panels int) error {
	for _, side := range []float64{p.Width, p.Height} {
		if side != 0 && !(side >= 1 && side <= MaxInches) {
			return fmt.Errorf("got a side of %v inches, want 1 to %d", side, MaxInches)
		}
	}
	if p.Columns < 0 {
		return fmt.Errorf("got %d columns, want 1 or more", p.Columns)
	}
	if panels > mostPanels {
		return fmt.Errorf("got %d panels, want at most %d", panels, mostPanels)
	}
	return nil
}

// Write writes the figure in one of Formats, with the same bytes every time. A network can
// also be written as "gif", an animation of its steps.
func (f *Figure) Write(ctx context.Context, w io.Writer, format string) error {
	if err := f.page.check(0); err != nil {
		return err
	}
	switch {
	case format == "gif" && f.film == nil:
		return fmt.Errorf("only a network can be written as a GIF, and this is a figure of another kind: %s", f.kind)
	case format == "gif":
		return f.film.write(ctx, w, *f)
	case f.film != nil && f.panels == nil:
		return fmt.Errorf("got %d panels, want at most %d; a GIF takes more steps", f.film.asked, mostPanels)
	}
	width, height, draw := f.layOut()
	file, err := canvas.Render(ctx, format, width, height, draw)
	if err == nil {
		_, err = w.Write(file)
	}
	return err
}

// layOut returns the size of the page, and the function that draws on it.
func (f *Figure) layOut() (width, height float64, draw func(*canvas.Canvas)) {
	const titleHeight, panelTitleHeight, noteHeight = 18, 14, 9
	// A lone panel at the width of a journal's column needs this height for its axes and names.
	const loneHeight = 190
	columns := f.across(len(f.panels))
	rows := float64(max((len(f.panels)+columns-1)/columns, 1))
	width = cmp.Or(f.page.Width*pointsPerInch, f.panelWidth*float64(columns))
	inner := width - 2*margin

	legend := arrangeLegend(f.legend, inner)
	notes := f.footLines(inner)
	above, below, heading := float64(margin), margin+legend.height()+noteHeight*float64(len(notes)), 0.0
	if f.page.Title != "" {
		above += titleHeight
	}
	if slices.ContainsFunc(f.panels, func(p panel) bool { return p.title != "" }) {
		heading = panelTitleHeight
	}
	cellWidth := inner / float64(columns)
	panelHeight := max(f.aspect*cellWidth, f.leastHeight)
	if len(f.panels) == 1 {
		panelHeight = max(panelHeight, min(loneHeight, cellWidth))
	}
	height = cmp.Or(f.page.Height*pointsPerInch, above+below+rows*(heading+panelHeight))
	cellHeight := max(height-above-below, 1) / rows

	return width, height, func(c *canvas.Canvas) {
		c.Write(titleText, width/2, margin+6, titleText.Fit(f.page.Title, inner))
		for i, p := range f.panels {
			cell := canvas.Box{X: margin + float64(i%columns)*cellWidth, Y: above + float64(i/columns)*cellHeight, W: cellWidth, H: cellHeight}
			c.Write(panelText, cell.Centre().X, cell.Y+7, panelText.Fit(p.title, cell.W))
			p.draw(c, cell.Inset(0, heading, 0, 0))
		}
		legend.draw(c, width/2, height-below)
		for i, line := range notes {
			c.Write(noteText, margin, height-margin-noteHeight*(float64(len(notes)-i)-0.7), line)
		}
	}
}
