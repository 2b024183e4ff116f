package plot

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"slices"
	"strconv"
	"strings"

	"github.com/mattn/go-runewidth"
	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/canvas"
	"github.com/theseus-bench/theseus/eval/internal/timeaxis"
)

// A Terminal says what TextMap may use. The zero value gives letters in 80 columns.
type Terminal struct {
	Width  int // in characters, at least 20
	Height int // the most lines of a panel's map; 60 if 0
	// Colour uses a terminal's 256 colours, and TrueColour any colour.
	Colour, TrueColour bool
}

const (
	letters      = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"
	mostInKey    = 12
	widestName   = 12
	widestColumn = 4
	plainText    = "\x1b[0m"
)

// TextMap returns the picture of TAM as lines of text: in colour, two nodes to a
// line, or else with a letter for each label.
func TextMap(ctx context.Context, panels []Panel, terminal Terminal) (string, error) {
	m, err := activity.New(ctx, communitiesOf(panels), activity.Standard())
	if err != nil {
		return "", err
	}
	terminal.Width, terminal.Colour = max(cmp.Or(terminal.Width, 80), 20), terminal.Colour || terminal.TrueColour
	t := &textMap{Terminal: terminal, Map: m, letterOf: map[int]byte{}}
	lines := max(cmp.Or(terminal.Height, 60), 1)
	if t.Colour {
		lines *= 2
	}
	t.rows = activity.Spread(len(m.Nodes), lines)
	for i, p := range m.Panels {
		if i > 0 {
			t.WriteByte('\n')
		}
		t.panel(panels[i].Title, p, timeaxis.New(timesOf(panels, i)))
	}
	return t.String(), nil
}

type textMap struct {
	strings.Builder
	Terminal
	*activity.Map
	rows     []int        // those shown
	letterOf map[int]byte // by hue, so that letters match across panels as colours do
	taken    []byte
}

func (t *textMap) panel(title string, p *activity.Panel, times *timeaxis.Axis) {
	names, indent := t.rowNames()
	columns := activity.Spread(len(p.Cells), t.Width-indent)
	repeat := min((t.Width-indent)/max(len(columns), 1), widestColumn)
	heading := []string{shareOf(len(t.rows), t.Total, "node") + ",", shareOf(len(columns), p.Communities.Len(), "step")}
	if title != "" {
		heading = slices.Insert(heading, 0, shortened(title, t.Width-1)+":")
	}
	t.wrap(heading, " ")
	if len(columns) == 0 || len(t.rows) == 0 {
		return
	}
	t.chooseLetters(p)
	shown := map[int32]bool{}
	for i := 0; i < len(t.rows); i++ {
		var cells []string
		for x, column := range columns {
			upper, lower := p.Cells[column][t.rows[i]], activity.Absent
			if t.Colour && i+1 < len(t.rows) {
				lower = p.Cells[column][t.rows[i+1]]
			}
			shown[upper], shown[lower] = true, true
			for r := range repeat {
				cells = append(cells, t.character(p, upper, lower, x*repeat+r))
			}
		}
		if t.Colour {
			t.colouredLine(cells)
			i++
		} else {
			t.WriteString(strings.TrimRight(runewidth.FillRight(names[i], indent)+strings.Join(cells, ""), " ") + "\n")
		}
	}
	if times == nil {
		t.ruler(p, columns, indent, repeat)
	} else {
		steps := make([]int, len(columns))
		for x, column := range columns {
			steps[x] = p.Steps[column]
		}
		t.timeRuler(times, steps, indent, repeat)
	}
	t.key(p, shown)
}

func shareOf(shown, total int, noun string) string {
	if shown < total {
		return fmt.Sprintf("%d of %s", shown, english.Count(total, noun))
	}
	return english.Count(total, noun)
}

func shortened(text string, width int) string {
	return runewidth.Truncate(canvas.Printable(text), width, "~")
}

func (t *textMap) rowNames() (names []string, indent int) {
	if t.Colour {
		return nil, 0
	}
	for _, row := range t.rows {
		name := shortened(t.Names.Name(t.Nodes[row]), min(widestName, t.Width/4))
		names, indent = append(names, name), max(indent, runewidth.StringWidth(name)+1)
	}
	return names, indent
}

// chooseLetters serves the labels whose name is a letter first, then initials.
func (t *textMap) chooseLetters(p *activity.Panel) {
	for pass := range 3 {
		for _, label := range p.Labels[:min(len(p.Labels), len(letters))] {
			name := p.Communities.Labels().Name(label)
			wishes := letters
			if pass < 2 {
				if name == "" || pass == 0 && len(name) > 1 || !strings.Contains(letters, name[:1]) {
					continue
				}
				wishes = name[:1]
			}
			for _, letter := range []byte(wishes) {
				if t.letterOf[p.Hue(label)] == 0 && !slices.Contains(t.taken, letter) {
					t.letterOf[p.Hue(label)], t.taken = letter, append(t.taken, letter)
				}
			}
		}
	}
}

