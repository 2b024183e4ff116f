package plot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/canvas"
	"github.com/theseus-bench/theseus/eval/stats"
	"github.com/theseus-bench/theseus/eval/table"
)

// HeatmapOptions say which columns of a table Heatmap draws, and how.
type HeatmapOptions struct {
	Page
	X, Y  string // the columns that name the map's columns and rows
	Value string
	// Status, if not empty, is a column that says why a row has no value, such as "timeout".
	Status        string
	Setting       string // if not empty, which runs the table holds, such as "tuned"
	Digits        int    // after the decimal point
	LowerIsBetter bool
}

// The sizes of a heat map, in points.
const (
	heatRowHeight  = 13
	heatLeastWidth = 19  // of a cell
	heatUsualWidth = 34  // of a cell, where the page has room
	longestName    = 170 // longer names are cut short
	heatNameGap    = 4
	heatMeanGap    = 4 // between the last column and that of the means
)

const mostHeatmapNames, mostDigits = 200, 9

var (
	cellText  = canvas.Text{Size: 7, Colour: ink, Anchor: canvas.Middle}
	emptyCell = activity.RGB(0xeeeeee)
)

// statusMarks stand in the cells that have no value, by the status of their runs.
var statusMarks = []string{"×", "†", "‡", "§", "¶"}

const (
	noValueMark    = "–"
	incompleteMark = "*"
)

// A heatCell sums up the rows of the table that agree on X and Y.
type heatCell struct {
	values     []float64
	mean       float64 // NaN if there are no values
	incomplete bool    // some of the rows have no value
	status     string  // of the first row that has no value
	text       string
	best       bool
}

type heatRow struct {
	name  string
	cells []heatCell // the last holds the mean of the others
}

type heatmap struct {
	HeatmapOptions
	columns []string // the last is that of the means
	rows    []heatRow
	scale   axis
}

// Heatmap draws the mean of Value for each pair of X and Y as a coloured cell with its number.
// The rows are ordered by the mean of their cells, the best first, and the best of a column is bold.
func Heatmap(ctx context.Context, t *table.Table, o HeatmapOptions) (*Figure, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	h := &heatmap{HeatmapOptions: o, scale: emptyAxis("", false)}
	f := &Figure{kind: "heat map", page: o.Page, columns: 1}
	if err := h.collect(t, f); err != nil {
		return nil, err
	}
	h.orderRows()
	h.markBest()
	h.explain(f)
	f.explainSetting(o.Setting)
	h.labelCells(f)

	names := h.rowNameWidth() + heatNameGap + heatMeanGap + 2*margin
	columns := float64(len(h.columns))
	cellWidth := max(h.leastCellWidth(), min(heatUsualWidth, (textWidth-names)/columns))
	f.panelWidth = min(max(names+columns*cellWidth, textWidth/2), MaxInches*pointsPerInch)
	height := float64(len(h.rows))*heatRowHeight + h.columnNameHeight()
	f.aspect = height / (f.panelWidth - 2*margin)
	f.panels = []panel{{draw: h.draw}}
	return f, nil
}

