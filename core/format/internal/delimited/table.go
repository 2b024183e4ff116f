package delimited

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/internal/large"
	"github.com/theseus-bench/theseus/core/reading"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	maxColumns = 10_000
	pollBytes  = 1 << 20
)

// A Table is the cells of a file, by column.
type Table struct {
	File      *text.File
	Separator byte
	Preamble  []string // the comments above the rows
	Header    []string // nil if there is none
	Columns   []cells.Column
	Rows      int
	// Lines left out: a title above the header, comments among the rows, and
	// repeats of the header.
	TitleLines, CommentLines, HeaderRepeats int

	top, body Scanner // at the top of the file, and at the first line after the header
	origins   []int32 // the row of the file that each row was, once Select has moved them
	shape     []string
	words     []word // scratch
}

// Read splits a file into a table.
func Read(ctx context.Context, file *text.File, d Dialect) (*Table, error) {
	top := NewScanner(file, d)
	found := takeSample(top, top.Separator)
	t := &Table{File: file, Separator: top.Separator, Preamble: found.comments, top: top, body: top}
	width, rows := 0, found.rows
	if at := found.findHeader(d); at >= 0 {
		t.Header, t.TitleLines, rows = withoutEmptyEnd(rows[at]), at, rows[at+1:]
		if found.rowNames(at, file.Data) {
			t.Header = append([]string{""}, t.Header...)
		}
		width = len(t.Header)
		skip := top
		skip.at = found.starts[at]
		skip.Next()
		t.body.at = skip.at
	} else {
		for _, row := range rows {
			if len(row) == max(found.width, 1) {
				width = max(width, len(withoutEmptyEnd(row)))
			}
		}
		if t.Separator == Spaces || t.Separator == ',' && len(rows) > 0 && found.width <= 3 {
			width = max(width, found.width) // the last column may be empty at first
		}
		t.Header = found.commentedHeader(d, t.Separator, width)
	}
	if width > maxColumns {
		return nil, file.Errorf(found.starts[0], "the table has more than %d columns, which is the limit", maxColumns)
	}
	if d.Comments == "" && len(rows) > 0 {
		t.shape = rows[0]
	}
	t.Columns = make([]cells.Column, width)
	return t, t.fill(ctx)
}

// HasHeader reports whether the first row of a file names its columns.
func HasHeader(file *text.File, d Dialect) bool {
	top := NewScanner(file, d)
	return takeSample(top, top.Separator).findHeader(d) == 0
}

func (t *Table) fill(ctx context.Context) error {
	s, data, width := t.body, t.File.Data, len(t.Columns)
	room := min(bytes.Count(data, []byte("\n")), len(data)/max(width, 1), work.Edges.Value(ctx)) + 1
	for i := range t.Columns {
		t.Columns[i].Codes = large.Make[int32](0, room)
	}
	for polled := s.at; ; {
		if s.at-polled >= pollBytes {
			if err := t.poll(ctx, s.at); err != nil {
				return err
			}
			for i := 0; polled == t.body.at && i < width; i++ {
				t.Columns[i].Expect(1.1 * float64(len(data)) / float64(s.at))
			}
			polled = s.at
		}
		if t.plainRows(&s, polled+pollBytes); !s.Next() {
			break
		}
		if err := t.add(&s); err != nil {
			return err
		}
	}
	if s.Err != nil {
		return s.Err
	}
	return t.poll(ctx, len(data))
}

func (t *Table) poll(ctx context.Context, done int) error {
	if err := work.Edges.Check(ctx, float64(t.Rows)); err != nil {
		return t.File.Errorf(done, "%w", err)
	}
	return work.Progress(ctx, "read", done, len(t.File.Data))
}

func (t *Table) add(s *Scanner) error {
	width := len(t.Columns)
	switch {
	case s.Comment != nil:
		return t.skipComment(s)
	case t.repeatsHeader(s):
		t.HeaderRepeats++
		return nil
	case s.Filled() > width && !endsInList(t.Header) || t.Header == nil && len(s.Cells) < width && t.Separator == Spaces:
		return &WidthError{t.File.Errorf(s.Start, "%s has %d cells, but the table has %d columns",
			text.Excerpt(t.line(s.Start)), s.Filled(), width)}
	case len(s.Cells) < width && t.Rows*width > 8*s.at+1<<20:
		return t.File.Errorf(s.Start, "most rows have far fewer cells than the table's %d columns", width)
	}
	for i := range t.Columns {
		column := &t.Columns[i]
		if i >= len(s.Cells) {
			column.Codes = append(column.Codes, cells.Missing)
			continue
		}
		switch cell := s.Cells[i]; {
		case t.Separator == Spaces && len(cell) == 0:
			column.AppendText(nil)
		case t.Separator != Spaces && len(cell) > 0 && cell[0] == '\'' && guarded(cell):
			column.AppendText(cell[1:])
		default:
			column.Append(cell)
		}
	}
	t.Rows++
	return nil
}

