package plot_test

import (
	"bytes"
	"image/color"
	"image/png"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/plot"
)

func spelled(words string) []plot.Panel { return []plot.Panel{{Communities: fixture.Spelled(words)}} }

func TestTheMapsAreasFollowTheData(t *testing.T) {
	f := fixture.Must(plot.TAM(t.Context(), spelled("ABABA ABABA A?A?A A.A.A"), plot.Page{Width: 4, Height: 3}))
	picture, pixels := fixture.Must(png.Decode(bytes.NewReader(written(f, "png")))), map[color.NRGBA]float64{}
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			r, g, b, _ := picture.At(x, y).RGBA()
			pixels[color.NRGBA{uint8(r), uint8(g), uint8(b), 255}]++
		}
	}
	cell := pixels[activity.Hue(0)] / 12
	for colour, want := range map[color.NRGBA]float64{activity.Hue(1): 4, activity.UnknownColour: 2} {
		if got := pixels[colour] / cell; !(got > 0.97*want && got < 1.03*want) {
			t.Errorf("%v covers %.2f cells, want %v", colour, got, want)
		}
	}
	for _, want := range []string{"A", "B", "5 nodes", "step", "unknown", "absent"} {
		if !slices.Contains(svgTexts(t, f), want) {
			t.Errorf("the map does not say %q", want)
		}
	}
}

func TestMarks(t *testing.T) {
	marked := func(rows ...[]any) (*plot.Figure, error) {
		return plot.TAM(t.Context(), []plot.Panel{{Communities: fixture.Spelled("ABAB ABAB"), Marks: tableOf("kind,start,end,nodes", rows...)}}, plot.Page{})
	}
	// Nodes 0 and 2 are adjacent rows, and so have one outline; the legend has another.
	f := fixture.Must(marked([]any{"identity_loss", 1, 2, []any{int64(0), "2"}}, []any{"glitch", 7, 8, []any{"1"}}))
	if got := bytes.Count(written(f, "svg"), []byte("stroke:#C00000")); got != 2 || !slices.Contains(svgTexts(t, f), "identity loss") {
		t.Errorf("got %d outlines and the texts %q", got, svgTexts(t, f))
	}
	if want := []string{"Not drawn: 1 mark outside the nodes and steps shown."}; !slices.Equal(f.Notes(), want) {
		t.Errorf("got the notes %q", f.Notes())
	}
	for want, row := range map[string][]any{"end after the start": {"k", 1, 1, []any{"0"}}, "want a list": {"k", 0, 1, "0"}, `node "9"`: {"k", 0, 1, []any{"9"}}} {
		if _, err := marked(row); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAlluvialKeepsTheMostSignificant(t *testing.T) {
	// C is the largest but lasts one step, and B changes its nodes.
	f := fixture.Must(plot.Alluvial(t.Context(), spelled("AABB.CCCC AA.BB.... AA.BB...."), plot.Selection{Top: 2}, plot.Page{}))
	want := []string{"0", "1", "2", "step", "A", "B", "The figure shows the 2 most significant of 3 communities."}
	if got := svgTexts(t, f); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if _, err := plot.Alluvial(t.Context(), spelled("A"), plot.Selection{Steps: []int{1}}, plot.Page{}); err == nil {
		t.Error("a step beyond the last was drawn")
	}
}

func TestAlluvialShowsNamesAndMoments(t *testing.T) {
	words := plot.AnnotationOptions{Names: []map[string]string{{"A": "<Alpha>"}}, Moments: []plot.Moment{{Text: "merged", Step: 1}}}
	f := fixture.Must(plot.AnnotatedAlluvial(t.Context(), spelled("AABB AAAA"), plot.Selection{}, words, plot.Page{}))
	got := svgTexts(t, f)
	if slices.Contains(got, "A") || !slices.Contains(got, "<Alpha>") || !slices.Contains(got, "B") || !slices.Contains(got, "merged") {
		t.Errorf("got %q", got)
	}
}

func TestNetworkSaysWhatItLeavesOut(t *testing.T) {
	g, _ := fixture.Cliques(5100, 3, 1)
	f := fixture.Must(plot.Network(t.Context(), g, []int{0}, nil, plot.Page{}))
	if notes := f.Notes(); len(notes) != 1 || !strings.Contains(notes[0], "5000 of the 5100 nodes") {
		t.Errorf("got the notes %q", notes)
	}
	for _, steps := range [][]int{nil, {-1}, {1}} {
		if _, err := plot.Network(t.Context(), g, steps, nil, plot.Page{}); err == nil {
			t.Errorf("the steps %v were drawn", steps)
		}
	}
}

func TestTextMapFitsItsTerminal(t *testing.T) {
	escapes := regexp.MustCompile("\x1b\\[(0|[34]8;5;\\d+|[34]8;2;\\d+;\\d+;\\d+)m")
	_, large := fixture.Cliques(200, 2, 150)
	_, odd := fixture.Named("\x1b]0;title\a\r", strings.Repeat("節", 50))
	for _, panel := range []plot.Panel{{Communities: large}, {Title: "\x1b[2J", Communities: odd}, spelled("*A?. .B*A")[0], spelled("")[0], spelled("..")[0]} {
		for _, terminal := range []plot.Terminal{{Width: 20, Height: 1}, {Width: 37, Height: 9, Colour: true}, {Width: 80, Height: 30, TrueColour: true}} {
			text := fixture.Must(plot.TextMap(t.Context(), []plot.Panel{panel}, terminal))
			plain, drawn := escapes.ReplaceAllString(text, ""), !strings.HasPrefix(text, "0 nodes")
			if strings.ContainsAny(plain, "\x1b\a\r") || (plain != text) != (drawn && terminal.Width > 20) {
				t.Errorf("%+v: wrong escapes in %q", terminal, text)
			}
			rows := 0
			for line := range strings.Lines(plain) {
				if strings.HasPrefix(strings.TrimSpace(line), "^") && rows > terminal.Height+3 {
					t.Errorf("%+v: %d lines stand above the ruler", terminal, rows)
				}
				if rows++; runewidth.StringWidth(line) > terminal.Width {
					t.Errorf("%+v: too wide: %q", terminal, line)
				}
			}
		}
	}
}
