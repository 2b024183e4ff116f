package canvas

import (
	"bytes"
	"image/color"
	"image/png"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
)

// A pdfDevice drives fpdf itself: gonum's vgpdf garbles text outside Windows-1252
// (such as μ), darkens translucent colours and dates its files.
type pdfDevice struct {
	doc    *fpdf.Fpdf
	height float64
	fonts  map[string]bool
	widths map[int]bool // of the pictures so far
}

func newPDF(width, height float64) *pdfDevice {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width, Ht: height}})
	doc.SetCatalogSort(true)
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	doc.SetLineCapStyle("round")
	return &pdfDevice{doc, height, map[string]bool{}, map[int]bool{}}
}

func (d *pdfDevice) xy(p vg.Point) (x, y float64) { return float64(p.X), d.height - float64(p.Y) }

func (d *pdfDevice) use(set func(r, g, b int), c color.NRGBA) {
	set(int(c.R), int(c.G), int(c.B))
	if alpha, _ := d.doc.GetAlpha(); alpha != float64(c.A)/255 {
		d.doc.SetAlpha(float64(c.A)/255, "Normal")
	}
}

func (d *pdfDevice) trace(path vg.Path, style string) {
	for _, part := range path {
		switch x, y := d.xy(part.Pos); part.Type {
		case vg.MoveComp:
			d.doc.MoveTo(x, y)
		case vg.LineComp:
			d.doc.LineTo(x, y)
		case vg.CurveComp:
			x0, y0 := d.xy(part.Control[0])
			x1, y1 := d.xy(part.Control[1])
			d.doc.CurveBezierCubicTo(x0, y0, x1, y1, x, y)
		case vg.CloseComp:
			d.doc.ClosePath()
		}
	}
	d.doc.DrawPath(style)
}

func (d *pdfDevice) fill(path vg.Path, colour color.NRGBA) {
	d.use(d.doc.SetFillColor, colour)
	d.trace(path, "F")
}

func (d *pdfDevice) stroke(path vg.Path, style Stroke) {
	dashes := make([]float64, len(style.Dashes))
	for i, dash := range style.Dashes {
		dashes[i] = float64(dash)
	}
	d.use(d.doc.SetDrawColor, style.Colour)
	d.doc.SetLineWidth(style.Width)
	d.doc.SetDashPattern(dashes, 0)
	d.trace(path, "D")
}

func (d *pdfDevice) text(text string, at vg.Point, style Text) {
	weight, ttf := "", liberationsansregular.TTF
	if style.Bold {
		weight, ttf = "B", liberationsansbold.TTF
	}
	if !d.fonts[weight] {
		d.fonts[weight] = true
		d.doc.AddUTF8FontFromBytes("LiberationSans", weight, slices.Clone(ttf)) // fpdf writes into it
	}
	d.doc.SetFont("LiberationSans", weight, style.Size)
	d.use(d.doc.SetFillColor, style.Colour)
	d.use(d.doc.SetTextColor, style.Colour)
	x, y := d.xy(at)
	if style.Angle != 0 {
		d.doc.TransformBegin()
		defer d.doc.TransformEnd()
		d.doc.TransformRotate(style.Angle, x, y)
	}
	d.doc.Text(x, y, strings.Map(func(r rune) rune {
		if r > 0xffff { // beyond fpdf's tables
			return '?'
		}
		return r
	}, text))
}

// picture gives each picture a width of its own: fpdf orders those of one width
// at random.
func (d *pdfDevice) picture(area vg.Rectangle, shade Shader) {
	img := embedded(area, len(d.widths), shade)
	for extra := len(d.widths) + 1; d.widths[img.Rect.Dx()]; extra++ {
		img = embedded(area, extra, shade)
	}
	d.widths[img.Rect.Dx()] = true
	var file bytes.Buffer
	if err := png.Encode(&file, img); err != nil {
		d.doc.SetError(err)
	}
	name, options := strconv.Itoa(len(d.widths)), fpdf.ImageOptions{ImageType: "png"}
	d.doc.RegisterImageOptionsReader(name, options, &file)
	d.use(d.doc.SetFillColor, color.NRGBA{A: 255})
	size := area.Size()
	d.doc.ImageOptions(name, float64(area.Min.X), d.height-float64(area.Max.Y), float64(size.X), float64(size.Y), false, options, 0, "")
}

// bytes blanks the dates, which keeps the offsets of the file's objects right.
func (d *pdfDevice) bytes() ([]byte, error) {
	var file bytes.Buffer
	err := d.doc.Output(&file)
	dates := regexp.MustCompile(`/(Creation|Mod)Date \(D:\d+\)`)
	return dates.ReplaceAllFunc(file.Bytes(), func(date []byte) []byte { return bytes.Repeat([]byte(" "), len(date)) }), err
}
