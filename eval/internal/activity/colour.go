package activity

import (
	"cmp"
	"image/color"
	"maps"
	"math"
	"slices"
)

// No label has either of these colours.
var (
	AbsentColour  = RGB(0xffffff)
	UnknownColour = RGB(0xc8c8c8)
)

// The largest communities get these, from the palettes of Okabe and Ito and of
// Paul Tol, which are made for colour-blind readers.
var firstHues = []uint32{
	0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0xf0e442, 0x332288, 0x999933, 0x882255,
	0x99ddc8, 0x117733, 0xffaabb, 0xaa4499, 0x663300, 0xbbcc33, 0x9988ee, 0xee3355, 0x225555, 0xeecc99,
}

// RGB returns the opaque colour 0xRRGGBB.
func RGB(hex uint32) color.NRGBA {
	return color.NRGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

// Hue returns colour i of an endless palette in which near numbers differ most.
func Hue(i int) color.NRGBA {
	if i < len(firstHues) {
		return RGB(firstHues[i])
	}
	// Steps of irrational length fill the space of colours evenly.
	at := func(step float64) float64 { return math.Mod(float64(i)*step, 1) }
	hue, saturation, value := 6*at(0.6180339887), 0.4+0.5*at(0.7548776662), 0.55+0.42*at(0.4142135624)
	channel := func(offset float64) uint8 {
		k := math.Mod(offset+hue, 6)
		return uint8(255 * value * (1 - saturation*max(0, min(k, 4-k, 1))))
	}
	return color.NRGBA{channel(5), channel(3), channel(1), 255}
}

// Dark reports whether white text reads better than black on a colour.
func Dark(c color.NRGBA) bool { return 299*int(c.R)+587*int(c.G)+114*int(c.B) < 135_000 }

// Hue returns a label's number in the palette. No two labels of a panel share one.
func (p *Panel) Hue(label int32) int {
	if hue, shown := p.hue[label]; shown {
		return hue
	}
	const beyondShown = 1 << 24
	return beyondShown + int(label)
}

// Colour returns the colour of a label, even of one that the sample missed.
func (p *Panel) Colour(label int32) color.NRGBA {
	if p.Folds(label) {
		return FoldedColour
	}
	return Hue(p.Hue(label))
}

// assignColours gives a label of a later panel the colour of the first panel's
// label that it overlaps most, unless another overlaps that one more; then it
// gets a colour that the first panel does not use.
func (m *Map) assignColours() {
	first := m.Panels[0]
	for _, p := range m.Panels {
		p.rankLabels()
		p.hue = make(map[int32]int, len(p.Labels))
		next := 0
		if p != first {
			p.inherit(first)
			next = len(first.Labels)
		}
		for _, label := range p.Labels {
			if _, done := p.hue[label]; !done {
				p.hue[label] = next
				next++
			}
		}
	}
}

func (p *Panel) rankLabels() {
	cells := make([]int, len(p.Sets))
	for _, column := range p.Cells {
		for _, cell := range column {
			if cell >= 0 {
				cells[cell]++
			}
		}
	}
	area := map[int32]int{}
	for cell, set := range p.Sets {
		for _, label := range set {
			area[label] += cells[cell]
		}
	}
	p.Labels = slices.SortedFunc(maps.Keys(area), func(a, b int32) int { return cmp.Or(area[b]-area[a], int(a-b)) })
	// Folded labels come last, so that they use up none of the best colours.
	folded := slices.DeleteFunc(slices.Clone(p.Labels), func(label int32) bool { return !p.Folds(label) })
	p.Labels = append(slices.DeleteFunc(p.Labels, p.Folds), folded...)
}

// inherit compares panels of different lengths at the same share of their time.
func (p *Panel) inherit(first *Panel) {
	if len(first.Cells) == 0 {
		return
	}
	type pair struct{ mine, theirs int32 }
	cells, shared := map[pair]int{}, map[pair]int{}
	for i, column := range p.Cells {
		theirs := first.Cells[i*len(first.Cells)/len(p.Cells)]
		for row, cell := range column {
			if cell >= 0 && theirs[row] >= 0 {
				cells[pair{cell, theirs[row]}]++
			}
		}
	}
	for sets, count := range cells {
		for _, mine := range p.Sets[sets.mine] {
			for _, theirs := range first.Sets[sets.theirs] {
				shared[pair{mine, theirs}] += count
			}
		}
	}
	asked, taken := map[int32]bool{}, map[int32]bool{}
	for _, match := range slices.SortedFunc(maps.Keys(shared), func(a, b pair) int {
		return cmp.Or(shared[b]-shared[a], int(a.mine-b.mine), int(a.theirs-b.theirs))
	}) {
		if !asked[match.mine] && !taken[match.theirs] {
			p.hue[match.mine], taken[match.theirs] = first.hue[match.theirs], true
		}
		asked[match.mine] = true
	}
}