// collect sorts the values of a table into cells.
func (h *heatmap) collect(t *table.Table, f *Figure) error {
	if h.X == "" || h.Y == "" {
		return errors.New("x and y must each name a column")
	}
	if h.Digits < 0 || h.Digits > mostDigits {
		return fmt.Errorf("got %d digits, want 0 to %d", h.Digits, mostDigits)
	}
	x, errX := newFactor(t, h.X)
	y, errY := newFactor(t, h.Y)
	status, errStatus := newFactor(t, h.Status)
	values, errValue := t.Floats(h.Value)
	if err := cmp.Or(errX, errY, errStatus, errValue, h.check(1)); err != nil {
		return err
	}
	if len(x.names) == 0 || len(y.names) == 0 || max(len(x.names), len(y.names)) > mostHeatmapNames {
		return fmt.Errorf("columns %q and %q have %d and %d values, want 1 to %d each",
			h.X, h.Y, len(x.names), len(y.names), mostHeatmapNames)
	}
	for _, name := range x.names {
		h.columns = append(h.columns, captioned(h.X, name))
	}
	h.columns = append(h.columns, "mean")
	for _, name := range y.names {
		h.rows = append(h.rows, heatRow{captioned(h.Y, name), make([]heatCell, len(h.columns))})
	}
	unplaced := 0
	for row, value := range values {
		if x.levels[row] < 0 || y.levels[row] < 0 {
			unplaced++
			continue
		}
		cell := &h.rows[y.levels[row]].cells[x.levels[row]]
		if !math.IsNaN(value) {
			cell.values = append(cell.values, value)
			continue
		}
		cell.incomplete = true
		if level := status.levels[row]; level >= 0 && status.names[level] != "ok" {
			cell.status = cmp.Or(cell.status, status.names[level])
		}
	}
	if unplaced > 0 {
		f.note("Skipped: %s with no %s or no %s.", english.Count(unplaced, "row"), h.X, h.Y)
	}
	return nil
}

// orderRows takes the means, and puts the best row first and those with no mean last.
func (h *heatmap) orderRows() {
	last := len(h.columns) - 1
	for _, row := range h.rows {
		overall := &row.cells[last]
		for i := range row.cells {
			cell := &row.cells[i]
			slices.Sort(cell.values) // so that the order of the table's rows does not matter
			cell.mean = stats.Mean(cell.values)
			if i == last {
				break
			}
			h.scale.include(cell.mean)
			overall.incomplete = overall.incomplete || cell.incomplete || math.IsNaN(cell.mean)
			if !math.IsNaN(cell.mean) {
				overall.values = append(overall.values, cell.mean)
			}
		}
	}
	slices.SortStableFunc(h.rows, func(a, b heatRow) int {
		return cmp.Compare(h.merit(b.cells[last]), h.merit(a.cells[last]))
	})
}

// merit is higher for a better cell.
func (h *heatmap) merit(cell heatCell) float64 {
	if h.LowerIsBetter {
		return -cell.mean
	}
	return cell.mean
}

// markBest marks the best cell of each column, and all that print as the same number.
func (h *heatmap) markBest() {
	for column := range h.columns {
		best := slices.MaxFunc(h.rows, func(a, b heatRow) int {
			return cmp.Compare(h.merit(a.cells[column]), h.merit(b.cells[column]))
		}).cells[column]
		for _, row := range h.rows {
			cell := &row.cells[column]
			cell.best = !math.IsNaN(cell.mean) && h.number(cell.mean) == h.number(best.mean)
		}
	}
}

func (h *heatmap) number(value float64) string {
	const longestPlain = 1e6
	switch {
	case math.IsInf(value, 1):
		return "inf"
	case math.IsInf(value, -1):
		return "−inf"
	case math.Abs(value) >= longestPlain:
		return tidy(strconv.FormatFloat(value, 'e', 1, 64))
	case math.Abs(value) < math.Pow10(-h.Digits)/2:
		value = 0 // not −0.00
	}
	return tidy(strconv.FormatFloat(value, 'f', h.Digits, 64))
}

// explain says under the map what its numbers and colours are.
func (h *heatmap) explain(f *Figure) {
	var sizes sampleSizes
	for _, row := range h.rows {
		for _, cell := range row.cells[:len(h.columns)-1] {
			sizes.include(len(cell.values))
		}
	}
	better := "Higher"
	if h.LowerIsBetter {
		better = "Lower"
	}
	f.explain("Cells are means of %s (%v). %s is better and lighter; the best of a column is bold. "+
		"Rows are ordered by the mean of their cells.", printed(h.Value), sizes, better)
}

