package packed

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/xuri/excelize/v2"
)

// A workbook is an open .xlsx file.
type workbook struct {
	*excelize.File
	file     *text.File
	request  Request
	from1904 bool // days are counted as by the first Excel for the Mac
}

func (a *Archive) readWorkbook(ctx context.Context) (_ *text.File, err error) {
	defer recoverDamage(a.file, "workbook", &err)
	if err := a.checkWorkbook(ctx); err != nil {
		return nil, err
	}
	// With equal limits, no part goes to a temporary file.
	limits := excelize.Options{UnzipSizeLimit: a.file.Limit, UnzipXMLSizeLimit: a.file.Limit}
	opened, err := excelize.OpenReader(bytes.NewReader(a.file.Data), limits)
	if err != nil {
		return nil, damaged(a.file, "workbook", err)
	}
	defer func() { _ = opened.Close() }()
	properties, err := opened.GetWorkbookProps()
	if err != nil {
		return nil, damaged(a.file, "workbook", err)
	}
	w := &workbook{File: opened, file: a.file, request: a.request, from1904: properties.Date1904 != nil && *properties.Date1904}
	w.markDates()
	sheet, err := w.chooseSheet()
	if err != nil {
		return nil, err
	}
	return w.read(ctx, sheet)
}

// chooseSheet returns the sheet that was asked for, or the only visible one that has cells.
func (w *workbook) chooseSheet() (string, error) {
	sheets, wanted := w.GetSheetList(), w.request.Sheet
	if wanted != "" {
		if at := slices.IndexFunc(sheets, func(name string) bool { return strings.EqualFold(name, wanted) }); at >= 0 {
			return sheets[at], nil
		}
		if position, err := strconv.Atoi(wanted); err == nil && position >= 1 && position <= len(sheets) {
			return sheets[position-1], nil
		}
		return "", fmt.Errorf("%s has no sheet %q; its sheets, counted from 1, are %s", w.file.Name, wanted, listed(sheets))
	}
	filled := slices.DeleteFunc(sheets, func(name string) bool {
		visible, err := w.GetSheetVisible(name)
		return err == nil && !visible || w.isEmpty(name)
	})
	switch len(filled) {
	case 0:
		return "", fmt.Errorf("%s: no visible sheet has any cells", w.file.Name)
	case 1:
		return filled[0], nil
	}
	return "", fmt.Errorf("%s has the sheets %s; choose one, as in sheet=%q", w.file.Name, listed(filled), filled[0])
}

func (w *workbook) isEmpty(sheet string) bool {
	rows, err := w.Rows(sheet)
	if err != nil {
		return false // reading it will say why
	}
	defer func() { _ = rows.Close() }()
	for rows.Next() {
		if cells, err := rows.Columns(excelize.Options{RawCellValue: true}); err != nil || len(cells) > 0 {
			return false
		}
	}
	return true
}

