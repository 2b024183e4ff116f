package packed

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/ask"
)

// A workbook is an open .xlsx file (ECMA-376, part 1, chapter 18).
type workbook struct {
	*Archive
	sheets   []sheet
	texts    []string  // that cells share, as cells of CSV
	styles   []meaning // of a number in each style
	from1904 bool      // days are counted as by the first Excel for the Mac
	elements int64     // of XML, read so far
}

type sheet struct {
	name, part string
	hidden     bool
}

func (a *Archive) readWorkbook(ctx context.Context) (*text.File, error) {
	w := &workbook{Archive: a}
	if err := w.readParts(ctx); err != nil {
		return nil, err
	}
	chosen, err := w.chooseSheet(ctx)
	if err != nil {
		return nil, err
	}
	return w.read(ctx, chosen)
}

// chooseSheet returns the sheet that was asked for, or the only visible one that has cells.
func (w *workbook) chooseSheet(ctx context.Context) (sheet, error) {
	if wanted := w.request.Sheet; wanted != "" {
		if at := slices.IndexFunc(w.sheets, func(s sheet) bool { return strings.EqualFold(s.name, wanted) }); at >= 0 {
			return w.sheets[at], nil
		}
		if position, err := strconv.Atoi(wanted); err == nil && position >= 1 && position <= len(w.sheets) {
			return w.sheets[position-1], nil
		}
		return sheet{}, fmt.Errorf("%s has no sheet %q; its sheets, counted from 1, are %s",
			w.file.Name, wanted, listed(namesOf(w.sheets)))
	}
	filled := slices.DeleteFunc(w.sheets, func(s sheet) bool { return s.hidden || w.isEmpty(ctx, s) })
	switch len(filled) {
	case 0:
		return sheet{}, fmt.Errorf("%s: no visible sheet has any cells", w.file.Name)
	case 1:
		return filled[0], nil
	}
	names := namesOf(filled)
	return sheet{}, ask.Which(w.file.Name+" has the sheets "+listed(names), ask.OneOf("sheet", names[:min(len(names), maxListed)]...)...)
}

func namesOf(sheets []sheet) (names []string) {
	for _, s := range sheets {
		names = append(names, s.name)
	}
	return names
}

// isEmpty is false for a damaged sheet, since reading that will say what is wrong.
func (w *workbook) isEmpty(ctx context.Context, s sheet) bool {
	return w.walk(ctx, s.part, func(e *element) error {
		if (e.is("c", "v") || isText(e)) && len(e.text) > 0 {
			return errors.New("it has a cell")
		}
		return nil
	}) == nil
}

// read returns a sheet as CSV with one line for each of its rows, so that errors can name the row.
func (w *workbook) read(ctx context.Context, s sheet) (*text.File, error) {
	out := &text.File{Name: w.file.Name, Grid: &text.Grid{Sheet: s.name}, Saved: []string{fmt.Sprintf("sheet %q", s.name)}}
	cells := &grid{book: w.file, out: out, left: maxColumns}
	var value []byte
	var next place // of a cell that does not name its own
	err := w.walk(ctx, s.part, func(e *element) error {
		switch {
		case e.is("c", "v"), isText(e):
			value = append(value, e.text...)
		case e.is("row", "c"):
			inRow := next.within(e.parent)
			at, known := inRow.orNamed(e.attribute("r"))
			at.row = inRow.row
			cell, valid := w.spell(string(value), e.attribute("t"), e.attribute("s"))
			if !known || !valid || at.row < 0 || at.row >= maxRows {
				return damaged(w.file, "workbook", fmt.Sprintf("sheet %q has a bad cell after row %d", s.name, next.row))
			}
			value, next = value[:0], place{at.row, at.column + 1}
			return cells.set(at, cell)
		case e.is("sheetData", "row"):
			next = place{row: next.within(e).row + 1}
		case e.is("mergeCells", "mergeCell"):
			return cells.fillMerged(e.attribute("ref"))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	out.Data = cells.csv()
	return out, nil
}

// textCellOf returns a text as a cell of CSV that cannot be taken for a number.
// Spaces round it are a slip of the hand, as they are in CSV.
func textCellOf(stored string) string {
	if trimmed := strings.TrimSpace(unescaped(stored)); trimmed != "" {
		return quoted(trimmed)
	}
	return ""
}

// spell returns a cell as CSV, from its stored value and the attributes for its type and style.
func (w *workbook) spell(stored, kind, style string) (cell string, valid bool) {
	stored = strings.TrimSpace(stored)
	x, err := strconv.ParseFloat(stored, 64)
	switch {
	case stored == "":
		return "", true
	case kind == "s":
		if at, err := strconv.Atoi(stored); err == nil && at >= 0 && at < len(w.texts) {
			return w.texts[at], true
		}
		return "", false
	case kind == "inlineStr", kind == "str":
		return textCellOf(stored), true
	case kind == "b":
		return strings.ToUpper(strconv.FormatBool(stored == "1" || stored == "true")), true
	case err != nil || math.IsNaN(x) || math.IsInf(x, 0): // an error such as #N/A, or a date in words
		return delimited.Quote(stored, ','), true
	}
	shown := plainNumber
	if at, _ := strconv.Atoi(style); at >= 0 && at < len(w.styles) {
		shown = w.styles[at]
	}
	switch {
	case shown == dateNumber && x >= 0 && x < lastDay:
		return w.date(x), true
	case shown == durationNumber: // in seconds
		stored = spellFloat(math.Round(x*millisecondsPerDay)/1000, 64)
	case strings.ContainsAny(stored, ".eE"):
		stored = spellFloat(x, 64) // 0.10000000000000001 is how Excel stores 0.1
	}
	return w.request.number(stored), true
}

const (
	millisecondsPerDay = 24 * 60 * 60 * 1000
	lastDay            = 2958466 // the end of the year 9999
)

// date spells a count of days to the millisecond, which is all that Excel keeps.
func (w *workbook) date(days float64) string {
	origin := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	switch {
	case w.from1904:
		origin = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	case days < 61: // Excel counts a 29 February 1900 that never was
		origin = origin.AddDate(0, 0, 1)
	}
	milliseconds := int64(math.Round(days * millisecondsPerDay))
	moment := time.UnixMilli(origin.UnixMilli() + milliseconds).UTC()
	switch {
	case days < 1:
		return moment.Format("15:04:05.999")
	case milliseconds%millisecondsPerDay == 0:
		return moment.Format(time.DateOnly)
	}
	return moment.Format("2006-01-02 15:04:05.999")
}