// labelCells gives each cell its text, and explains the marks that it uses.
func (h *heatmap) labelCells(f *Figure) {
	var statuses []string
	var marks []string
	meaning := func(mark, text string) string {
		if entry := mark + " " + text + "."; !slices.Contains(marks, entry) {
			marks = append(marks, entry)
		}
		return mark
	}
	for _, row := range h.rows {
		for i := range row.cells {
			cell := &row.cells[i]
			if math.IsNaN(cell.mean) && cell.status != "" && !slices.Contains(statuses, cell.status) {
				statuses = append(statuses, cell.status)
			}
			status := slices.Index(statuses, cell.status)
			switch {
			case !math.IsNaN(cell.mean) && cell.incomplete:
				cell.text = h.number(cell.mean) + meaning(incompleteMark, "leaves out runs that have no value")
			case !math.IsNaN(cell.mean):
				cell.text = h.number(cell.mean)
			case status >= 0 && status < len(statusMarks):
				cell.text = meaning(statusMarks[status], cell.status)
			default:
				cell.text = meaning(noValueMark, "no value")
			}
		}
	}
	if marks != nil {
		f.explain("%s", strings.Join(marks, "   "))
	}
}

func (h *heatmap) rowNameWidth() float64 {
	width := 0.0
	for _, row := range h.rows {
		width = max(width, smallText.Width(row.name))
	}
	// The name of the first column slants down to the left, under the names of the rows.
	width = max(width, smallText.Width(h.columns[0])*math.Sqrt2/2)
	return min(width+1, longestName)
}

func (h *heatmap) columnNameHeight() float64 {
	width := 0.0
	for _, name := range h.columns {
		width = max(width, smallText.Width(name))
	}
	return min(width, longestName)*math.Sqrt2/2 + 3*heatNameGap
}

func (h *heatmap) leastCellWidth() float64 {
	const padding = 2.5
	width := float64(heatLeastWidth)
	for _, row := range h.rows {
		for _, cell := range row.cells {
			width = max(width, cellText.Width(cell.text)+padding)
		}
	}
	return width
}

// colours returns those of a cell and of its text.
func (h *heatmap) colours(value float64) (background, text color.NRGBA) {
	if math.IsNaN(value) {
		return emptyCell, ink
	}
	share := 0.5
	if h.scale.low < h.scale.high {
		share = h.scale.share(value)
	}
	if h.LowerIsBetter {
		share = 1 - share
	}
	if share < darkShare {
		return rampColour(share), white
	}
	return rampColour(share), ink
}

func (h *heatmap) draw(c *canvas.Canvas, area canvas.Box) {
	const seam = 0.3 // half the white line between two cells
	nameWidth := min(h.rowNameWidth(), area.W/2)
	grid := area.Inset(nameWidth+heatNameGap, 0, heatMeanGap, min(h.columnNameHeight(), area.H*0.9))
	width, height := grid.W/float64(len(h.columns)), grid.H/float64(len(h.rows))
	left := func(column int) float64 {
		if column == len(h.columns)-1 {
			return grid.Right() - width + heatMeanGap
		}
		return grid.X + float64(column)*width
	}
	// On a page that the user made smaller, the lettering shrinks with the cells.
	shrink := min(1, width/h.leastCellWidth(), height/smallText.Size)
	names := smallText.At(canvas.End)
	names.Size *= shrink
	for r, row := range h.rows {
		top := grid.Y + float64(r)*height
		c.Write(names, grid.X-heatNameGap, top+height/2, names.Fit(row.name, nameWidth))
		for column, cell := range row.cells {
			box := canvas.Box{X: left(column), Y: top, W: width, H: height}.Inset(seam, seam, seam, seam)
			background, lettering := h.colours(cell.mean)
			c.Fill(background, box.Corners())
			text := cellText
			text.Size, text.Colour, text.Bold = text.Size*shrink, lettering, cell.best
			c.Write(text, box.Centre().X, box.Centre().Y, cell.text)
		}
	}
	for column, name := range h.columns {
		x := left(column) + width/2
		room := min(longestName, (x-area.X)*math.Sqrt2)
		c.Write(names.Turned(45), x+1, grid.Bottom()+heatNameGap+1, names.Fit(name, room))
	}
}
