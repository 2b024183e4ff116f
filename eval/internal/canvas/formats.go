package canvas

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Render returns the file of a white page, in the format "png", "svg" or "pdf".
// Once ctx is done, the shapes that remain are skipped and its error is returned.
func Render(ctx context.Context, format string, width, height float64, draw func(*Canvas)) ([]byte, error) {
	c := &Canvas{height: height}
	w, h := vg.Length(width), vg.Length(height)
	switch format {
	case "png":
		const usualDPI, mostPixels = 200, 25e6
		dpi := max(min(usualDPI, int(72*math.Sqrt(mostPixels/(width*height)))), 1)
		page := vgimg.NewWith(vgimg.UseWH(w, h), vgimg.UseDPI(dpi))
		c.device = pngDevice{vgDevice{page}, page}
	case "svg":
		page := vgsvg.New(w, h)
		c.device = svgDevice{vgDevice{page}, page}
		c.Fill(color.NRGBA{255, 255, 255, 255}, Box{0, 0, width, height}.Corners())
	case "pdf":
		c.device = newPDF(width, height)
	default:
		return nil, fmt.Errorf("a figure cannot be written as %q, only as png, svg or pdf", format)
	}
	c.device = stoppable{ctx, c.device}
	draw(c)
	return c.device.bytes()
}

// Raster returns a white page as pixels, with dpi of them to an inch.
func Raster(ctx context.Context, width, height float64, dpi int, draw func(*Canvas)) (*image.RGBA, error) {
	page := vgimg.NewWith(vgimg.UseWH(vg.Length(width), vg.Length(height)), vgimg.UseDPI(dpi))
	draw(&Canvas{height: height, device: stoppable{ctx, pngDevice{vgDevice{page}, page}}})
	return page.Image().(*image.RGBA), ctx.Err()
}

// A stoppable is a device that does nothing once its context is done.
type stoppable struct {
	ctx    context.Context
	device device
}

func (s stoppable) fill(path vg.Path, colour color.NRGBA) {
	if s.ctx.Err() == nil {
		s.device.fill(path, colour)
	}
}

func (s stoppable) stroke(path vg.Path, style Stroke) {
	if s.ctx.Err() == nil {
		s.device.stroke(path, style)
	}
}

func (s stoppable) text(text string, at vg.Point, style Text) {
	if s.ctx.Err() == nil {
		s.device.text(text, at, style)
	}
}

func (s stoppable) picture(area vg.Rectangle, shade Shader) {
	if s.ctx.Err() == nil {
		s.device.picture(area, shade)
	}
}

func (s stoppable) bytes() ([]byte, error) {
	if err := s.ctx.Err(); err != nil {
		return nil, err
	}
	return s.device.bytes()
}

type vgDevice struct{ canvas vg.Canvas }

func (d vgDevice) fill(path vg.Path, colour color.NRGBA) {
	d.canvas.SetColor(colour)
	d.canvas.Fill(path)
}

func (d vgDevice) stroke(path vg.Path, style Stroke) {
	d.canvas.SetColor(style.Colour)
	d.canvas.SetLineWidth(vg.Length(style.Width))
	d.canvas.SetLineDash(style.Dashes, 0)
	d.canvas.Stroke(path)
}

func (d vgDevice) text(text string, at vg.Point, style Text) {
	d.canvas.SetColor(style.Colour)
	if style.Angle != 0 {
		d.canvas.Push()
		defer d.canvas.Pop()
		d.canvas.Translate(at)
		d.canvas.Rotate(style.Angle * math.Pi / 180)
		at = vg.Point{}
	}
	d.canvas.FillString(style.face(), at, text)
}

type pngDevice struct {
	vgDevice
	page *vgimg.Canvas
}

// picture writes the page's own pixels, because DrawImage would blur them.
func (d pngDevice) picture(area vg.Rectangle, shade Shader) {
	if img, ok := d.page.Image().(*image.RGBA); ok {
		dots := func(l vg.Length) int { return int(math.Round(l.Dots(d.page.DPI()))) }
		bottom := img.Rect.Dy()
		paint(img, image.Rect(dots(area.Min.X), bottom-dots(area.Max.Y), dots(area.Max.X), bottom-dots(area.Min.Y)), shade)
	}
}

func (d pngDevice) bytes() ([]byte, error) {
	var file bytes.Buffer
	err := png.Encode(&file, d.page.Image())
	return file.Bytes(), err
}

type svgDevice struct {
	vgDevice
	page *vgsvg.Canvas
}

func (d svgDevice) picture(area vg.Rectangle, shade Shader) {
	d.page.DrawImage(area, embedded(area, 0, shade))
}

// bytes mends what vgsvg offers no setting for. Each pattern holds a quote or a
// bracket, which are escaped in users' text and so cannot match there.
func (d svgDevice) bytes() ([]byte, error) {
	var file strings.Builder
	_, err := d.page.WriteTo(&file)
	return []byte(strings.NewReplacer(
		`"font-family:Liberation Sans;font-variant:normal;`, `"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`,
		`"data:image/jpg;`, `"data:image/png;`,
		`<image `, `<image preserveAspectRatio="none" style="image-rendering:pixelated" `,
		`<svg `, `<svg stroke-linejoin="round" stroke-linecap="round" `,
	).Replace(file.String())), err
}