// A WidthError reports a row with the wrong number of cells.
type WidthError struct{ error }

// skipComment refuses a comment that may be a row whose name starts with the mark.
func (t *Table) skipComment(s *Scanner) error {
	if t.Rows > 0 || t.body.at > t.top.at {
		t.CommentLines++
	}
	if len(t.shape) < 2 || isValue(t.shape[0]) || !joined(s.Comment) {
		return nil
	}
	row := splitLine(string(s.Comment), t.Separator)
	if len(row) < 2 || !sameShape(row, t.shape) || len(t.Header) > 1 && row[1] == t.Header[1] {
		return nil
	}
	return t.File.Errorf(s.Start, "%w", CommentOrRow(s.Comment))
}

// CommentOrRow is the question for a line that starts with the mark of a comment, but has the shape of a row.
func CommentOrRow(line []byte) error {
	return ask.Which(text.Excerpt(string(line))+" may be a comment or a row",
		ask.OneOf("comments", string(line[:1]), NoComments)...)
}

// repeatsHeader spots the header again, as in files that were joined.
func (t *Table) repeatsHeader(s *Scanner) bool {
	return t.Header != nil && len(s.Cells) >= len(t.Header) &&
		slices.EqualFunc(s.Cells[:len(t.Header)], t.Header, func(cell []byte, name string) bool { return string(cell) == name })
}

// Row returns the cells of a row, or nil if the table is shorter.
func (t *Table) Row(row int) (texts []string) {
	for i := 0; row < t.Rows && i < len(t.Columns); i++ {
		texts = append(texts, t.Columns[i].Text(row))
	}
	return texts
}

func (t *Table) line(start int) string {
	data := t.File.Data[:min(len(t.File.Data), start+200)]
	return strings.ToValidUTF8(string(data[start:lineEnd(data, start)]), "")
}

// Select keeps the given rows, in that order. A row may be given several times.
func (t *Table) Select(rows []int32) {
	for i := range t.Columns {
		t.Columns[i].Select(rows)
	}
	origins := slices.Clone(rows)
	for i := 0; t.origins != nil && i < len(rows); i++ {
		origins[i] = t.origins[rows[i]]
	}
	t.Rows, t.origins = len(rows), origins
}

// Locate turns the fault of a cell into an error that names the file and line.
// Rows do not keep their lines: an error is rare enough to scan again.
func (t *Table) Locate(fault *cells.Error) error {
	s, wanted := t.body, fault.Row
	if wanted < len(t.origins) {
		wanted = int(t.origins[wanted])
	}
	for row := 0; row <= wanted && s.Next(); {
		if s.Comment == nil && !t.repeatsHeader(&s) {
			row++
		}
	}
	err := t.File.Errorf(s.Start, "%w", fault)
	if question := ask.Within(err); question != nil {
		question.Rows = t.FirstRows()
		return question
	}
	return err
}

// Ask returns a question about the whole table, with its name and its first rows.
func (t *Table) Ask(question *reading.Question) error {
	question.Text, question.Rows = t.File.Name+": "+question.Text, t.FirstRows()
	return question
}

// Refuse returns an error about the whole table, which shows its first rows.
func (t *Table) Refuse(format string, args ...any) error {
	return fmt.Errorf("%s: %s\nThe file begins:\n    %s",
		t.File.Name, fmt.Sprintf(format, args...), strings.Join(t.FirstRows(), "\n    "))
}

// FirstRows returns the lines with which the file begins, fit for a terminal.
func (t *Table) FirstRows() (rows []string) {
	for s := t.top; len(rows) < 4 && s.Next(); {
		if s.Comment == nil {
			rows = append(rows, strings.Map(printable, t.line(s.Start)))
		}
	}
	return rows
}

// printable keeps a file from sending control codes to the terminal.
func printable(r rune) rune {
	if r != '\t' && (r < ' ' || r >= 0x7f && r < 0xa0) {
		return '?'
	}
	return r
}
