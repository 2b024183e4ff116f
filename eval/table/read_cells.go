package table

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format"
)

// maxTitleLines is the most lines of one cell that are taken for a title above the header.
const maxTitleLines = 4

var (
	commaNumber = regexp.MustCompile(`^-?\d+,\d+$`)
	// grouped matches a number with marks between its thousands, for each decimal mark.
	grouped = map[string]*regexp.Regexp{
		",": regexp.MustCompile(`^-?[1-9]\d{0,2}([.\x{a0}\x{202f}]\d{3})+(,\d+)?$`),
		".": regexp.MustCompile(`^-?[1-9]\d{0,2}([,'\x{a0}\x{202f}]\d{3})+(\.\d+)?$`),
	}
	ungroup = map[string]*strings.Replacer{
		",": strings.NewReplacer(".", "", "\u00a0", "", "\u202f", ""),
		".": strings.NewReplacer(",", "", "'", "", "\u00a0", "", "\u202f", ""),
	}
)

// A cellReader gives types to the cells of one file.
type cellReader struct {
	file *format.TableFile
	// decimal is the mark that the caller gave or the numbers show, if any. Thousands
	// are ungrouped only when it is known.
	decimal string
	stated  bool // the caller gave it, so it holds inside quotes too
	// allQuoted is set if the writer put quotes on everything. Otherwise they mark a text.
	allQuoted bool
}

func readDelimited(ctx context.Context, file *format.TableFile, o format.Options) (*Table, error) {
	rows, err := file.Rows(ctx)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return &Table{}, nil
	}
	r := cellReader{file: file, decimal: o.Decimal, stated: o.Decimal != ""}
	t := &Table{}
	if o.Header != nil && !*o.Header {
		for c := range widest(rows) {
			t.columns = append(t.columns, "column"+strconv.Itoa(c+1))
		}
	} else {
		if !file.Typed() {
			rows = withoutTitle(rows)
		}
		if t.columns, err = r.header(rows); err != nil {
			return nil, err
		}
		r.allQuoted = !file.Typed() && quotesEverything(rows, t.columns)
		rows = rows[1:]
	}
	hasComma := func(row format.TableRow) bool { return slices.ContainsFunc(row.Cells, commaNumber.MatchString) }
	if !r.stated && file.Separator() == ';' && slices.ContainsFunc(rows, hasComma) {
		r.decimal = ","
	}
	for _, row := range rows {
		if len(row.Cells) < len(t.columns) || strings.Join(row.Cells[len(t.columns):], "") != "" {
			return nil, file.Errorf(row, "%d fields, but the header has %d", len(row.Cells), len(t.columns))
		}
		values := make([]any, len(t.columns))
		for c := range values {
			values[c] = r.value(row.Cells[c], row.Quoted[c])
		}
		t.rows = append(t.rows, values)
	}
	if o.Note != nil && !file.Typed() {
		r.noteNumbersAsText(t, rows, o.Note)
	}
	return t, nil
}

// widest returns the number of columns, without empty ones at the right.
func widest(rows []format.TableRow) (width int) {
	for _, row := range rows {
		for c := width; c < len(row.Cells); c++ {
			if row.Cells[c] != "" {
				width = c + 1
			}
		}
	}
	return width
}

// withoutTitle drops lines of one cell above a wider header: they are a title, or comments.
func withoutTitle(rows []format.TableRow) []format.TableRow {
	header := slices.IndexFunc(rows, func(row format.TableRow) bool { return row.Filled() > 1 })
	if header <= 0 || header > maxTitleLines || header == len(rows)-1 {
		return rows
	}
	if _, isText := parseCell(rows[header].Cells[1], true).(string); isText {
		return rows[header:]
	}
	return rows
}

func (r *cellReader) header(rows []format.TableRow) (columns []string, err error) {
	names, seen := rows[0].Cells, map[string]bool{}
	for _, name := range names[:min(len(names), widest(rows))] {
		name = r.text(name)
		if seen[name] {
			return nil, r.file.Errorf(rows[0], "the header names column %q twice", name)
		}
		seen[name] = true
		columns = append(columns, name)
	}
	return columns, nil
}

func quotesEverything(rows []format.TableRow, columns []string) bool {
	hasBare := func(row format.TableRow) bool { return slices.Contains(row.Quoted, false) }
	needsNone := func(name string) bool { return csvText(name)[0] != '"' }
	return !slices.ContainsFunc(rows, hasBare) && slices.ContainsFunc(columns, needsNone)
}

func (r *cellReader) text(cell string) string {
	if r.file.Converted() {
		return cell // no apostrophe was put before it
	}
	return undefused(cell)
}

func (r *cellReader) value(cell string, quoted bool) any {
	bare := !quoted || r.allQuoted
	// The numbers of a workbook or a Parquet file have no marks, whatever its texts have.
	marked := r.decimal != "" && (quoted && r.stated || !quoted && !r.file.Converted())
	switch {
	case marked && grouped[r.decimal].MatchString(cell):
		return parseCell(ungroup[r.decimal].Replace(cell), r.decimal == ",")
	case marked && r.decimal == "," && commaNumber.MatchString(cell):
		return parseCell(cell, true)
	case !bare:
		return r.text(cell)
	}
	value := parseCell(cell, r.decimal == "," || r.decimal == "" && r.file.Separator() == ';')
	if text, ok := value.(string); ok {
		return r.text(text)
	}
	return value
}

// noteNumbersAsText names the first cell of each column that stays text only
// because its marks could be read in two ways.
func (r *cellReader) noteNumbersAsText(t *Table, rows []format.TableRow, note func(string)) {
	for c, name := range t.columns {
		for i, row := range t.rows {
			cell, isText := row[c].(string)
			if !isText || r.stated {
				continue
			}
			var remedies []string
			for _, mark := range []string{".", ","} {
				trial := cellReader{file: r.file, decimal: mark, stated: true}
				number := trial.value(cell, true)
				if _, stillText := number.(string); !stillText && strings.Contains(cell, ",") {
					remedies = append(remedies, fmt.Sprintf("decimal=%q to read %s", mark, Text(number)))
				}
			}
			if remedies != nil {
				advice := strings.Join(remedies, ", or ")
				note(r.file.Errorf(rows[i], "%q in column %q is read as text; pass %s", cell, name, advice).Error())
			}
			break // the first text shows what the column holds
		}
	}
}
