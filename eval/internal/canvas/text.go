package canvas

import (
	"image/color"
	"math"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// The places of a text's anchor along it.
const (
	Start  = 0
	Middle = 0.5
	End    = 1
)

// A Text is a style of lettering. The anchor is at half the height of capitals.
type Text struct {
	Size   float64
	Bold   bool
	Colour color.NRGBA
	Anchor float64
	Angle  float64 // in degrees, anticlockwise
}

// At returns the style with another anchor.
func (t Text) At(anchor float64) Text {
	t.Anchor = anchor
	return t
}

// Turned returns the style at another angle.
func (t Text) Turned(degrees float64) Text {
	t.Angle = degrees
	return t
}

// Fonts are parsed at their first use, to keep start-up short.
var regular, bold = lazyFont(liberationsansregular.TTF), lazyFont(liberationsansbold.TTF)

func lazyFont(ttf []byte) func() *opentype.Font {
	return sync.OnceValue(func() *opentype.Font {
		parsed, err := opentype.Parse(ttf)
		if err != nil {
			panic(err) // the font is part of the program
		}
		return parsed
	})
}

func (t Text) face() font.Face {
	f := font.Font{Typeface: "Liberation", Variant: "Sans", Size: vg.Length(t.Size)}
	if t.Bold {
		f.Weight = xfont.WeightBold
		return font.Face{Font: f, Face: bold()}
	}
	return font.Face{Font: f, Face: regular()}
}

// Printable replaces what could break a file or drive a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r) || r == unicode.ReplacementChar || r == 0xfffe || r == 0xffff:
			return '?'
		}
		return r
	}, text)
}

// Width returns the length of a text.
func (t Text) Width(text string) float64 {
	face := t.face()
	return float64(face.Width(Printable(text)))
}

// Fit shortens a text to a width, with an ellipsis.
func (t Text) Fit(text string, width float64) string {
	if t.Width(text) <= width {
		return text
	}
	runes := []rune(text)
	runes = runes[:min(len(runes), max(int(5*width/t.Size), 0))]
	for len(runes) > 0 && t.Width(string(runes)+"…") > width {
		runes = runes[:len(runes)-1]
	}
	return string(runes) + "…"
}

// Wrap breaks a text into lines of at most a width.
func (t Text) Wrap(text string, width float64) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && t.Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, t.Fit(word, width))
		}
	}
	return lines
}

// Write draws one line of text.
func (c *Canvas) Write(style Text, x, y float64, text string) {
	if text == "" {
		return
	}
	const halfCapital = 0.35
	back, down := style.Anchor*style.Width(text), halfCapital*style.Size
	sin, cos := math.Sincos(style.Angle * math.Pi / 180)
	c.device.text(Printable(text), c.point(Point{x - back*cos + down*sin, y + back*sin + down*cos}), style)
}
