package plot

import (
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
	"github.com/theseus-bench/theseus/eval/internal/timeaxis"
)

// A textLine is a line of a terminal that is filled from left to right.
type textLine struct {
	text  string
	width int // the most characters
}

// put writes a text at a column, if it fits there with a space before it.
func (l *textLine) put(column int, text string) bool {
	used := runewidth.StringWidth(l.text)
	if used > 0 && column <= used || column+runewidth.StringWidth(text) > l.width {
		return false
	}
	l.text += strings.Repeat(" ", column-used) + text
	return true
}

// timeRuler writes the gaps, the times and their dates under a map that starts at
// indent and shows the given steps, each in repeat characters.
func (t *textMap) timeRuler(times *timeaxis.Axis, steps []int, indent, repeat int) {
	length := len(steps) * repeat
	columnOf := func(place float64) int {
		return indent + min(int((place+0.5)*float64(length)/float64(times.Len())+1e-9), length-1)
	}
	gaps, texts, contexts := textLine{width: t.Width}, textLine{width: t.Width}, textLine{width: t.Width}
	for _, gap := range times.Gaps {
		column, _ := slices.BinarySearch(steps, gap.Before)
		gaps.put(indent+column*repeat, "/")
	}
	text := func(name string) string { return "^" + shortened(name, widestName) }
	ruler := timeaxis.Ruler{Length: float64(length), Width: func(name string) float64 { return float64(runewidth.StringWidth(text(name)) + 1) }}
	context := ""
	for _, tick := range times.Ticks(ruler) {
		column := columnOf(tick.At)
		if tick.Context != context {
			// A date may move right, as long as it starts under its hour. An hour whose
			// date has no room is left out, or it would seem to be on the day before.
			start := max(column+1, len(contexts.text)+1)
			if start > column+len(tick.Text) || !contexts.put(start, tick.Context) {
				continue
			}
			context = tick.Context
		}
		texts.put(column, text(tick.Text))
	}
	for _, line := range []textLine{gaps, texts, contexts} {
		if line.text != "" {
			t.WriteString(line.text + "\n")
		}
	}
	var key []string
	if times.Zone() != "" {
		key = append(key, shortened(times.Title(), t.Width))
	}
	if len(times.Gaps) > 0 {
		key = append(key, "/ = after a gap")
	}
	if key != nil {
		t.wrap(key, "   ")
	}
	if times.Note != "" {
		t.wrap(strings.Fields(times.Note), " ")
	}
}
