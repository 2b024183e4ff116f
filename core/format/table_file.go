package format

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/packed"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/ask"
)

// pollRows is the number of rows between two looks at the context.
const pollRows = 1 << 12

// A TableFile is a table of any content, unpacked, decoded and split as the files
// of graphs are. Package table gives its cells their types.
type TableFile struct {
	file *text.File
	top  delimited.Scanner
}

// A TableRow is a row that is not blank.
type TableRow struct {
	Cells  []string
	Quoted []bool // for each cell, whether the file marks it as a text
	offset int
}

// Filled counts the cells that are not empty.
func (r TableRow) Filled() (n int) {
	for _, cell := range r.Cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// OpenTable loads one file, or standard input if path is "-". Of the options it
// uses Skip, Separator, Comments, Encoding, Sheet and Member.
func OpenTable(ctx context.Context, path string, o Options) (*TableFile, error) {
	if err := o.check(false); err != nil {
		return nil, err
	}
	file, err := loadTable(ctx, path, &o)
	if err != nil {
		return nil, ask.After(o.answers(), err)
	}
	if file.Grid == nil {
		file.Data = text.UnixLines(file.Data)
	}
	if file.Grid != nil && file.Grid.LeftOut != nil && o.Note != nil {
		o.Note(fmt.Sprintf("%s: the nested columns %.60q are left out", file.Name, file.Grid.LeftOut))
	}
	return newTableFile(file, o.forFile(file)), nil
}

// TableOf returns the table in a UTF-8 text that has no name.
func TableOf(data []byte) *TableFile { return newTableFile(&text.File{Data: data}, Options{}) }

func newTableFile(file *text.File, o Options) *TableFile {
	dialect := o.dialect()
	if dialect.Comments == "" && (file.Grid == nil || file.Grid.Sheet != "") {
		dialect.Comments = delimited.NoComments // a row may well start with # or %
	}
	maySpace := file.Name != "" && !endsWith(file.Name, ".csv", ".tsv")
	return &TableFile{file, delimited.NewTableScanner(file, dialect, maySpace)}
}

// Name returns the file's name for messages.
func (t *TableFile) Name() string { return t.file.Name }

// Text returns the text below the lines that were skipped.
func (t *TableFile) Text() []byte { return t.file.Data[t.top.Offset():] }

// Separator returns the character between cells.
func (t *TableFile) Separator() byte { return t.top.Separator }

// Converted reports whether the cells come from a workbook or a Parquet file.
func (t *TableFile) Converted() bool { return t.file.Grid != nil }

// Typed reports whether the file declares its header and which cells are texts, as Parquet does.
func (t *TableFile) Typed() bool { return t.Converted() && t.file.Grid.Sheet == "" }

// Errorf returns an error that names the place of a row.
func (t *TableFile) Errorf(row TableRow, format string, args ...any) error {
	cause, line := fmt.Errorf(format, args...), t.file.Line(row.offset)
	switch {
	case t.Converted():
		return t.file.Errorf(row.offset, "%w", cause)
	case t.Name() == "":
		return fmt.Errorf("line %d: %w", line, cause)
	}
	return fmt.Errorf("%s: line %d: %w", t.Name(), line, cause)
}

// Rows splits the text, header and all.
func (t *TableFile) Rows(ctx context.Context) ([]TableRow, error) {
	var rows []TableRow
	s := t.top
	s.KeepsQuotedBlanks = true
	for s.Next() {
		if len(rows)%pollRows == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if s.Comment != nil {
			continue
		}
		row := TableRow{Cells: s.Strings(), Quoted: make([]bool, len(s.Cells)), offset: s.Start}
		for i, cell := range row.Cells {
			row.Quoted[i] = s.Quoted(i)
			if t.Converted() {
				row.Cells[i] = delimited.Unguarded(cell)
			}
		}
		rows = append(rows, row)
	}
	if s.Err != nil && t.Name() == "" {
		return nil, fmt.Errorf("line %s", strings.TrimPrefix(s.Err.Error(), ":"))
	}
	return rows, s.Err
}

// WriteParquet writes as Parquet the CSV that WriteGraph or WriteCommunities wrote or,
// if isTable is set, that a table wrote. It reads back as that CSV does.
func WriteParquet(ctx context.Context, w io.Writer, csv []byte, isTable bool) error {
	return packed.WriteParquet(ctx, w, csv, isTable)
}