var (
	// literals are the parts of a number format that are no codes: quotes, escapes, padding and colours.
	literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]`)
	elapsed  = regexp.MustCompile(`\[(h+|m+|s+)\]`)
)

// markDates replaces the number formats, in memory. A date is a number whose format
// shows a date, but excelize streams values without their formats. So dates get the
// percent format, lengths of time one in brackets, and all other cells none: the
// shown value then tells which kind the raw value is.
func (w *workbook) markDates() {
	const percent, bracketed, unknown = 10, 1000, -1
	if w.Styles == nil || w.Styles.CellXfs == nil { // a workbook need have no styles, and then has no dates
		return
	}
	// A custom style makes sure that there is a list of formats to rewrite.
	_, err := w.NewStyle(&excelize.Style{CustomNumFmt: new(`"("0")"`)})
	if err != nil {
		return
	}
	custom := map[int]string{}
	if w.Styles.NumFmts != nil {
		for _, format := range w.Styles.NumFmts.NumFmt {
			custom[format.NumFmtID] = strings.ToLower(format.FormatCode)
			format.NumFmtID, format.FormatCode, format.FormatCode16 = bracketed, `"("0")"`, ""
		}
	}
	for i, style := range w.Styles.CellXfs.Xf {
		if style.NumFmtID == nil {
			continue
		}
		id, mark := *style.NumFmtID, unknown
		code, isCustom := custom[id]
		codes := strings.ReplaceAll(literals.ReplaceAllString(code, ""), "general", "")
		switch {
		case isCustom && elapsed.MatchString(code), !isCustom && id == 46:
			mark = bracketed
		case isCustom && strings.ContainsAny(codes, "ymdhs"), !isCustom && isDateFormat(id):
			mark = percent
		}
		w.Styles.CellXfs.Xf[i].NumFmtID = &mark
	}
}

// isDateFormat knows the built-in formats of dates and times, Western and East Asian (ECMA-376, 18.8.30).
func isDateFormat(id int) bool {
	return id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58
}

// read returns a sheet as CSV with one line for each of its rows, so that errors can name the row.
func (w *workbook) read(ctx context.Context, sheet string) (*text.File, error) {
	out := &text.File{Name: w.file.Name, Grid: &text.Grid{Sheet: sheet}, Saved: []string{fmt.Sprintf("sheet %q", sheet)}}
	rawRows, rawErr := w.Rows(sheet)
	shownRows, shownErr := w.Rows(sheet)
	if err := cmp.Or(rawErr, shownErr); err != nil {
		return nil, damaged(w.file, "workbook", err)
	}
	defer func() { _, _ = rawRows.Close(), shownRows.Close() }()
	var rows [][]string
	var filled, size int64
	left, right := maxColumns, 0 // the columns in use
	for rawRows.Next() && shownRows.Next() {
		raw, rawErr := rawRows.Columns(excelize.Options{RawCellValue: true})
		shown, shownErr := shownRows.Columns()
		if err := cmp.Or(ctx.Err(), rawErr, shownErr); err != nil {
			return nil, fmt.Errorf("%s: %w", out.Place(len(rows)+1), err)
		}
		if len(raw) > maxColumns {
			return nil, fmt.Errorf("%s: a cell lies beyond column %d, which is the limit",
				out.Place(len(rows)+1), maxColumns)
		}
		shown = append(shown, make([]string, max(0, len(raw)-len(shown)))...)
		for c, cell := range raw {
			if cell != "" {
				raw[c] = w.spell(cell, shown[c])
				left, right, size = min(left, c), max(right, c+1), size+int64(len(raw[c]))
			}
		}
		rows = append(rows, raw)
		if len(raw) > 0 {
			filled++
		}
		if size > w.file.Limit || filled*int64(max(right, len(raw)))*bytesPerCell > w.file.Limit {
			return nil, tooManyCells(w.file)
		}
	}
	if err := rawRows.Error(); err != nil {
		return nil, damaged(w.file, "workbook", err)
	}
	for _, row := range rows {
		for c := left; c < right && len(row) > 0; c++ {
			if c > left {
				out.Data = append(out.Data, ',')
			}
			if c < len(row) {
				out.Data = append(out.Data, row[c]...)
			}
		}
		out.Data = append(out.Data, '\n')
	}
	return out, nil
}

// spell returns a cell as CSV, from its stored value and the one shown after markDates.
func (w *workbook) spell(raw, shown string) string {
	x, err := strconv.ParseFloat(raw, 64)
	switch {
	case err != nil || math.IsNaN(x) || math.IsInf(x, 0):
		// Spaces round a text are a slip of the hand, as they are in CSV.
		raw = strings.TrimSpace(raw)
		if raw == "" {
			return ""
		}
		return delimited.Quote(raw, ',')
	case shown == "TRUE" || shown == "FALSE":
		return shown
	case shown != raw && strings.HasSuffix(shown, "%") && x >= 0 && x < lastDay:
		return w.date(x)
	case shown != raw && strings.HasSuffix(shown, ")"): // a length of time, in seconds
		return w.request.number(spellFloat(math.Round(x*millisecondsPerDay)/1000, 64))
	}
	if strings.ContainsAny(raw, ".eE") && shown != raw {
		raw = spellFloat(x, 64) // 0.10000000000000001 is how Excel stores 0.1
	}
	return w.request.number(raw)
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
