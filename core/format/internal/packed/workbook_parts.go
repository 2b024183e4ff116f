package packed

import (
	"archive/zip"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"golang.org/x/text/encoding/htmlindex"
)

const (
	// bytesPerElement is what an element of XML counts against the limit.
	bytesPerElement = 32
	// maxDepth is far deeper than the XML of any real workbook, or any real Parquet footer.
	maxDepth = 200
)

// An element is a tag of XML, once it has closed.
type element struct {
	xml.StartElement
	parent *element
	text   []byte
}

// is reports whether the element has a name, and its parent another.
func (e *element) is(parent, name string) bool {
	return e.Name.Local == name && e.parent.Name.Local == parent
}

func (e *element) attribute(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// part returns a member by its name in any case, or nil.
func (w *workbook) part(name string) *zip.File {
	for other, member := range w.members {
		if w.members[name] == nil && strings.EqualFold(other, name) {
			return member
		}
	}
	return w.members[name]
}

// walk visits the elements of a part as they close, so children come before their parent.
func (w *workbook) walk(ctx context.Context, name string, visit func(*element) error) error {
	broken := func(cause any) error { return damaged(w.file, "workbook", fmt.Sprintf("%q: %v", name, cause)) }
	part := w.part(name)
	if part == nil {
		return broken("it is missing")
	}
	if part.UncompressedSize64 > uint64(w.file.Limit) {
		return tooManyCells(w.file)
	}
	stream, err := part.Open()
	if err != nil {
		return broken(err)
	}
	defer func() { _ = stream.Close() }()
	decoder := xml.NewDecoder(stream)
	decoder.CharsetReader = func(label string, r io.Reader) (io.Reader, error) {
		encoding, err := htmlindex.Get(label)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(r), nil
	}
	open, depth := new(element), 0
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return ctx.Err()
		} else if err != nil {
			return broken(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			open, depth = &element{StartElement: token, parent: open}, depth+1
			if w.elements++; w.elements*bytesPerElement > w.file.Limit || depth > maxDepth {
				return tooManyCells(w.file)
			}
			if w.elements%pollRows == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
		case xml.CharData:
			open.text = append(open.text, token...)
		case xml.EndElement:
			if err := visit(open); err != nil {
				return err
			}
			open, depth = open.parent, depth-1
		}
	}
}

// readParts reads all that a sheet refers to: the list of sheets, the shared texts and the styles.
func (w *workbook) readParts(ctx context.Context) error {
	targets, texts, styles := map[string]string{}, "xl/sharedStrings.xml", "xl/styles.xml"
	err := w.walk(ctx, "xl/_rels/workbook.xml.rels", func(e *element) error {
		target, isAbsolute := strings.CutPrefix(strings.ReplaceAll(e.attribute("Target"), `\`, "/"), "/")
		if !isAbsolute {
			target = path.Join("xl", target)
		}
		targets[e.attribute("Id")] = target
		switch path.Base(e.attribute("Type")) {
		case "sharedStrings":
			texts = target
		case "styles":
			styles = target
		}
		return nil
	})
	if err != nil {
		return err
	}
	err = w.walk(ctx, "xl/workbook.xml", func(e *element) error {
		if e.is("workbook", "workbookPr") {
			w.from1904 = w.from1904 || slices.Contains([]string{"1", "true"}, e.attribute("date1904"))
		} else if e.is("sheets", "sheet") {
			hidden := e.attribute("state") == "hidden" || e.attribute("state") == "veryHidden"
			w.sheets = append(w.sheets, sheet{unescaped(e.attribute("name")), targets[e.attribute("id")], hidden})
		}
		return nil
	})
	// A workbook need have neither of these.
	if err == nil && w.part(texts) != nil {
		err = w.readTexts(ctx, texts)
	}
	if err == nil && w.part(styles) != nil {
		err = w.readStyles(ctx, styles)
	}
	return err
}

// isText reports a piece of a cell's text, as opposed to the guide to its pronunciation.
func isText(e *element) bool { return e.Name.Local == "t" && e.parent.Name.Local != "rPh" }

func (w *workbook) readTexts(ctx context.Context, part string) error {
	var text []byte
	return w.walk(ctx, part, func(e *element) error {
		if isText(e) {
			text = append(text, e.text...)
		} else if e.Name.Local == "si" {
			w.texts, text = append(w.texts, textCellOf(string(text))), text[:0]
		}
		return nil
	})
}

// escapes are how a workbook spells units of UTF-16 that XML cannot hold.
var escapes = regexp.MustCompile(`(_x[[:xdigit:]]{4}_)+`)

func unescaped(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for escape := range slices.Chunk([]byte(run), len("_x0000_")) {
			unit, _ := strconv.ParseUint(string(escape[2:6]), 16, 16)
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}

// A meaning is what a number stands for, which only its format tells.
type meaning int

const (
	plainNumber meaning = iota
	dateNumber
	durationNumber
)

func (w *workbook) readStyles(ctx context.Context, part string) error {
	custom := map[int]meaning{} // the formats come before the styles that use them
	return w.walk(ctx, part, func(e *element) error {
		id, _ := strconv.Atoi(e.attribute("numFmtId"))
		if e.is("numFmts", "numFmt") {
			custom[id] = meaningOfCode(strings.ToLower(e.attribute("formatCode")))
		} else if e.is("cellXfs", "xf") {
			shown, isCustom := custom[id]
			if !isCustom {
				shown = meaningOfBuiltIn(id)
			}
			w.styles = append(w.styles, shown)
		}
		return nil
	})
}

var (
	// literals are the parts of a number format that are no codes: quotes, escapes, padding and colours.
	literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general`)
	elapsed  = regexp.MustCompile(`\[(h+|m+|s+)\]`)
)

func meaningOfCode(code string) meaning {
	switch {
	case elapsed.MatchString(code):
		return durationNumber
	case strings.ContainsAny(literals.ReplaceAllString(code, ""), "ymdhs"):
		return dateNumber
	}
	return plainNumber
}

// meaningOfBuiltIn knows the formats of dates and times, Western and East Asian (ECMA-376, 18.8.30).
func meaningOfBuiltIn(id int) meaning {
	switch {
	case id == 46:
		return durationNumber
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 45 && id <= 47, id >= 50 && id <= 58:
		return dateNumber
	}
	return plainNumber
}
