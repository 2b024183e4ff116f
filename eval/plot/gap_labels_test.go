package plot

import "testing"

func TestGapLabelsKeepClearOfMarks(t *testing.T) {
	const x, half = 100, 8
	for _, c := range []struct {
		stems []stem
		want  float64
		fits  bool
	}{
		{nil, 100, true},
		{[]stem{{foot: 100, head: 100}}, 110, true},
		{[]stem{{foot: 100, head: 100}, {foot: 112, head: 112}}, 90, true},
		{[]stem{{foot: 90, head: 90}, {foot: 100, head: 110}}, 0, false},
	} {
		got, fits := placeGapLabel(x, half, 0, 200, c.stems)
		if got != c.want || fits != c.fits {
			t.Errorf("beside %v the label is at %v (%v), want %v (%v)", c.stems, got, fits, c.want, c.fits)
		}
	}
}