func (t *textMap) letter(p *activity.Panel, cell int32) string {
	switch {
	case cell == activity.Absent:
		return " "
	case cell == activity.Unknown:
		return "."
	case len(p.Sets[cell]) > 1:
		return "*"
	}
	return string(cmp.Or(t.letterOf[p.Hue(p.Sets[cell][0])], '#'))
}

// character leaves absent nodes in the terminal's own background. The labels of an
// overlap take turns along the line.
func (t *textMap) character(p *activity.Panel, upper, lower int32, x int) string {
	if !t.Colour {
		return t.letter(p, upper)
	}
	const foreground, background = 38, 48
	code := func(layer int, cell int32) string {
		share := 0.0
		if cell >= 0 {
			share = (float64(x%len(p.Sets[cell])) + 0.5) / float64(len(p.Sets[cell]))
		}
		return t.escape(layer, p.CellColour(cell, share))
	}
	switch {
	case upper == activity.Absent && lower == activity.Absent:
		return plainText + " "
	case upper == activity.Absent:
		return plainText + code(foreground, lower) + "▄"
	case lower == activity.Absent:
		return plainText + code(foreground, upper) + "▀"
	}
	return code(background, lower) + code(foreground, upper) + "▀"
}

func (t *textMap) escape(layer int, c color.NRGBA) string {
	if t.TrueColour {
		return fmt.Sprintf("\x1b[%d;2;%d;%d;%dm", layer, c.R, c.G, c.B)
	}
	// The levels of xterm's colour cube are 0, 95, 135, 175, 215 and 255.
	level := func(v uint8) int { return max((int(v)-35)/40, min(int(v)/48, 1)) }
	return fmt.Sprintf("\x1b[%d;5;%dm", layer, 16+36*level(c.R)+6*level(c.G)+level(c.B))
}

// colouredLine sets the colours only where they change.
func (t *textMap) colouredLine(cells []string) {
	for x, cell := range cells {
		if x > 0 && cell == cells[x-1] {
			cell = cell[strings.LastIndexByte(cell, 'm')+1:]
		}
		t.WriteString(cell)
	}
	t.WriteString(plainText + "\n")
}

func (t *textMap) ruler(p *activity.Panel, columns []int, indent, repeat int) {
	line := ""
	for _, mark := range stepAxis(p.Communities.Len()).ticks(float64(len(columns)*repeat) / 10) {
		x, _ := slices.BinarySearchFunc(columns, int(mark.value), func(column, step int) int { return p.Steps[column] - step })
		if at, text := indent+x*repeat, "^"+strconv.Itoa(int(mark.value)); at >= len(line) && at+len(text) <= t.Width {
			line += strings.Repeat(" ", at-len(line)) + text
		}
	}
	t.WriteString(line + "\n")
}

func (t *textMap) key(p *activity.Panel, shown map[int32]bool) {
	var entries []string
	add := func(cell int32, name string) {
		if t.Colour {
			entries = append(entries, t.character(p, cell, cell, 0)+plainText+" "+name)
		} else if letter := t.letter(p, cell); letter == name {
			entries = append(entries, name)
		} else {
			entries = append(entries, letter+" = "+name)
		}
	}
	alone, overlap := map[int32]int32{}, activity.Absent
	for cell, set := range p.Sets {
		if shown[int32(cell)] && len(set) == 1 {
			alone[set[0]] = int32(cell)
		} else if shown[int32(cell)] {
			overlap = int32(cell)
		}
	}
	for _, label := range p.Labels {
		if cell, ok := alone[label]; ok && len(entries) < mostInKey {
			add(cell, shortened(p.Communities.Labels().Name(label), min(2*widestName, t.Width-4)))
		}
	}
	if more := len(p.Labels) - len(entries); more > 0 {
		entries = append(entries, "("+english.Count(more, "more label")+")")
	}
	if shown[activity.Unknown] {
		add(activity.Unknown, "unknown")
	}
	if overlap != activity.Absent && !t.Colour {
		add(overlap, "several")
	}
	t.wrap(entries, "   ")
}

// wrap breaks lines between items, each of which may start with a coloured block.
func (t *textMap) wrap(items []string, gap string) {
	used := 0
	for _, item := range items {
		width := runewidth.StringWidth(item)
		if _, text, coloured := strings.Cut(item, plainText); coloured {
			width = 1 + runewidth.StringWidth(text)
		}
		if used > 0 && used+len(gap)+width > t.Width {
			t.WriteByte('\n')
			used = 0
		} else if used > 0 {
			t.WriteString(gap)
			used += len(gap)
		}
		t.WriteString(item)
		used += width
	}
	t.WriteByte('\n')
}
